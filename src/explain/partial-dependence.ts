import { indices, indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { predictionWidth } from "../base/task.ts";
import { quote } from "../base/words.ts";
import { categoriesOf, featureOf } from "../features/from-table.ts";
import { fitLevels } from "../features/levels.ts";
import type { Pipeline } from "../pipeline/pipeline.ts";
import { columnsFor } from "../pipeline/predict.ts";
import { trimmed } from "../pipeline/trim.ts";
import { cellText, type Column } from "../table/column.ts";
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

/** A yes or no is spelt as in its file, and a date has a time only if it needs one. */
export function labelOf(column: Column, row: number): string | null {
  const text = cellText(column, row);
  if (text === null) return null;
  if (column.type === "boolean") return column.spellings[column.values[row]];
  return column.type === "datetime" ? text.replace(/T00:00:00$/, "").replace("T", " ") : text;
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
  const variants = rows.map((row) => ({
    input,
    column: featureOf(range.take(new Int32Array(rowCount).fill(row)), spec),
  }));
  const columns = columnsFor(pipeline, table);
  const [, ...varied] = await predictVariants(pipeline, columns, variants, rowCount, control);
  const width = predictionWidth(pipeline.task, pipeline.classes.length);
  const points = rows.map((row, point) => {
    const means = new Array<number>(width).fill(0);
    varied[point].forEach((prediction, at) => (means[at % width] += prediction / rowCount));
    return { label: labelOf(column, row)!, value: column.type === "text" ? NaN : column.values[row], means };
  });
  const kind = isCategory ? "category" : column.type === "datetime" ? "datetime" : "number";
  return { column: name, kind, rowCount, levelsLeftOut, points };
}
