/** Settles a join from the data, and carries it out. */
import { indicesWhere } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { inPieces, pause } from "../../base/pause.ts";
import { countBelow } from "../../base/sort.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import {
  cellText,
  isMissing,
  missingCount,
  takeRows,
  type Column,
  type NumberColumn,
  type TextColumn,
} from "../../table/column.ts";
import { DAY } from "../../table/datetime-text.ts";
import type { Table } from "../../table/table.ts";
import { distinctCount, named, usualSummaries } from "./choose.ts";
import { disagreeingRow, groupsOf, keyCount, type Groups } from "./groups.ts";
import { matchKeys, startOfDay, type KeyPair, type Matched } from "./keys.ts";
import { isLookup, isNamed, matchesText, type JoinPlan as Join, type Summary } from "./summaries.ts";
import { requireSummarisable, summarise } from "./summarise.ts";
import { findTimes, hasDigitDates } from "./times.ts";

/** Counts of rows. */
export interface Matches {
  rows: number;
  /** Those whose key the other table has. */
  matched: number;
  /** Those of them that got anything, which with a time takes an earlier row. */
  filled: number;
  otherRows: number;
  otherMatched: number;
}

export function lackingTable(name: string, given: Iterable<string>): string {
  const others = [...given];
  const instead = others.length > 0 ? `, only ${quoteList(others)}` : "";
  return `The table ${quote(name)} was not given${instead}. Add its file in the app, or give it as --table ${name}=FILE on the command line, or in the API's option "tables".`;
}

function otherTable({ table: name }: Join, main: Table): Table {
  const other = main.related.get(name);
  if (!other) throw new InputError(lackingTable(name, main.related.keys()));
  return other;
}

function columnIn(table: Table, name: string, where: string): Column {
  try {
    return table.column(name);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`In ${where}: ${error.message}`) : error;
  }
}

function keyPairs({ table, on, otherOn = on }: Join, main: Table, other: Table): KeyPair[] {
  if (on.length !== otherOn.length) throw new InputError("on and otherOn must list as many columns.");
  return on.map((name, at) => ({
    name,
    main: columnIn(main, name, "the main table"),
    other: columnIn(other, otherOn[at], quote(table)),
  }));
}

/** Whether to merge spellings would merge keys that are told apart on purpose, as `aB` and `Ab` may be. */
async function needsExactKeys(pairs: KeyPair[], signal?: AbortSignal): Promise<boolean> {
  const sizeOf = async (column: TextColumn) => {
    const keys = await matchKeys([{ name: "", main: column, other: column }], { spelling: "merged", signal });
    return distinctCount({ ...column, codes: keys.codes });
  };
  const merges = async (column: Column) =>
    column.type === "text" && (await sizeOf(column)) < distinctCount(column);
  for (const { main, other } of pairs) {
    if (main.type !== "text" || !(await merges(main))) continue;
    if (distinctCount(main) === main.codes.length - missingCount(main) || (await merges(other))) return true;
  }
  return false;
}

/** Of its rows, a lookup table may repeat so many by accident. */
const REPEATED_SHARE = 0.05;

function hasOneRowToAKey(groups: Groups, other: Table, names: readonly string[]): boolean {
  const repeated = groups.rows.length - keyCount(groups);
  if (names.length === 0 || repeated > REPEATED_SHARE * groups.rows.length) return false;
  return repeated === 0 || names.every((name) => disagreeingRow(groups, other.column(name)) < 0);
}

/** Whether the main table has the column already, with the same values. A copy of the target would give it away. */
function repeatsMain(name: string, main: Table, other: Table, keys: Matched, groups: Groups) {
  if (!main.has(name)) return false;
  const { rows, starts } = groups;
  const [own, theirs] = [main.column(name), other.column(name)];
  const isMatched = (key: number) => key >= 0 && starts[key + 1] > starts[key];
  // A key that is repeated by accident may have either value.
  const isNearlyLookup = rows.length - keyCount(groups) <= REPEATED_SHARE * rows.length;
  if (!isNearlyLookup && disagreeingRow(groups, theirs) >= 0) return false;
  const isExcused = (key: number) => !isMatched(key) || (isNearlyLookup && starts[key + 1] > starts[key] + 1);
  return (
    keys.main.some(isMatched) &&
    keys.main.every(
      (key, row) => isExcused(key) || cellText(own, row) === cellText(theirs, rows[starts[key]]),
    )
  );
}

