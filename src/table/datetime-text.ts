/** Dates as people write them, to milliseconds in UTC. NaN stands for text that is no date. */

export const DAY = 86_400_000;
export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

export const SHORT_MONTH_NAMES = MONTH_NAMES.map((name) => name.slice(0, 3));
const MONTHS = new Map(
  MONTH_NAMES.flatMap((name, index) => [name, name.slice(0, 3)].map((key) => [key.toLowerCase(), index + 1])),
).set("sept", 9);

const TIME = String.raw`(?:(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([AP]M)? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?)?$`;
const dated = (date: string) => new RegExp(`^${date}${TIME}`, "i");
const YEAR_FIRST = dated(String.raw`(\d{4})([-/.])(\d\d?)\2(\d\d?)`);
const YEAR_LAST = dated(String.raw`(\d\d?)([-/.])(\d\d?)\2(\d{4}|(?<=/|^\d\d\.\d\d\.)\d\d)`);
const DAY_THEN_NAME = dated(String.raw`(\d\d?)([- /])([a-z]{3,9})\2(\d{4}|\d\d)`);
const NAME_THEN_DAY = dated(String.raw`([a-z]{3,9})(\.? )(\d\d?),? (\d{4})`);

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Midnight of a day that exists, with months from 1. */
export function midnight(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month))) return NaN;
  // Years that start in March put the leap day last. Unlike Date.UTC, this leaves years under 100 alone.
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day;
  return (years * 365 + leapDays + dayOfYear - 719_469) * DAY;
}

export function timeOfDay(hour: number, minute: number, second: number): number {
  const exists = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 60;
  return exists ? ((hour * 60 + minute) * 60 + second) * 1000 : NaN;
}

export function monthOfName(name: string): number {
  return MONTHS.get(name.toLowerCase()) ?? NaN;
}

function timeOf(parts: RegExpExecArray): number {
  const [hour, minute, second = "0", fraction = "", half, zoneHours = "0", zoneMinutes = "0"] =
    parts.slice(5);
  if (hour === undefined) return 0;
  if (half && Number(hour) > 12) return NaN;
  const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === "PM" ? 12 : 0) : Number(hour);
  const zone = Number(zoneHours) * 60 + (zoneHours[0] === "-" ? -1 : 1) * Number(zoneMinutes);
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, "0"));
  return timeOfDay(hours, Number(minute), Number(second)) + milliseconds - zone * 60_000;
}

function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const units = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? tens * 10 + units : NaN;
}

/** `2018-05-30` and `2018-05-30 18:28:14`, which are nearly all dates, without a regular expression. */
function commonIso(text: string): number {
  if ((text.length !== 10 && text.length !== 19) || text[4] !== "-" || text[7] !== "-") return NaN;
  const day = midnight(twoDigits(text, 0) * 100 + twoDigits(text, 2), twoDigits(text, 5), twoDigits(text, 8));
  if (text.length === 10) return day;
  if ((text[10] !== " " && text[10] !== "T") || text[13] !== ":" || text[16] !== ":") return NaN;
  return day + timeOfDay(twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17));
}

export function yearFirstDatetime(text: string): number {
  const common = commonIso(text);
  if (!Number.isNaN(common)) return common;
  const parts = YEAR_FIRST.exec(text);
  return parts ? midnight(Number(parts[1]), Number(parts[3]), Number(parts[4])) + timeOf(parts) : NaN;
}

/** Two digits mean 1969 to 2068, as in POSIX. */
function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 69 ? 2000 : 1900);
}

export function parseDatetime(text: string, dayFirst: boolean): number {
  const iso = yearFirstDatetime(text);
  if (!Number.isNaN(iso)) return iso;
  const at = (parts: RegExpExecArray, month: number, day: string) =>
    midnight(fullYear(parts[4]), month, Number(day)) + timeOf(parts);
  let parts = YEAR_LAST.exec(text);
  if (parts) return dayFirst ? at(parts, Number(parts[3]), parts[1]) : at(parts, Number(parts[1]), parts[3]);
  if ((parts = DAY_THEN_NAME.exec(text))) return at(parts, monthOfName(parts[3]), parts[1]);
  if ((parts = NAME_THEN_DAY.exec(text))) return at(parts, monthOfName(parts[1]), parts[3]);
  return NaN;
}
