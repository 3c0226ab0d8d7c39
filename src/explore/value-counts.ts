import { concatenate, indices } from "../base/arrays.ts";
import { memoised } from "../base/memoise.ts";
import { pause } from "../base/pause.ts";
import { readableDate, type Column } from "../table/column.ts";
import { levelCounts } from "../table/levels.ts";
import { profileColumn, type FullProfile } from "../table/profile.ts";
import type { Table } from "../table/table.ts";

export interface ValuesRequest {
  kind: "values";
  column: string;
  /** Keeps the values that contain this text, in either case. */
  search?: string;
  order?: "commonest" | "rarest" | "value";
  start: number;
  count: number;
}

export interface ValueCounts {
  kind: "values";
  profile: FullProfile;
  /** The distinct values that match the search, and their rows. */
  matches: number;
  matchingRows: number;
  /** Of the commonest value in the column. */
  mostRows: number;
  start: number;
  values: { label: string; rows: number }[];
}

/** An entry is a level's code, or a distinct number's rank. */
interface Tally {
  counts: Int32Array;
  label: (entry: number) => string;
  /** The entries that have rows. Ties stay in the order of their entries. */
  commonestFirst: Int32Array;
}

/** A counting sort, since there may be millions of entries. */
function byFallingCount(counts: Int32Array): Int32Array {
  const most = counts.reduce((largest, rows) => Math.max(largest, rows), 0);
  const starts = new Int32Array(most + 2);
  for (let entry = 0; entry < counts.length; entry++) starts[most - counts[entry] + 1]++;
  for (let place = 1; place < starts.length; place++) starts[place] += starts[place - 1];
  const order = new Int32Array(starts[most]);
  for (let entry = 0; entry < counts.length; entry++)
    if (counts[entry] > 0) order[starts[most - counts[entry]]++] = entry;
  return order;
}

function countEntries(column: Column): Omit<Tally, "commonestFirst"> {
  if (column.type === "text") return { counts: levelCounts(column), label: (code) => column.levels[code] };
  const sorted = column.values.slice().sort();
  const counts = new Int32Array(sorted.length);
  let size = 0;
  for (let row = 0; row < sorted.length && !Number.isNaN(sorted[row]); row++) {
    if (size === 0 || sorted[row] !== sorted[size - 1]) sorted[size++] = sorted[row];
    counts[size - 1]++;
  }
  const distinct = sorted.slice(0, size);
  const spell =
    column.type === "boolean"
      ? (value: number) => column.spellings[value]
      : column.type === "datetime"
        ? readableDate
        : String;
  return { counts: counts.slice(0, size), label: (rank) => spell(distinct[rank]) };
}

export const tallyOf = memoised((column: Column): Tally => {
  const entries = countEntries(column);
  return { ...entries, commonestFirst: byFallingCount(entries.counts) };
});

const inOrder = memoised((column: Column, order: ValuesRequest["order"]): Int32Array => {
  const { counts, commonestFirst } = tallyOf(column);
  if (order === "rarest") return commonestFirst.toReversed();
  if (order !== "value") return commonestFirst;
  if (column.type !== "text") return indices(counts.length);
  const { levels } = column;
  return Int32Array.from([...commonestFirst].sort((a, b) => (levels[a] < levels[b] ? -1 : 1)));
});

const lastSearch = new WeakMap<Int32Array, { wanted: string; found: Int32Array }>();
const ENTRIES_A_PIECE = 20_000;

/** As more letters are typed, only the last matches are searched. */
async function matching(all: Int32Array, { label }: Tally, wanted: string, signal?: AbortSignal) {
  if (wanted === "") return all;
  const last = lastSearch.get(all);
  if (last?.wanted === wanted) return last.found;
  const entries = last && wanted.includes(last.wanted) ? last.found : all;
  const pieces = [new Int32Array(0)];
  for (let start = 0; start < entries.length; start += ENTRIES_A_PIECE) {
    await pause(signal);
    const piece = entries.subarray(start, start + ENTRIES_A_PIECE);
    pieces.push(piece.filter((entry) => label(entry).toLowerCase().includes(wanted)));
  }
  const found = concatenate(pieces);
  lastSearch.set(all, { wanted, found });
  return found;
}

export async function valueCounts(
  table: Table,
  request: ValuesRequest,
  signal?: AbortSignal,
): Promise<ValueCounts> {
  const { search = "", order = "commonest", count } = request;
  const column = table.column(request.column);
  const tally = tallyOf(column);
  const { counts, label, commonestFirst } = tally;
  const found = await matching(inOrder(column, order), tally, search.toLowerCase(), signal);
  const start = request.start < found.length ? request.start : 0;
  return {
    kind: "values",
    profile: profileColumn(request.column, column),
    matches: found.length,
    matchingRows: found.reduce((rows, entry) => rows + counts[entry], 0),
    mostRows: counts[commonestFirst[0]] ?? 0,
    start,
    values: Array.from(found.subarray(start, start + count), (entry) => ({
      label: label(entry),
      rows: counts[entry],
    })),
  };
}