/** Another date of an earlier row, such as its delivery, may yet lie ahead. */
function summariesBefore(other: Table, names: readonly string[], of: string): Summary[] {
  const known = names.filter((name) => name !== of && other.typeOf(name) !== "datetime");
  const [rows, ...rest] = usualSummaries(other, known, true);
  // The difference of 20240201 and 20240131 is no length of time.
  if (hasDigitDates(other, of)) return [rows, ...rest];
  return [rows, { summary: "recency", of }, { summary: "span", of }, ...rest];
}

const hasOnlyDays = (column: Column) =>
  column.type === "datetime" && column.values.every((time) => !(time % DAY));

/** Fills in whatever the step leaves open. `usedNames` are those that a column has had so far. */
export async function settleJoin<Step extends Join>(
  step: Step,
  main: Table,
  usedNames: Iterable<string>,
  signal?: AbortSignal,
): Promise<Step> {
  const other = otherTable(step, main);
  const { on, otherOn = on } = step;
  const pairs = keyPairs(step, main, other);
  requireSummarisable([main.rowCount, other.rowCount], 0);
  let { time, otherTime, columns, exactKeys }: Join = step;
  if (time) columnIn(main, time, "the main table");
  if (otherTime) columnIn(other, otherTime, quote(step.table));
  const dated = pairs.filter((pair) => pair.other.type === "datetime");
  const hasDayKeys = dated.length > 0 && dated.every((pair) => hasOnlyDays(pair.other));

  if (!columns || time === undefined || (time && !otherTime)) {
    const spelling = exactKeys ? "exact" : "nearest";
    const keys = await matchKeys(pairs, { spelling, byDay: step.byDay ?? hasDayKeys, signal });
    const groups = await groupsOf(keys, undefined, signal);
    await pause(signal);
    const names = other.names.filter((name) => !otherOn.includes(name));
    const looksUp = columns ? isLookup(columns) : hasOneRowToAKey(groups, other, names);
    if (time !== false && !(time && otherTime)) {
      const found = findTimes({ main, other, on, otherOn, keys, isLookup: looksUp }, { time, otherTime });
      if (time && !found) throw new InputError(`Name the time of ${quote(step.table)} too, in otherTime.`);
      [time, otherTime] = found ? [found.time, found.otherTime] : [false, otherTime];
    }
    await pause(signal);
    const news = names.filter((name) => !repeatsMain(name, main, other, keys, groups));
    columns ??= looksUp
      ? news.map((of): Summary => ({ summary: "value", of }))
      : time
        ? summariesBefore(other, news, otherTime!)
        : usualSummaries(other, news);
  }
  exactKeys ??= !isLookup(columns) && (await needsExactKeys(pairs, signal));
  const byDay = step.byDay ?? (time ? hasOnlyDays(other.column(otherTime!)) : hasDayKeys);
  const settled = { time, ...(otherTime && { otherTime }), exactKeys, byDay };
  return { ...step, ...settled, columns: named(columns, usedNames, step.table) };
}

function timePair({ time, otherTime }: Join, main: Table, other: Table) {
  if (!time) return undefined;
  const [now, then] = [main.column(time), other.column(otherTime!)];
  const isTime = (column: Column): column is NumberColumn =>
    column.type !== "text" && column.type !== "boolean";
  if (isTime(now) && isTime(then) && (now.type === "datetime") === (then.type === "datetime"))
    return { now, then };
  throw new InputError(
    `The times must be both dates or both numbers, but ${quote(time)} is ${now.type} and ${quote(otherTime!)} is ${then.type}.`,
  );
}

