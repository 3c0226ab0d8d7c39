/** Fits the encoding of rows as points. The rules are in docs/reference/groups-and-outliers.md. */
import { indices, total } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS, tooLarge } from "../base/limits.ts";
import { clamp } from "../base/numbers.ts";
import { spreadSample } from "../base/random.ts";
import { sortedNumbers } from "../base/sort.ts";
import type { DiscoveryTask } from "../base/task.ts";
import { count } from "../base/words.ts";
import { usedFeatures, type ColumnRole } from "../experiment/plan/columns.ts";
import { presentValues } from "../features/binning.ts";
import type { CategoryFeature, Feature, NumberFeature } from "../features/feature.ts";
import { featureOf, kindOf } from "../features/from-table.ts";
import { countLevels, fitLevels } from "../features/levels.ts";
import { pointsFrom, spaceWidth, tamed, type Placing, type Scaled, type Space } from "../features/space.ts";
import type { Table } from "../table/table.ts";

export { dimensionsOf, type Dimension, type Space } from "../features/space.ts";

const SAMPLE_ROWS = 20_000;
const MOST_LEVELS = 30;
const LEAST_LEVEL_SHARE = 0.01;
/** How much more thinly the top fifth of an amount must be spread than the bottom fifth, for it to be tamed. */
const SKEWED = 5;
/** No value lies further from another than so many of its column's units. */
const MOST_REACH = 12;

export const valueAt = (ascending: Float64Array, share: number) =>
  ascending[Math.round(share * (ascending.length - 1))];

/** Those of a sample; of all the rows, where the sample has too few to go by. */
export function sortedValues({ values }: NumberFeature): Float64Array {
  const all = indices(values.length);
  const some = sortedNumbers(presentValues(values, spreadSample(all, SAMPLE_ROWS, 0)));
  return valueAt(some, 0.01) < valueAt(some, 0.99) ? some : sortedNumbers(presentValues(values, all));
}

/** Medians of spacings, so that a gap between two groups is not taken for a long tail. */
function kneeOf(ascending: Float64Array): number | undefined {
  const amounts = ascending.filter((value) => value > 0);
  if (amounts.length < 20 || valueAt(ascending, 0.02) < 0) return undefined;
  const spacing = (from: number) => {
    const gaps = [0, 1, 2, 3, 4].map(
      (step) => valueAt(amounts, from + 0.04 * (step + 1)) - valueAt(amounts, from + 0.04 * step),
    );
    return valueAt(sortedNumbers(Float64Array.from(gaps)), 0.5);
  };
  const isLong = valueAt(amounts, 0.95) > 3 * valueAt(amounts, 0.25);
  return isLong && spacing(0.79) > SKEWED * spacing(0.01) ? valueAt(amounts, 0.1) : undefined;
}

/** Where a column's values end, but for wild ones: `reach` times the span of its middle 98% past that span, once tamed. */
export function usualLimits(ascending: Float64Array, isTime = false, reach = 0.5) {
  const knee = isTime ? undefined : kneeOf(ascending);
  const cut = ascending.length < 20 ? 0 : Math.ceil(0.01 * ascending.length);
  const [low, high] = [ascending[cut], ascending.at(-1 - cut)!].map((value) => tamed(value, knee));
  const raw = (value: number) =>
    clamp(
      knee ? Math.sign(value) * Math.expm1(Math.abs(value)) * knee : value,
      -Number.MAX_VALUE,
      Number.MAX_VALUE,
    );
  const margin = reach * (high - low);
  // JSON has no −0.
  return { knee, low: raw(low - margin) + 0, high: raw(high + margin) + 0 };
}

function spreadOf(values: Float64Array) {
  // In units of the largest, as squares may overflow.
  const unit = Math.max(-values[0], values.at(-1)!) || 1;
  const mean = total(values.map((value) => value / unit)) / values.length;
  const variance = total(values.map((value) => (value / unit - mean) ** 2)) / values.length;
  return { centre: mean * unit + 0, deviation: Math.sqrt(variance) * unit };
}

const UNSCALED: Scaled = { kind: "scaled", centre: 0, scale: 1 };

