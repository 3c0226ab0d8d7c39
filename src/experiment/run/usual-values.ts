/** What an ordinary file of new rows looks like, as far as the training rows tell. */
import { indicesWhere, thinned } from "../../base/arrays.ts";
import { sortedNumbers } from "../../base/sort.ts";
import { presentValues } from "../../features/binning.ts";
import type { CategoryFeature, NumberFeature } from "../../features/feature.ts";
import { countLevels } from "../../features/levels.ts";
import type { Supervision } from "../plan/plan.ts";

const MOST_ROWS = 4000;
const BLOCKS = 24;
const LEAST_BLOCK_ROWS = 30;
const MOST_GROUPS = 200;
/** Such as the days of a month: a period or an entity may well have only the rarest. */
const FEW_VALUES = 31;

/** Rows as a new file might hold them. */
export interface Stretches {
  /** In order of time, or else of the file. */
  ordered: Int32Array;
  /** Each a period, an entity, or a run of the file's rows. */
  parts: Int32Array[];
  areDependent: boolean;
  /** Of a split in time. A file may hold only a few of them. */
  series?: Int32Array[];
}

function blocksOf(ordered: Int32Array): Int32Array[] {
  const blocks = Math.max(1, Math.min(BLOCKS, Math.floor(ordered.length / LEAST_BLOCK_ROWS)));
  const start = (block: number) => Math.floor((block * ordered.length) / blocks);
  return Array.from({ length: blocks }, (_, block) => ordered.subarray(start(block), start(block + 1)));
}

function groupsOf(rows: Int32Array, groups: Int32Array): Int32Array[] {
  const members = new Map(Array.from(thinned(rows, MOST_GROUPS), (row) => [groups[row], [] as number[]]));
  for (const row of rows) members.get(groups[row])?.push(row);
  return [...members.values()].map((own) => thinned(Int32Array.from(own), LEAST_BLOCK_ROWS));
}

export function stretchesOf(
  { dependence, series }: Pick<Supervision, "dependence" | "series">,
  rows: Int32Array,
): Stretches {
  const some = thinned(rows, MOST_ROWS);
  if (dependence?.column === undefined) return { ordered: some, parts: blocksOf(some), areDependent: false };
  if ("groups" in dependence)
    return { ordered: some, parts: groupsOf(rows, dependence.groups), areDependent: true };
  const { times } = dependence;
  const ordered = some.filter((row) => Number.isFinite(times[row])).sort((a, b) => times[a] - times[b]);
  return {
    ordered,
    parts: blocksOf(ordered),
    areDependent: true,
    series: series && groupsOf(rows, series.codes),
  };
}

const quantile = (ascending: Float64Array, share: number) =>
  ascending[Math.round(share * (ascending.length - 1))];

const sortedIn = (values: Float64Array, parts: readonly Int32Array[]) =>
  parts.map((rows) => sortedNumbers(presentValues(values, rows))).filter(({ length }) => length > 0);

function spreadOfMedians(parts: readonly Float64Array[]): number {
  const medians = parts.map((ascending) => quantile(ascending, 0.5));
  return Math.max(0, Math.max(...medians) - Math.min(...medians));
}

/**
 * From the first decile to the last, or the whole range where like rows come in clusters. Later periods and new
 * entities may stray further than those seen, by half as much as those differ among themselves.
 */
export function usualBand(
  { name, values }: NumberFeature,
  { ordered, parts, areDependent, series = [] }: Stretches,
) {
  const all = sortedNumbers(presentValues(values, ordered));
  if (all.length < LEAST_BLOCK_ROWS) return [];
  const stretches = sortedIn(values, parts);
  const spread = spreadOfMedians(stretches);
  const isClustered =
    Math.max(spread, spreadOfMedians(sortedIn(values, series))) > quantile(all, 0.75) - quantile(all, 0.25);
  const tail = isClustered || (areDependent && new Set(all).size <= FEW_VALUES) ? 0 : 0.1;
  const margin = areDependent ? spread / 2 : 0;
  const low = Math.min(quantile(all, tail), ...stretches.map((part) => quantile(part, 0.25) - margin));
  const high = Math.max(quantile(all, 1 - tail), ...stretches.map((part) => quantile(part, 0.75) + margin));
  // JSON has no −0.
  return Number.isFinite(high - low) ? [{ name, low: low + 0, high: high + 0 }] : [];
}

/** Whether it never falls from one time to a later one. */
export function isClock({ values }: NumberFeature, { ordered }: Stretches, times: Float64Array): boolean {
  let [now, highest, highestBefore] = [-Infinity, -Infinity, -Infinity];
  for (const row of ordered) {
    if (times[row] > now) [now, highestBefore] = [times[row], highest];
    if (values[row] < highestBefore) return false;
    if (values[row] > highest) highest = values[row];
  }
  return true;
}

/** Whether each entity has one value of it, as a patient has one age. */
function isTrait({ codes }: CategoryFeature, entities: readonly Int32Array[]): boolean {
  const steady = entities.filter((rows) => rows.every((row) => codes[row] === codes[rows[0]]));
  return steady.length >= 0.9 * entities.length;
}

/**
 * The share of rows to expect of unseen levels: that of the test rows, or Good and Turing's estimate if higher.
 * A few new entities may all have traits of their own.
 */
export function noveltyOf(
  feature: CategoryFeature,
  { split, dependence }: Supervision,
  { parts, areDependent }: Stretches,
): number {
  if (areDependent && "groups" in dependence! && isTrait(feature, parts)) return 1;
  const { codes } = feature;
  const counts = countLevels(feature, split.train);
  const shareWith = (rows: Int32Array, times: number) =>
    indicesWhere(rows.length, (place) => counts[codes[rows[place]]] === times).length / (rows.length || 1);
  return Math.max(shareWith(split.train, 1), shareWith(split.holdout, 0));
}