/** `step` is settled. */
export async function joined(step: Join, main: Table, signal?: AbortSignal) {
  const other = otherTable(step, main);
  const { on, otherOn = on, otherTime, byDay } = step;
  const columns = step.columns!.filter(isNamed);
  requireSummarisable([main.rowCount, other.rowCount], columns.length);
  for (const { of } of columns) if (of !== undefined) columnIn(other, of, quote(step.table));
  const spelling = step.exactKeys ? "exact" : isLookup(columns) ? "nearest" : "merged";
  const keys = await matchKeys(keyPairs(step, main, other), { spelling, byDay, signal });
  const { now, then } = timePair(step, main, other) ?? {};

  // A row of unknown time may be a later one.
  const codes = then ? keys.codes.map((key, row) => (isMissing(then, row) ? -1 : key)) : keys.codes;
  const order = otherTime === undefined ? undefined : other.column(otherTime);
  const { rows, starts } = await groupsOf({ codes, size: keys.size }, order, signal);
  await pause(signal);
  const times = then && (takeRows(then, rows) as NumberColumn).values;
  // A file to score may have lost the times of day that training had.
  const limits =
    now?.type === "datetime" && (byDay || hasOnlyDays(then!)) ? now.values.map(startOfDay) : now?.values;
  const lasts = new Int32Array(main.rowCount).fill(-1);
  await inPieces(main.rowCount, signal, (first, end) => {
    for (let row = first; row < end; row++) {
      const key = keys.main[row];
      if (key < 0) continue;
      const past = limits
        ? countBelow(times!, limits[row], false, starts[key], starts[key + 1])
        : starts[key + 1];
      if (past > starts[key]) lasts[row] = past - 1;
    }
  });

  const made = await summarise(other, otherOn, columns, { rows, starts, lasts, now, signal });
  await pause(signal);
  return { table: main.withColumns(made), matches: matchesOf(keys, lasts) };
}

export function matchesOf({ main, codes, size }: Matched, lasts = main): Matches {
  const among = (keys: Int32Array, others: Int32Array) => {
    const isThere = new Uint8Array(size);
    for (const key of others) if (key >= 0) isThere[key] = 1;
    return indicesWhere(keys.length, (row) => keys[row] >= 0 && isThere[keys[row]] === 1).length;
  };
  return {
    rows: main.length,
    matched: among(main, codes),
    filled: indicesWhere(lasts.length, (row) => lasts[row] >= 0).length,
    otherRows: codes.length,
    otherMatched: among(codes, main),
  };
}

/** Of the rows on either side. Complaints match few customers, but nearly every complaint matches one. */
const FEW_MATCH = 0.5;

export function joinNotices({ table, on, time, otherTime, columns }: Join, matches: Matches): Notice[] {
  const { rows, matched, filled, otherRows, otherMatched } = matches;
  const counted = time
    ? ` Only rows whose ${quote(otherTime!)} is before ${quote(time)} count.`
    : isLookup(columns)
      ? ""
      : " All of a key's rows count, whatever their time.";
  const isFew = matched < FEW_MATCH * rows;
  const isDoubtful = isFew && otherMatched < FEW_MATCH * Math.max(1, otherRows);
  const advice = isDoubtful ? ` Check that the key, ${quoteList(on)}, means the same in both tables.` : "";
  const message = matchesText(table, matches) + advice + counted;
  const notices: Notice[] = [
    { code: isFew ? "few-matches" : "joined", message, ...(isFew && matched === 0 && { serious: true }) },
  ];
  if (filled < FEW_MATCH * matched) {
    const none = `${count(matched - filled, "matched row")} got nothing, for want of an earlier row in ${quote(table)}. If ${quote(String(time))} is not when a prediction is made, choose another time, or none.`;
    notices.push({ code: "few-earlier-rows", message: none });
  }
  return notices;
}
