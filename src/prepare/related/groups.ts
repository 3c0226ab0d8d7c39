/** A table's rows, key by key and in order of time. */
import { indicesWhere } from "../../base/arrays.ts";
import { pause } from "../../base/pause.ts";
import type { Column } from "../../table/column.ts";
import { codesOf, type Codes } from "./keys.ts";

export interface Groups {
  /** Rows that have no key are left out. */
  rows: Int32Array;
  /** Where each key's rows start among `rows`, and then their end. */
  starts: Int32Array;
}

/** A stable counting sort, which puts the code −1 first. */
function sortedBy({ codes, size }: Codes, rows: Int32Array): Groups {
  const next = new Int32Array(size + 2);
  for (let at = 0; at < rows.length; at++) next[codes[rows[at]] + 2]++;
  for (let code = 1; code < next.length; code++) next[code] += next[code - 1];
  const starts = next.slice(1);
  const sorted = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) sorted[next[codes[rows[at]] + 1]++] = rows[at];
  return { rows: sorted, starts };
}

/** Rows of the same time, or without `times`, keep their order. Those with no time come first. */
export async function groupsOf(keys: Codes, times?: Column, signal?: AbortSignal): Promise<Groups> {
  let rows = indicesWhere(keys.codes.length, (row) => keys.codes[row] >= 0);
  await pause(signal);
  if (times) rows = sortedBy(await codesOf(times, signal), rows).rows;
  await pause(signal);
  return sortedBy(keys, rows);
}

/** A row whose cell differs from that of an earlier row of its key, or −1. */
export function disagreeingRow({ rows, starts }: Groups, column: Column): number {
  const cells = column.type === "text" ? column.codes : column.values;
  for (let key = 0; key + 1 < starts.length; key++) {
    for (let at = starts[key] + 1; at < starts[key + 1]; at++)
      if (!Object.is(cells[rows[at]] + 0, cells[rows[at - 1]] + 0)) return rows[at];
  }
  return -1;
}

/** How many keys have rows. */
export const keyCount = ({ starts }: Groups) =>
  indicesWhere(starts.length - 1, (key) => starts[key + 1] > starts[key]).length;
