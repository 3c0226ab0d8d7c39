/** What sets each group apart from the rows as a whole. */
import { total } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { quote } from "../base/words.ts";
import { asCategories, type CategoryFeature, type NumberFeature } from "../features/feature.ts";
import { scaledValue, type Scaled } from "../features/space.ts";
import type { DiscoveryPlan } from "./plan.ts";
import type { Trait } from "./report.ts";
import { comparison } from "./words.ts";

const MOST_TRAITS = 12;
const MOST_SAID = 3;
/** In standard deviations. */
const WORTH_SAYING = 0.3;

/** Each row's group, from 0, and each group's size. */
export interface Membership {
  groups: Int32Array;
  sizes: number[];
}

/** For each group, its trait; none where it has no value. */
type Traits = (Trait | undefined)[];

function ofNumbers(
  { name, values, isTime }: NumberFeature,
  placing: Scaled,
  { groups, sizes }: Membership,
): Traits {
  const [filled, sums, placedSums] = [0, 1, 2].map(() => new Float64Array(sizes.length));
  let squares = 0;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    const placed = scaledValue(placing, values[row]);
    filled[groups[row]]++;
    sums[groups[row]] += values[row] / values.length;
    placedSums[groups[row]] += placed;
    squares += placed * placed;
  }
  const rows = total(filled);
  const placedMean = total(placedSums) / rows;
  const deviation = Math.sqrt(squares / rows - placedMean ** 2);
  return sizes.map((_, group) => {
    if (filled[group] === 0 || !(deviation > 0)) return undefined;
    return {
      column: name,
      ...(isTime && { isTime }),
      value: sums[group] * (values.length / filled[group]),
      overall: total(sums) * (values.length / rows),
      size: (placedSums[group] / filled[group] - placedMean) / deviation,
    };
  });
}

/** A group's trait is the level whose share it raises most, unless it lowers another's far more. */
function ofLevels({ name, codes, levels }: CategoryFeature, { groups, sizes }: Membership): Traits {
  const all = new Int32Array(levels.length);
  const counts = sizes.map(() => new Int32Array(levels.length));
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] < 0) continue;
    all[codes[row]]++;
    counts[groups[row]][codes[row]]++;
  }
  return counts.map((own, group) => {
    const rise = (code: number) => own[code] / sizes[group] - all[code] / codes.length;
    const weight = (code: number) => Math.max(rise(code), -rise(code) / 1.5);
    const code = all.reduce((best, _, other) => (weight(other) > weight(best) ? other : best), 0);
    const overall = all[code] / codes.length;
    if (!(overall > 0 && overall < 1)) return undefined;
    const size = rise(code) / Math.sqrt(overall * (1 - overall));
    return { column: name, level: levels[code], value: own[code] / sizes[group], overall, size };
  });
}

/** For each group, its largest traits. */
export async function traitsOf(plan: DiscoveryPlan, membership: Membership, signal?: AbortSignal) {
  const byColumn: Traits[] = [];
  for (const [at, feature] of plan.columns.entries()) {
    await pause(signal);
    const [placing, column] = [plan.space.placings[at], plan.table.column(feature.name)];
    if (feature.kind === "category" || placing.kind !== "scaled") {
      byColumn.push(ofLevels(asCategories(feature), membership));
    } else if (column.type === "boolean") {
      const codes = Int32Array.from(column.values, (value) => (Number.isNaN(value) ? -1 : value));
      byColumn.push(
        ofLevels({ kind: "category", name: feature.name, codes, levels: column.spellings }, membership),
      );
    } else byColumn.push(ofNumbers(feature, placing, membership));
  }
  return membership.sizes.map((_, group) =>
    byColumn
      .flatMap((traits) => traits[group] ?? [])
      .sort((a, b) => Math.abs(b.size) - Math.abs(a.size))
      .slice(0, MOST_TRAITS),
  );
}

function phraseOf(trait: Trait): string {
  const { column, level, isTime, value, size } = trait;
  if (level !== undefined) {
    const often = size > 0 ? (value > 0.5 ? "mostly" : "more often") : value > 0 ? "less often" : "never";
    return `${often} ${column} ${quote(level)} (${comparison(trait)})`;
  }
  const [below, above] = isTime ? ["earlier", "later"] : ["lower", "higher"];
  return `${size < 0 ? below : above} ${column} (${comparison(trait)})`;
}

export function sentenceOf(traits: readonly Trait[]): string {
  // A few wild values can pull a mean to the other side from most of the group.
  const isClear = ({ size, value, overall }: Trait) =>
    Math.abs(size) >= WORTH_SAYING && size * (value - overall) > 0;
  const phrases = traits.filter(isClear).slice(0, MOST_SAID).map(phraseOf);
  if (phrases.length === 0) return "Close to the average in every column.";
  const list = new Intl.ListFormat("en-GB").format(phrases);
  return `${list[0].toUpperCase()}${list.slice(1)}.`;
}
