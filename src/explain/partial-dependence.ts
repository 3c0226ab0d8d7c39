import { indices, indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { predictionWidth } from "../base/task.ts";
import { quote } from "../base/words.ts";
import { categoriesOf, featureOf } from "../features/from-table.ts";
import { fitLevels } from "../features/levels.ts";
import type { Pipeline } from "../pipeline/pipeline.ts";
import { columnsFor } from "../pipeline/predict.ts";
import { trimmed } from "../pipeline/trim.ts";
import { readableDate, shownText, type Column } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { predictVariants, type Control } from "./variants.ts";

export const MOST_POINTS = 20;

export interface PartialDependence {
  column: string;
  kind: "number" | "datetime" | "category";
  rowCount: number;
  /** The rarest levels, which have no point. */
  levelsLeftOut: number;
  /** Numbers ascend, and levels go from the most common. */
  points: {
    label: string;
    /** In the column's units, a datetime's being milliseconds. NaN for text. */
    value: number;
    /** The mean prediction (see `predictionWidth`) when every row has this value. */
    means: number[];
  }[];
}

/** A row for each distinct value; where there are many, for the middles of equal shares of the rows. */
function quantileRows(column: Exclude<Column, { type: "text" }>): number[] {
  const { values } = column;
  const sorted = indicesWhere(values.length, (row) => Number.isFinite(values[row])).sort(
    (a, b) => values[a] - values[b],
  );
  const distinct = (rows: number[]) => rows.filter((row, at) => values[row] !== values[rows[at - 1]]);
  const all = distinct([...sorted]);
  if (all.length <= MOST_POINTS) return all;
  const middles = [...indices(MOST_POINTS)].map((at) =>
    Math.floor(((at + 0.5) * sorted.length) / MOST_POINTS),
  );
  const picked = distinct(middles.map((at) => sorted[at]));
  // A column that is nearly all one value would get a single point.
  return picked.length > 2
    ? picked
    : [...indices(MOST_POINTS)].map((at) => all[Math.floor((at * all.length) / MOST_POINTS)]);
}

function levelRows(column: Column, rowCount: number) {
  const { codes, levels } = categoriesOf(column);
  const common = fitLevels({ codes, levels }, indices(rowCount));
  return {
    rows: common.slice(0, MOST_POINTS).map((level) => codes.indexOf(levels.indexOf(level))),
    levelsLeftOut: Math.max(0, common.length - MOST_POINTS),
  };
}

const DAY = 86_400_000;

/**
 * A week or a day, where the times are finer than that and span several. Each row then moves by whole ones and keeps
 * its own weekday and hour, which would otherwise be those that each point happens to have.
 */
function cycleOf(column: Column): number | undefined {
  if (column.type !== "datetime") return undefined;
  const times = column.values.filter(Number.isFinite).sort();
  const gap = times.reduce((least, time, at) => Math.min(least, time - times[at - 1] || Infinity), Infinity);
  return [7 * DAY, DAY].find((cycle) => gap < cycle && times.at(-1)! - times[0] >= 8 * cycle);
}

/** Averages over every row of `table`. The column's values are picked from `range`. Both are prepared tables. */
export async function partialDependence(
  whole: Pipeline,
  name: string,
  table: Table,
  range: Table,
  control?: Control,
): Promise<PartialDependence> {
  const pipeline = trimmed(whole).features.some((feature) => feature.name === name) ? trimmed(whole) : whole;
  const input = pipeline.features.findIndex((feature) => feature.name === name);
  if (input < 0) throw new InputError(`The model does not use ${quote(name)}.`);
  const spec = pipeline.features[input];
  if (spec.kind === "text") throw new InputError(`${quote(name)} is free text: see its words instead.`);
  const column = range.column(name);
  const isCategory = spec.kind === "category" || column.type === "text" || column.type === "boolean";
  const { rows, levelsLeftOut } = isCategory
    ? levelRows(column, range.rowCount)
    : { rows: quantileRows(column), levelsLeftOut: 0 };

  const { rowCount } = table;
  const cycle = isCategory ? undefined : cycleOf(column);
  function rowsAt(row: number): Table {
    const own = table.column(name);
    if (!cycle || own.type !== "datetime" || column.type !== "datetime")
      return range.take(new Int32Array(rowCount).fill(row));
    const goal = column.values[row];
    const values = own.values.map((time) => time + cycle * Math.round((goal - time) / cycle) || goal);
    return table.withColumn(name, { ...own, values });
  }
  const variants = rows.map((row) => ({ input, column: featureOf(rowsAt(row), spec) }));
  const columns = columnsFor(pipeline, table);
  const [, ...varied] = await predictVariants(pipeline, columns, variants, rowCount, control);
  const width = predictionWidth(pipeline.task, pipeline.classes.length);
  const points = rows.map((row, point) => {
    const means = new Array<number>(width).fill(0);
    varied[point].forEach((prediction, at) => (means[at % width] += prediction / rowCount));
    const value = column.type === "text" ? NaN : column.values[row];
    return { label: cycle ? readableDate(value).split(" ")[0] : shownText(column, row)!, value, means };
  });
  const kind = isCategory ? "category" : column.type === "datetime" ? "datetime" : "number";
  return { column: name, kind, rowCount, levelsLeftOut, points };
}
