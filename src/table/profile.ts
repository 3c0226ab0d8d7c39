import type { BooleanColumn, Column, ColumnType, NumberColumn } from "./column.ts";
import { histogram } from "./histogram.ts";
import { levelCounts } from "./levels.ts";
import { countDistinct, orderStatistics } from "./order.ts";

const BARS = 20;
const TOP_LEVELS = 6;

/** What a column's header shows. Small, whatever the column's size. */
export interface ColumnProfile {
  name: string;
  type: ColumnType;
  missing: number;
  distinct: number;
  /** Of integer, number and datetime columns that have a value. */
  statistics?: {
    min: number;
    max: number;
    mean: number;
    deviation: number;
    quartiles: [number, number, number];
  };
  distribution:
    | { kind: "histogram"; /** One more than the counts. */ edges: number[]; counts: number[] }
    | { kind: "levels"; /** The commonest first. */ top: { label: string; count: number }[]; other: number };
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

/** The deviation divides by n − 1, and quartiles interpolate. Reorders `values`. */
function statisticsOf(values: Float64Array): ColumnProfile["statistics"] {
  const { length } = values;
  // Sums run from the first value, which keeps a constant column's deviation at exactly 0.
  let shift = 0;
  for (let row = 0; row < length; row++) shift += values[row] - values[0];
  const mean = values[0] + shift / length;
  let squares = 0;
  for (let row = 0; row < length; row++) squares += (values[row] - mean) ** 2;

  const places = [0, 0.25, 0.5, 0.75, 1].map((share) => share * (length - 1));
  const ranked = orderStatistics(
    values,
    places.flatMap((place) => [Math.floor(place), Math.ceil(place)]),
  );
  const [min, lower, median, upper, max] = places.map(
    (place, index) => ranked[2 * index] + (place % 1) * (ranked[2 * index + 1] - ranked[2 * index]),
  );
  const deviation = Math.sqrt(squares / Math.max(1, length - 1));
  return { min, max, mean, deviation, quartiles: [lower, median, upper] };
}

function ofNumbers({ values }: NumberColumn): Summary {
  const copy = new Float64Array(values.length);
  let size = 0;
  for (let row = 0; row < values.length; row++)
    if (!Number.isNaN(values[row])) copy[size++] = values[row] + 0;
  const present = copy.subarray(0, size);
  return {
    missing: values.length - size,
    distinct: countDistinct(present),
    ...(size > 0 && { statistics: statisticsOf(present) }),
    distribution: { kind: "histogram", ...histogram(present, BARS) },
  };
}

function summarise(column: Column): Summary {
  if (column.type === "text") return ofLevels(column.levels, levelCounts(column), column.codes.length);
  return column.type === "boolean" ? ofBooleans(column) : ofNumbers(column);
}

const summaries = new WeakMap<Column, Summary>();

export function profileColumn(name: string, column: Column): ColumnProfile {
  const summary = summaries.get(column) ?? summarise(column);
  summaries.set(column, summary);
  return { name, type: column.type, ...summary };
}
