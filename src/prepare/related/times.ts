/** Which columns say when the rows of two tables happened. */
import { InputError } from "../../base/errors.ts";
import { foldedName, hasWord, quote } from "../../base/words.ts";
import { dateOfNumber } from "../../io/cells/date-numbers.ts";
import { missingCount, type NumberColumn } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import type { Matched } from "./keys.ts";

const namesBirth = hasWord("birth|birthdate|birthday|born|dob|built|founded|manufactured?");
/** Planned ahead, or filled in later. */
const namesEnd = hasWord(
  "expiry|expires?|expiration|due|until|to|end|ends|renewal|deadline|maturity|updated|modified|last",
);
/** When the thing in the row began. Where it is an event, that is also when it happened. */
const namesStart = hasWord(
  "sign ?up|signed|join|joined|registered|registration|enrolled|enrol+ment|since|first|start|started|" +
    "open|opened|opening|created|creation|hired?|launch|launched|released?|established|acquired|activated",
);
const namesCreation = hasWord("created|creation");
const namesMoment = hasWord("date|timestamp|ts|epoch");
const namesPeriod = (name: string) =>
  /^(t|time|step|period|day|week|month|quarter|year)$/.test(foldedName(name));

/** Of the main rows. A date that many lack is an outcome, such as a cancellation, unless the other rows go on after it. */
const LEAST_FILLED = 0.8;
/** Of the matched rows: so few are errors in the data. */
const STRAY_SHARE = 0.05;

export interface Sides {
  main: Table;
  other: Table;
  on: readonly string[];
  otherOn: readonly string[];
  keys: Matched;
  isLookup: boolean;
}

const timesOf = (table: Table, name: string) => (table.column(name) as NumberColumn).values;

/** Of the main rows that have a match with a time, the share that have an earlier one, and only later ones. */
function orderOf({ main, other, keys }: Sides, time: string, otherTime: string) {
  const firsts = new Float64Array(keys.size).fill(Infinity);
  timesOf(other, otherTime).forEach((value, row) => {
    if (keys.codes[row] >= 0 && value < firsts[keys.codes[row]]) firsts[keys.codes[row]] = value;
  });
  let [rows, earlier, later] = [0, 0, 0];
  timesOf(main, time).forEach((now, row) => {
    const lead = now - firsts[keys.main[row]];
    if (!Number.isFinite(lead)) return;
    rows++;
    if (lead > 0) earlier++;
    if (lead < 0) later++;
  });
  return { earlier: earlier / (rows || 1), later: later / (rows || 1) };
}

/** Whether more than a few of the other rows, among those of keys that have this time, come after it. */
function goesOnAfter({ main, other, keys }: Sides, time: string, otherTime: string): boolean {
  const latest = new Float64Array(keys.size).fill(-Infinity);
  timesOf(main, time).forEach((now, row) => {
    if (now > latest[keys.main[row]]) latest[keys.main[row]] = now;
  });
  const leads = timesOf(other, otherTime)
    .map((then, row) => then - latest[keys.codes[row]])
    .filter(Number.isFinite);
  return leads.filter((lead) => lead > 0).length > STRAY_SHARE * leads.length;
}

/** Whether it is of dates such as 20240131, which are read as whole numbers. */
export function hasDigitDates(table: Table, name: string): boolean {
  if (table.typeOf(name) !== "integer") return false;
  const values = timesOf(table, name).filter((value) => !Number.isNaN(value));
  return (
    values.length > 0 &&
    values.every((value) => value > 19e6 && value < 21e6 && !Number.isNaN(dateOfNumber(value)))
  );
}

/** Whether each key's rows share it, as they may a customer's first day. It then does not say when they happened. */
function isSteady({ other, keys }: Sides, name: string): boolean {
  const seen = new Float64Array(keys.size).fill(NaN);
  return timesOf(other, name).every((time, row) => {
    const key = keys.codes[row];
    if (key < 0 || Number.isNaN(time)) return true;
    if (Number.isNaN(seen[key])) seen[key] = time;
    return seen[key] === time;
  });
}

function candidates(table: Table, keys: readonly string[], facing: Table): string[] {
  const isTime = (name: string) =>
    table.typeOf(name) === "datetime" ||
    hasDigitDates(table, name) ||
    (table.typeOf(name) === "integer" && (namesMoment(name) || (namesPeriod(name) && facing.has(name))));
  return table.names.filter((name) => !keys.includes(name) && isTime(name) && !namesBirth(name));
}

