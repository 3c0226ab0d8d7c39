/** Dates that were saved as numbers: a spreadsheet's count of days, or the digits 20240325. */
import type { Notice } from "../../base/notice.ts";
import { quote } from "../../base/words.ts";
import { datetimeText, type Column } from "../../table/column.ts";
import { DAY, midnight } from "../../table/datetime-text.ts";
import { readingRemedy, whereToSet } from "../option-hint.ts";

/** Excel counts a 29 February 1900 that never was, as day 60. */
const FALSE_LEAP_DAY = 60;
const SERIAL_OF_1970 = 25_569;
const SERIAL_OF_10000 = 2_958_466;
/** 1950 to 2080: other numbers are unlikely to be meant as dates. */
const LIKELY_TIMES = [midnight(1950, 1, 1), midnight(2080, 1, 1)];
const DATE_NAME = /date(?![a-z])|datetime|datum|fecha|timestamp|(?<![a-z])(day|dt|dob)$/i;

/** NaN for a number that is no date. A fraction of a day is rounded to the second, as it seldom has the digits for more. */
export function dateOfNumber(value: number): number {
  if (Number.isInteger(value) && value >= 1e7 && value < 1e8) {
    return midnight(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100);
  }
  if (!(value >= 1 && value < SERIAL_OF_10000) || Math.floor(value) === FALSE_LEAP_DAY) return NaN;
  const days = value - SERIAL_OF_1970 + (value < FALSE_LEAP_DAY ? 1 : 0);
  return Math.round((days * DAY) / 1000) * 1000;
}

export function dateNumberText(value: number): string {
  return datetimeText(dateOfNumber(value)).replace("T00:00:00", "");
}

/** Points out a column of numbers that is named like a date, and whose every value would be a likely one. */
export function dateNumberNotices(name: string, column: Column): Notice[] {
  if (column.type !== "integer" && column.type !== "number") return [];
  if (!DATE_NAME.test(name.replace(/([a-z])([A-Z])/g, "$1 $2"))) return [];
  const isLikely = (time: number) => time >= LIKELY_TIMES[0] && time < LIKELY_TIMES[1];
  if (!column.values.every((value) => Number.isNaN(value) || isLikely(dateOfNumber(value)))) return [];
  const first = column.values.find((value) => !Number.isNaN(value));
  if (first === undefined) return [];
  return [
    {
      code: "dates-as-numbers",
      column: name,
      message: `The numbers of ${quote(name)} may be dates: ${first} would be ${dateNumberText(first)}. If so, set its type to datetime ${whereToSet("types")}.`,
      remedies: [readingRemedy("Read as dates", { types: { [name]: "datetime" } })],
    },
  ];
}
