/** The columns whose repeated values may be entities, such as patients, and what holding those out costs. */
import { gather, total } from "../../base/arrays.ts";
import { pause } from "../../base/pause.ts";
import type { CategoryFeature } from "../../features/feature.ts";
import { mostCopies } from "../../features/text/copies.ts";
import { monthOfName } from "../../table/datetime-text.ts";
import {
  changesIn,
  CLEAR_Z,
  effectOn,
  effectOnTarget,
  groupingOf,
  valuesIn,
  type Effect,
  type Grouping,
} from "./grouping.ts";
import { namesEntity, namesPeople, namesPostcode } from "./names.ts";
import { groupedSample, isClear, Probe, probeKey, type Evidence } from "./probe.ts";

/** A column whose values repeat, and say something about the target. */
export interface Repeated {
  name: string;
  grouping: Grouping;
  effect: Effect;
  /** Each value's rows follow each other in the file. */
  inBlocks: boolean;
  /** It is text, or numbers whose order means nothing. */
  isUnordered: boolean;
}

const MOST_ROWS = 10_000;
const MOST_CELLS = 400_000;
const LEAST_ROWS = 1000;
const ROUGH = 0.5;
/** Of the rows. Free text is a feature however few of its values repeat. */
const [MOST_LONE, MOST_LONE_TEXTS] = [0.5, 0.95];

/** The part of the effect that neighbouring values do not share must be large, and itself beyond chance. */
const isRough = ({ roughness, z }: Effect) => roughness > ROUGH && Math.min(roughness, 1) * z > 1.5 * CLEAR_Z;

/** Of the rows, the share that are alone with their value. */
export const loneShare = ({ rows, sizes }: Grouping) =>
  sizes.filter((size) => size === 1).length / rows.length;

export async function repeatedColumns(evidence: Evidence, names: readonly string[]): Promise<Repeated[]> {
  const { table, target, rows, text, seed, signal } = evidence;
  const discrete = names.filter((name) => ["text", "integer"].includes(table.typeOf(name)));
  const size = Math.max(LEAST_ROWS, Math.min(MOST_ROWS, Math.floor(MOST_CELLS / discrete.length)));
  const found: Repeated[] = [];
  for (const name of discrete) {
    await pause(signal);
    const column = table.column(name);
    const grouping = groupingOf(column, rows, size, probeKey(seed));
    if (
      grouping.sizes.length < 2 ||
      loneShare(grouping) > (text?.includes(name) ? MOST_LONE_TEXTS : MOST_LONE)
    )
      continue;
    const effect = effectOnTarget(grouping, target);
    if (!(effect.z > CLEAR_Z)) continue;
    const { rises, falls } = changesIn(column, grouping.rows);
    const inBlocks = rises + falls < 1.2 * grouping.sizes.length;
    found.push({
      name,
      grouping,
      effect,
      inBlocks,
      isUnordered: column.type === "text" || isRough(effect),
    });
  }
  return found;
}

/** With fewer values there is no splitting on them. */
export const LEAST_GROUPS = 6;
const LEAST_UNSIGNED = 15;

/** With fewer, values that only their own column tells apart are kinds of thing, all of which will come again. */
const MANY_GROUPS = 25;

/** Of the rows. A value that holds more is a default, not an entity. */
const MOST_GROUP_SHARE = 0.3;

/** With this few rows to a value, on average, values that were never seen must be common. */
const FEW_ROWS = 8;

/** A few values hold most rows and hardly a row has one of its own, as with a city's zones: new ones will be rare. */
function isClosedSet(grouping: Grouping): boolean {
  const { rows, sizes } = grouping;
  const effective = rows.length ** 2 / sizes.reduce((sum, size) => sum + size * size, 0);
  return effective < 0.4 * sizes.length && loneShare(grouping) < 0.01;
}

/** Beside the cost, what speaks for an entity. */
export function signsOf({ name, inBlocks, grouping: { rows, sizes } }: Repeated): number {
  const isSparse = rows.length <= FEW_ROWS * sizes.length && !namesPostcode(name);
  return 2 * Number(namesEntity(name)) + 2 * Number(inBlocks) + Number(isSparse);
}