/** Lower comes first, and otherwise the order stays. */
function ranked(names: string[], rankOf: (name: string) => number): string[] {
  const ranks = new Map(names.map((name) => [name, rankOf(name)]));
  return names.toSorted((a, b) => ranks.get(a)! - ranks.get(b)!);
}

function meanTime(table: Table, name: string): number {
  const sum = timesOf(table, name).reduce((sofar, time) => sofar + (time || 0), 0);
  return sum / (table.rowCount - missingCount(table.column(name)));
}

const unreadDates = (name: string, owner: string) =>
  new InputError(
    `${quote(name)} seems to hold dates but is read as numbers, so later rows cannot be told from earlier ones. Write it as dates, or set its type to datetime (read.types in the ${owner}) if it is like 20240131, or let every row count ("time": false).`,
  );

/** The pair that the step's own choices allow, or undefined where every row is to count. */
export function findTimes(sides: Sides, given: { time?: string; otherTime?: string }) {
  const { main, other, on, otherOn, isLookup } = sides;
  const isAsked = given.time !== undefined || given.otherTime !== undefined;
  // A table of holidays is about the row's own day.
  if (!isAsked && on.some((name) => main.typeOf(name) === "datetime")) return undefined;

  const filledShare = (table: Table, name: string) => 1 - missingCount(table.column(name)) / table.rowCount;
  const own = candidates(main, on, other);
  const isSparse = (name: string) => filledShare(main, name) < LEAST_FILLED;
  // Of an order's date and its delivery's, only the earlier is known when the row is new.
  const byDate = ranked(own, (name) => meanTime(main, name));
  const times = given.time
    ? [given.time]
    : ranked(
        byDate,
        (name) => Number(namesEnd(name)) * 2 + Number(namesStart(name)) + Number(isSparse(name)) * 4,
      );
  const theirs = candidates(other, otherOn, main).filter((name) => !namesEnd(name) || !isLookup || isAsked);
  const otherTimes = given.otherTime
    ? [given.otherTime]
    : ranked(
        theirs,
        (name) =>
          Number(namesEnd(name)) +
          Number(isSteady(sides, name)) * 2 +
          Number(filledShare(other, name) < LEAST_FILLED) * 4,
      );

  function isPair(time: string, otherTime: string): boolean {
    const isDate = main.typeOf(time) === "datetime";
    if (isDate !== (other.typeOf(otherTime) === "datetime")) return false;
    if (isAsked) return true;
    const areAlike =
      time === otherTime ||
      (namesMoment(time) && namesMoment(otherTime)) ||
      (hasDigitDates(main, time) && hasDigitDates(other, otherTime));
    if (!isDate && !areAlike) return false;
    if (isSparse(time) && (isLookup || !goesOnAfter(sides, time, otherTime))) return false;
    const { earlier, later } = orderOf(sides, time, otherTime);
    // A customer's sign-up is before all of their orders, and is not when they are judged.
    if (namesStart(time) && earlier <= STRAY_SHARE && !isLookup) return false;
    if (!isLookup) return true;
    // One row to a key mostly describes a thing. It is an event, such as a refund, if it can come later.
    if (namesStart(time) && !namesCreation(time)) return false;
    return later > (namesStart(otherTime) ? 1 - 2 * STRAY_SHARE : 0);
  }
  const pairs = times.flatMap((time) => otherTimes.map((otherTime) => ({ time, otherTime })));
  const found = pairs.find(({ time, otherTime }) => isPair(time, otherTime));
  if (found || isAsked || isLookup) return found;
  // To let every row count would leak the later ones.
  const isUnread = (table: Table, name: string) =>
    table.typeOf(name) === "integer" && (namesMoment(name) || hasDigitDates(table, name));
  for (const { time, otherTime } of pairs.filter((pair) => !namesStart(pair.time) && !isSparse(pair.time))) {
    if (main.typeOf(time) === "datetime" && isUnread(other, otherTime)) throw unreadDates(otherTime, "step");
    if (other.typeOf(otherTime) === "datetime" && isUnread(main, time)) throw unreadDates(time, "experiment");
  }
  return undefined;
}