function forDistances(feature: NumberFeature): Scaled {
  const ascending = sortedValues(feature);
  if (ascending.length === 0) return UNSCALED;
  const { knee, low, high } = usualLimits(ascending, feature.isTime);
  const clip = low < high ? { low, high } : undefined;
  const values = ascending.map((value) => tamed(clip ? clamp(value, low, high) : value, knee));
  const { centre, deviation } = spreadOf(values);
  const [least, most] = [values[0], values.at(-1)!];
  // A flag's two values lie as far apart as a category's levels.
  const isFlag = values.every((value) => value === least || value === most);
  const scale = isFlag
    ? (most - least) / Math.SQRT2
    : Math.max(deviation, most / MOST_REACH - least / MOST_REACH);
  return { kind: "scaled", ...(clip && { clip }), ...(knee && { knee }), centre, scale: scale || 1 };
}

/** A forest's cuts do not depend on units: these only keep a float32's digits for the bulk of the values. */
function forIsolation(feature: NumberFeature): Scaled {
  const ascending = sortedValues(feature);
  if (ascending.length === 0) return UNSCALED;
  const scale =
    valueAt(ascending, 0.9) / 2 - valueAt(ascending, 0.1) / 2 || spreadOf(ascending).deviation || 1;
  return { kind: "scaled", centre: valueAt(ascending, 0.5) + 0, scale };
}

function countedLevels(feature: CategoryFeature) {
  const all = indices(feature.codes.length);
  const counts = countLevels(feature, all).filter((rows) => rows > 0);
  return { levels: fitLevels(feature, all), counts: counts.sort().reverse(), rowCount: all.length };
}

/** Two rows of different levels are √2 apart, as two standardised numbers are on average. */
function oneHot(feature: CategoryFeature): Placing {
  const { levels, counts, rowCount } = countedLevels(feature);
  if (levels.length === 0) return { kind: "oneHot", levels: [""], pooled: [], weight: 1 };
  const common = counts.filter((rows) => rows >= LEAST_LEVEL_SHARE * rowCount).length;
  const kept = clamp(common, 1, MOST_LEVELS);
  return { kind: "oneHot", levels: levels.slice(0, kept), pooled: levels.slice(kept), weight: 1 };
}

function rarity(feature: CategoryFeature): Placing {
  const { levels, counts, rowCount } = countedLevels(feature);
  const surprise = (rows: number) => Math.log(rowCount / Math.max(rows, 0.5));
  // Equally common levels differ a little, so that a tree can tell them apart.
  const rarities = Array.from(counts, (rows, rank) => surprise(rows) + (0.01 * rank) / counts.length);
  return {
    kind: "rarity",
    levels,
    rarities,
    missing: surprise(rowCount - total(counts)),
    unseen: surprise(0),
  };
}

const FITS = {
  clusters: { number: forDistances, category: oneHot },
  outliers: { number: forIsolation, category: rarity },
} satisfies Record<DiscoveryTask, unknown>;

export const fitPlacing = (feature: Feature, task: DiscoveryTask): Placing =>
  feature.kind === "number" ? FITS[task].number(feature) : FITS[task].category(feature);

export function spaceOf(columns: readonly Feature[], placings: Placing[]): Space {
  const space = {
    features: columns.map((feature) => ({ name: feature.name, kind: kindOf(feature) })),
    placings,
  };
  const width = spaceWidth(space);
  if (width <= LIMITS.dimensions) return space;
  throw new InputError(
    `The columns make ${count(width, "dimension")}, and Tabfit compares rows in at most ${count(LIMITS.dimensions, "dimension")}. Leave some columns out.`,
  );
}

/** The space in which distances between rows mean something. */
export function fitSpace(table: Table, roles: readonly ColumnRole[]): Space {
  const columns = usedFeatures(table, roles);
  const placings = columns.map((feature) => fitPlacing(feature, "clusters"));
  return spaceOf(columns, placings);
}

export function requireRoom(space: Space, rowCount: number): void {
  const width = spaceWidth(space);
  if (rowCount * width <= LIMITS.pointValues) return;
  throw tooLarge(
    `${count(rowCount, "row")} in ${count(width, "dimension")} are more than the ${count(LIMITS.pointValues, "value")} that Tabfit compares at once.`,
    LIMITS.pointValues / width,
  );
}

export function pointsOf(space: Space, table: Table) {
  requireRoom(space, table.rowCount);
  const columns = space.features.map((spec) => featureOf(table, spec));
  return pointsFrom(space, columns, table.rowCount);
}