/** The likeliest first. */
export function possibleEntities(
  { table, text, rows: all }: Evidence,
  repeated: readonly Repeated[],
): Repeated[] {
  return repeated
    .filter(({ name, isUnordered, inBlocks, grouping }) => {
      const { rows, sizes, sampled } = grouping;
      const column = table.column(name);
      const isCalendar = column.type === "text" && monthOfName(column.levels[0]) > 0;
      // New rows will have a stock phrase too, so only the other copies are a reason to split.
      const copies = total(sizes.filter((size) => size > 1 && size <= mostCopies(all.length)));
      return (
        (isUnordered || namesEntity(name)) &&
        !isCalendar &&
        (inBlocks || !isClosedSet(grouping)) &&
        rows.length >= 0.5 * sampled * all.length &&
        sizes.length >= (namesEntity(name) || inBlocks ? LEAST_GROUPS : LEAST_UNSIGNED) &&
        sizes.every((size) => size <= MOST_GROUP_SHARE * rows.length) &&
        (!text?.includes(name) || copies > (1 - MOST_LONE_TEXTS) * rows.length)
      );
    })
    .sort((a, b) => signsOf(b) - signsOf(a) || b.effect.share - a.effect.share);
}

export interface Entity extends Repeated {
  /** How many times the loss on new values is that on known ones. */
  ratio: number;
}

/** Shares of the loss. A column with no other sign of being an entity must cost more. */
const CLEAR_COST = 0.1;
const CLEAR_COST_ALONE = 0.3;

/** How many of the other columns' worth of variance lies between the groups. With less, no model could tell them apart. */
function fingerprintOf({ table, features }: Evidence, { name, grouping }: Repeated): number {
  const others = features.filter((feature) => feature.name !== name);
  return others.reduce(
    (sum, other) => sum + effectOn(grouping, valuesIn(table.column(other.name), grouping.rows)).share,
    0,
  );
}

const [LEAST_FINGERPRINT, CLEAR_FINGERPRINT] = [0.5, 1.5];

/** Undefined where new values cost no more than a category's new levels would. */
export async function asEntity(evidence: Evidence, candidate: Repeated): Promise<Entity | undefined> {
  const { name, grouping } = candidate;
  const hasSigns = signsOf(candidate) > 0;
  const areMany = grouping.sizes.length >= MANY_GROUPS || namesPeople(name);
  const mayBeRecognised =
    fingerprintOf(evidence, candidate) >= (areMany ? LEAST_FINGERPRINT : CLEAR_FINGERPRINT);
  const canDoWithout =
    evidence.text?.includes(name) || evidence.features.some((feature) => feature.name !== name);
  const mayCostAlone = hasSigns && areMany && canDoWithout;
  if (!mayBeRecognised && !mayCostAlone) return undefined;
  const probe = new Probe(evidence, groupedSample(evidence, grouping));
  const own = probe.feature({ name, kind: "category" }) as CategoryFeature;
  const others = probe.featuresBut(name);
  const groups = { column: name, groups: own.codes };
  const mixed = probe.folds();
  const unknown = await probe.losses(others, probe.folds(groups), groups);
  // Without the column, the others may still give its values away.
  const recognised = mayBeRecognised && probe.costOf(unknown, await probe.losses(others, mixed));
  if (recognised && isClear(recognised, hasSigns ? CLEAR_COST : CLEAR_COST_ALONE))
    return { ...candidate, ratio: recognised.ratio };
  const known = mayCostAlone && probe.costOf(unknown, await probe.losses([...others, own], mixed, groups));
  return known && isClear(known, CLEAR_COST) ? { ...candidate, ratio: known.ratio } : undefined;
}

/** Of those that cost clearly, the one that costs most, with its signs counting for it. */
export const likeliest = (entities: readonly Entity[]): Entity | undefined =>
  entities.toSorted((a, b) => b.ratio * (1 + signsOf(b) / 4) - a.ratio * (1 + signsOf(a) / 4))[0];

/** Of the latest quarter of the rows, the share whose entity has earlier rows. */
export function lastingShare({ rows, codes, sizes }: Grouping, allTimes: Float64Array): number {
  const times = gather(allTimes, rows);
  const cut = times.toSorted()[Math.floor(0.75 * times.length)];
  const isEarlier = new Uint8Array(sizes.length);
  times.forEach((time, at) => (isEarlier[codes[at]] ||= Number(time < cut)));
  const latest = codes.filter((_, at) => times[at] >= cut);
  return latest.reduce((sum, code) => sum + isEarlier[code], 0) / latest.length;
}
