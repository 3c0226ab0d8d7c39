import { indices } from "../src/base/arrays.ts";
import { readOptionsSchema, type ReadOptions } from "../src/io/read-options.ts";
import { readTable as readFile, type ReadResult } from "../src/io/read-table.ts";
import { isMissing, type Column } from "../src/table/column.ts";
import { checkOptions, controlled, controlSchema } from "./control.ts";
import { blobOf, type Platform } from "./data.ts";
import type * as Api from "./types.ts";

interface Origin {
  data: string | Blob;
  options: ReadOptions;
  source: ReadResult;
}

const origins = new WeakMap<object, Origin>();

/** What is behind a table that `readTable` gave; undefined for anything else. */
export const originOf = (table: unknown) => origins.get(table as object);

export function cellOf(column: Column, row: number) {
  if (isMissing(column, row)) return null;
  if (column.type === "text") return column.levels[column.codes[row]];
  const value = column.values[row];
  return column.type === "boolean" ? value === 1 : column.type === "datetime" ? new Date(value) : value;
}

export async function readData(
  platform: Platform,
  data: Api.Data,
  options: ReadOptions,
  control: Api.Control,
  otherForms?: string,
): Promise<Origin> {
  const file = await blobOf(platform, data, { otherForms });
  const isText = typeof data === "string";
  // Text has been decoded already, and a Blob holds it as UTF-8.
  const decoded = isText ? { ...options, encoding: "utf-8" } : options;
  const source = await readFile(file, decoded, { ...control, pool: platform.readingPool?.() });
  return { data: isText ? data : file, options, source };
}

export async function readOn(platform: Platform, data: Api.Data, given?: unknown): Promise<Api.Table> {
  const schema = readOptionsSchema.extend(controlSchema.shape);
  const { signal, onProgress, ...options } = checkOptions(schema, given);
  const origin = await controlled({ signal, onProgress }, (control) =>
    readData(platform, data, options, control),
  );
  const { table, notices } = origin.source;
  const { rowCount, names } = table;
  let places: Int32Array | undefined;
  const handle: Api.Table = {
    rowCount,
    columns: names.map((name) => ({ name, type: table.typeOf(name) })),
    notices: structuredClone(notices),
    rows: (start, end) =>
      Array.from((places ??= indices(rowCount)).subarray(start, end), (row) =>
        Object.fromEntries(names.map((name) => [name, cellOf(table.column(name), row)])),
      ),
  };
  origins.set(handle, origin);
  return handle;
}
