/** Gives equal keys equal codes, in one table or across two. */
import { InputError } from "../../base/errors.ts";
import { inPieces } from "../../base/pause.ts";
import { countBelow, distinctOf } from "../../base/sort.ts";
import { foldedText, quote } from "../../base/words.ts";
import type { Column, TextColumn } from "../../table/column.ts";
import { DAY } from "../../table/datetime-text.ts";
import { Dictionary } from "../../table/levels.ts";

/** Each is below `size`, or −1 for none. */
export interface Codes {
  codes: Int32Array;
  size: number;
}

/** The codes at these places, and −1 for −1. */
export function picked(codes: Int32Array, places: Int32Array): Int32Array {
  const found = new Int32Array(places.length);
  for (let at = 0; at < places.length; at++) found[at] = places[at] < 0 ? -1 : codes[places[at]];
  return found;
}

async function placesIn(ascending: Float64Array, values: Float64Array, signal?: AbortSignal) {
  const places = new Int32Array(values.length);
  await inPieces(values.length, signal, (start, end) => {
    for (let row = start; row < end; row++) {
      const place = countBelow(ascending, values[row], false);
      places[row] = ascending[place] === values[row] ? place : -1;
    }
  });
  return places;
}

function ascendingOf(values: Float64Array): Float64Array {
  const present = new Float64Array(values.length);
  let size = 0;
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) present[size++] = values[row];
  return distinctOf(present.subarray(0, size));
}

/** The codes of numbers are in their order. */
export async function codesOf(column: Column, signal?: AbortSignal): Promise<Codes> {
  if (column.type === "text") return { codes: column.codes, size: column.levels.length };
  const ascending = ascendingOf(column.values);
  return { codes: await placesIn(ascending, column.values, signal), size: ascending.length };
}

async function asText(column: Column, signal?: AbortSignal): Promise<TextColumn> {
  if (column.type === "text") return column;
  const ascending = column.type === "boolean" ? Float64Array.of(0, 1) : ascendingOf(column.values);
  const levels = column.type === "boolean" ? column.spellings : Array.from(ascending, String);
  return { type: "text", codes: await placesIn(ascending, column.values, signal), levels };
}

/** The same for keys that differ in case or spacing, and for `007`, `7` and `7.0`. */
function looseKey(text: string): string {
  const folded = /^[!-~]*$/.test(text) ? text.toLowerCase() : foldedText(text);
  return /^0*(\d+)(\.0+)?$/.exec(folded)?.[1] ?? folded;
}

/** Spellings are taken as they are, or all merged, or an exact one is preferred to the only one that is near. */
export type Spelling = "exact" | "merged" | "nearest";

/** The other table's codes, and those of the same keys in the main one. */
export interface Matched extends Codes {
  main: Int32Array;
}

async function levelCodes(
  levels: readonly string[],
  dictionary: Dictionary,
  isLoose: boolean,
  signal?: AbortSignal,
) {
  const codes = new Int32Array(levels.length);
  await inPieces(levels.length, signal, (start, end) => {
    for (let at = start; at < end; at++)
      codes[at] = dictionary.codeOf(isLoose ? looseKey(levels[at]) : levels[at]);
  });
  return codes;
}

async function matchLevels(main: TextColumn, other: TextColumn, isLoose: boolean, signal?: AbortSignal) {
  const dictionary = new Dictionary();
  const codes = await levelCodes(other.levels, dictionary, isLoose, signal);
  const size = dictionary.levels.length;
  const found = await levelCodes(main.levels, dictionary, isLoose, signal);
  return { codes, size, main: found.map((code) => (code < size ? code : -1)) };
}

async function matchTexts(main: TextColumn, other: TextColumn, spelling: Spelling, signal?: AbortSignal) {
  const levels = await matchLevels(main, other, spelling === "merged", signal);
  if (spelling === "nearest" && levels.main.includes(-1)) {
    const near = await matchLevels(main, other, true, signal);
    const UNSEEN = -2;
    const only = new Int32Array(near.size).fill(UNSEEN);
    near.codes.forEach((code, level) => (only[code] = only[code] === UNSEEN ? levels.codes[level] : -1));
    levels.main = levels.main.map((code, level) => (code >= 0 ? code : (only[near.main[level]] ?? -1)));
  }
  return {
    codes: picked(levels.codes, other.codes),
    size: levels.size,
    main: picked(levels.main, main.codes),
  };
}

async function matchNumbers(main: Float64Array, other: Float64Array, signal?: AbortSignal): Promise<Matched> {
  const ascending = ascendingOf(other);
  const codes = await placesIn(ascending, other, signal);
  return { codes, size: ascending.length, main: await placesIn(ascending, main, signal) };
}

/** One number for each pair of codes, of which the second is below `size`. */
function paired(first: Int32Array, second: Int32Array, size: number): Float64Array {
  const pairs = new Float64Array(first.length);
  for (let row = 0; row < pairs.length; row++)
    pairs[row] = first[row] < 0 || second[row] < 0 ? NaN : first[row] * size + second[row];
  return pairs;
}

export const startOfDay = (time: number) => Math.floor(time / DAY) * DAY;

export interface KeyPair {
  name: string;
  main: Column;
  other: Column;
}

export interface Matching {
  spelling: Spelling;
  byDay?: boolean;
  signal?: AbortSignal;
}

async function matchPair({ name, main, other }: KeyPair, { spelling, byDay, signal }: Matching) {
  const isBlank = (column: Column) => column.type === "text" && column.levels.length === 0;
  if ((main.type === "datetime") !== (other.type === "datetime") && !isBlank(main) && !isBlank(other))
    throw new InputError(`The key ${quote(name)} is a date in one table, and not in the other.`);
  if (main.type === "text" || other.type === "text")
    return matchTexts(await asText(main, signal), await asText(other, signal), spelling, signal);
  return byDay && main.type === "datetime"
    ? matchNumbers(main.values.map(startOfDay), other.values.map(startOfDay), signal)
    : matchNumbers(main.values, other.values, signal);
}

/** A key with a missing part matches nothing. */
export async function matchKeys([first, ...rest]: readonly KeyPair[], matching: Matching): Promise<Matched> {
  let all = await matchPair(first, matching);
  for (const pair of rest) {
    const { codes, main, size } = await matchPair(pair, matching);
    all = await matchNumbers(paired(all.main, main, size), paired(all.codes, codes, size), matching.signal);
  }
  return all;
}

/** As in SQL, a missing value is a key like any other here. */
export async function groupCodes(columns: readonly Column[], signal?: AbortSignal): Promise<Codes> {
  let all: Codes | undefined;
  for (const column of columns) {
    const own = await codesOf(column, signal);
    const [codes, size] = [own.codes.map((code) => code + 1), own.size + 1];
    all = all
      ? await codesOf({ type: "number", values: paired(all.codes, codes, size) }, signal)
      : { codes, size };
  }
  return all!;
}
