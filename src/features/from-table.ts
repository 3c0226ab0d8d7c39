import { cellText, type Column } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { isText, type CategoryFeature, type Feature } from "./feature.ts";

export const FEATURE_KINDS = ["number", "category", "text"] as const;

export interface FeatureSpec {
  name: string;
  kind: (typeof FEATURE_KINDS)[number];
}

export const kindOf = (feature: Feature): FeatureSpec["kind"] => (isText(feature) ? "text" : feature.kind);

/** Any column as codes and levels, each level in its clean spelling. */
export function categoriesOf(column: Column): Pick<CategoryFeature, "codes" | "levels"> {
  if (column.type === "text") return { codes: column.codes, levels: column.levels };
  const codeOf = new Map<number, number>();
  const levels: string[] = [];
  const { values } = column;
  const codes = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    let code = Number.isNaN(values[row]) ? -1 : codeOf.get(values[row]);
    if (code === undefined) codeOf.set(values[row], (code = levels.push(cellText(column, row)!) - 1));
    codes[row] = code;
  }
  return { codes, levels };
}

/** Times count in seconds, and an infinity is missing. */
export function numbersOf(column: Column): Float64Array {
  if (column.type === "text") throw new TypeError("A text column has no numbers.");
  const { values } = column;
  if (column.type === "datetime") return values.map((milliseconds) => milliseconds / 1000);
  const hasInfinity = values.includes(Infinity) || values.includes(-Infinity);
  return hasInfinity ? values.map((value) => (Number.isFinite(value) ? value : NaN)) : values;
}

export function featureOf(table: Table, { name, kind }: FeatureSpec): Feature {
  const column = table.column(name);
  if (kind === "text") return { kind: "category", name, ...categoriesOf(column), isText: true };
  if (kind === "category") return { kind, name, ...categoriesOf(column) };
  return { kind, name, values: numbersOf(column), isTime: column.type === "datetime" };
}
