/** What an ordinary file of new rows looks like, as far as the training rows tell. */
import { gather, indices, indicesWhere } from "../base/arrays.ts";
import { sortedNumbers } from "../base/sort.ts";
import type { CategoryFeature, Fold, NumberFeature } from "../features/feature.ts";
import { countLevels } from "../features/levels.ts";
import type { Plan } from "./plan.ts";

const MOST_ROWS = 4000;
const BLOCKS = 24;
const LEAST_BLOCK_ROWS = 30;
const MOST_GROUPS = 200;
/** Such as the days of a month: a period or an entity may well have only the rarest. */
const FEW_VALUES = 31;

/** Evenly spaced, so that their order tells as much as that of all. */
function thinned(rows: Int32Array, most: number): Int32Array {
  if (rows.length <= most) return rows;
  return indices(most).map((place) => rows[Math.floor((place * rows.length) / most)]);
}

/** Rows as a new file might hold them. */
export interface Stretches {
  /** In order of time, or else of the file. */
  ordered: Int32Array;
  /** Each a period, an entity, or a run of the file's rows. */
  parts: Int32Array[];
  areDependent: boolean;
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

export function stretchesOf({ dependence }: Plan, rows: Int32Array): Stretches {
  const some = thinned(rows, MOST_ROWS);
  if (dependence?.column === undefined) return { ordered: some, parts: blocksOf(some), areDependent: false };
  if ("groups" in dependence)
    return { ordered: some, parts: groupsOf(rows, dependence.groups), areDependent: true };
  const { times } = dependence;
  const ordered = some.filter((row) => Number.isFinite(times[row])).sort((a, b) => times[a] - times[b]);
  return { ordered, parts: blocksOf(ordered), areDependent: true };
}

const presentIn = (values: Float64Array, rows: Int32Array) =>
  gather(values, rows).filter((value) => !Number.isNaN(value));

const quantile = (ascending: Float64Array, share: number) =>
  ascending[Math.round(share * (ascending.length - 1))];

/**
 * From the first decile to the last, and as far as the middle half of any stretch. Later periods and new entities
 * may stray further than those seen, by half as much as those differ among themselves.
 */
export function usualBand({ name, values }: NumberFeature, { ordered, parts, areDependent }: Stretches) {
  const all = sortedNumbers(presentIn(values, ordered));
  if (all.length < LEAST_BLOCK_ROWS) return [];
  const stretches = parts
    .map((rows) => sortedNumbers(presentIn(values, rows)))
    .filter(({ length }) => length);
  const across = (share: number) => stretches.map((ascending) => quantile(ascending, share));
  const tail = areDependent && new Set(all).size <= FEW_VALUES ? 0 : 0.1;
  const margin = areDependent ? Math.max(0, Math.max(...across(0.5)) - Math.min(...across(0.5))) / 2 : 0;
  const low = Math.min(quantile(all, tail), ...across(0.25).map((value) => value - margin));
  const high = Math.max(quantile(all, 1 - tail), ...across(0.75).map((value) => value + margin));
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

/** The share of rows to expect of unseen levels: that of the test rows, or Good and Turing's estimate if higher. */
export function noveltyOf(feature: CategoryFeature, { train, holdout }: Fold): number {
  const { codes } = feature;
  const counts = countLevels(feature, train);
  const shareWith = (rows: Int32Array, times: number) =>
    indicesWhere(rows.length, (place) => counts[codes[rows[place]]] === times).length / (rows.length || 1);
  return Math.max(shareWith(train, 1), shareWith(holdout, 0));
}
