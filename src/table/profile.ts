import { inBlocks } from "../base/arrays.ts";
import { memoised } from "../base/memoise.ts";
import type { BooleanColumn, Column, ColumnType, NumberColumn } from "./column.ts";
import { countDistinct, countIfFew, countWhole, MANY_DISTINCT } from "./distinct.ts";
import { histogram } from "./histogram.ts";
import { levelCounts } from "./levels.ts";
import { orderStatisticsBetween, quantiles } from "./order.ts";

const BARS = 20;
const TOP_LEVELS = 6;

type Extent = { min: number; max: number; mean: number };

/** What a column's header shows. Small, whatever the column's size. */
export interface ColumnProfile {
  name: string;
  type: ColumnType;
  missing: number;
  distinct: number;
  /** There are at least `distinct` values, and counting stopped there. */
  hasMore?: true;
  /** Of integer, number and datetime columns that have a value. */
  statistics?: Extent;
  distribution:
    | { kind: "histogram"; /** One more than the counts. */ edges: number[]; counts: number[] }
    | { kind: "levels"; /** The commonest first. */ top: { label: string; count: number }[]; other: number };
}

export interface FullProfile extends ColumnProfile {
  statistics?: Extent & { deviation: number; quartiles: [number, number, number] };
}

type Summary = Omit<ColumnProfile, "name" | "type">;

function ofLevels(labels: readonly string[], counts: ArrayLike<number>, rowCount: number): Summary {
  const top: { label: string; count: number }[] = [];
  let present = 0;
  let distinct = 0;
  labels.forEach((label, code) => {
    const count = counts[code];
    if (count === 0) return;
    present += count;
    distinct++;
    if (top.length === TOP_LEVELS && count <= top[TOP_LEVELS - 1].count) return;
    top.splice(top.findLastIndex((level) => level.count >= count) + 1, 0, { label, count });
    top.splice(TOP_LEVELS);
  });
  const other = top.reduce((rest, level) => rest - level.count, present);
  return { missing: rowCount - present, distinct, distribution: { kind: "levels", top, other } };
}

function ofBooleans({ values, spellings }: BooleanColumn): Summary {
  const counts = [0, 0];
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) counts[values[row]]++;
  return ofLevels(spellings, counts, values.length);
}

function addExtent(
  values: Float64Array,
  first: number,
  all: { min: number; max: number; shift: number; present: number },
) {
  let { min, max, shift, present } = all;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    if (value < min) min = value;
    if (value > max) max = value;
    shift += value - first;
    present++;
  }
  Object.assign(all, { min, max, shift, present });
}

function extentOf(values: Float64Array) {
  // Sums run from the first value, which keeps a constant column's deviation at exactly 0.
  const first = values.find((value) => !Number.isNaN(value)) ?? NaN;
  const all = { min: Infinity, max: -Infinity, shift: 0, present: 0 };
  inBlocks(values, (block) => addExtent(block, first, all));
  return { present: all.present, min: all.min + 0, max: all.max + 0, mean: first + all.shift / all.present };
}

function squaresAround(values: Float64Array, mean: number): number {
  let squares = 0;
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) squares += (values[row] - mean) * (values[row] - mean);
  }
  return squares;
}

/** The deviation divides by n − 1, and quartiles interpolate. */
const spreadOf = memoised(
  (column: { values: Float64Array }, present: number, extent: Extent): FullProfile["statistics"] => {
    const { values } = column;
    const atRanks = (ranks: number[]) => orderStatisticsBetween(values, extent, ranks);
    const [lower, median, upper] = quantiles(present, [0.25, 0.5, 0.75], atRanks);
    const deviation = Math.sqrt(squaresAround(values, extent.mean) / Math.max(1, present - 1));
    return { ...extent, deviation, quartiles: [lower, median, upper] };
  },
);

function ofNumbers({ type, values }: NumberColumn): Summary {
  const { present, ...extent } = extentOf(values);
  const distinct = type === "integer" ? countWhole(values, extent) : countIfFew(values);
  return {
    missing: values.length - present,
    ...(distinct === undefined ? { distinct: MANY_DISTINCT, hasMore: true } : { distinct }),
    ...(present > 0 && { statistics: extent }),
    distribution: { kind: "histogram", ...histogram(values, BARS, extent) },
  };
}

function summarise(column: Column): Summary {
  if (column.type === "text") return ofLevels(column.levels, levelCounts(column), column.codes.length);
  return column.type === "boolean" ? ofBooleans(column) : ofNumbers(column);
}

const summaries = new WeakMap<Column, Summary>();

/** For every column of a table, so without what takes longest: quartiles, and counting many distinct decimals or times. */
export function glanceAt(name: string, column: Column): ColumnProfile {
  const summary = summaries.get(column) ?? summarise(column);
  summaries.set(column, summary);
  return { name, type: column.type, ...summary };
}

export function profileColumn(name: string, column: Column): FullProfile {
  const { hasMore, statistics, ...profile } = glanceAt(name, column);
  if (!statistics || column.type === "text") return profile;
  return {
    ...profile,
    ...(hasMore && { distinct: countDistinct(column.values) }),
    statistics: spreadOf(column, column.values.length - profile.missing, statistics),
  };
}
