/** Dates as people write them, to milliseconds in UTC. NaN stands for text that is no date. */

export const DAY = 86_400_000;
export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

export const SHORT_MONTH_NAMES = MONTH_NAMES.map((name) => name.slice(0, 3));
const MONTHS = new Map(
  MONTH_NAMES.flatMap((name, index) => [name, name.slice(0, 3)].map((key) => [key.toLowerCase(), index + 1])),
).set("sept", 9);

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

const LANGUAGES = "de fr es it pt nl sv da nb fi pl cs ro hu tr ru uk el".split(" ");
const bare = (name: string) => name.toLowerCase().normalize("NFD").replace(/\P{L}/gu, "");

/** Numbers names from 1, by any start of `least` letters or more that fits only one. English comes first. */
function numbering(part: "month" | "weekday", least: number): (name: string) => number {
  const namesIn = (languages: string[]) => {
    const numbers = new Map(part === "month" ? Object.entries({ mrz: 3, mrt: 3 }) : []);
    // Beside a day, many languages decline the month.
    for (const day of [undefined, "numeric"] as const)
      for (const language of languages) {
        const format = new Intl.DateTimeFormat(language, { [part]: "long", day, timeZone: "UTC" });
        for (let number = 1; number <= (part === "month" ? 12 : 7); number++) {
          const time = part === "month" ? midnight(2001, number, 1) : midnight(2001, 1, number);
          const name = bare(format.formatToParts(time).find(({ type }) => type === part)?.value ?? "");
          for (let start = name; start.length >= least; start = start.slice(0, -1))
            numbers.set(start, (numbers.get(start) ?? number) === number ? number : NaN);
        }
      }
    return numbers;
  };
  let english: Map<string, number> | undefined, others: typeof english;
  return (name) =>
    (english ??= namesIn(["en"])).get(bare(name)) ?? (others ??= namesIn(LANGUAGES)).get(bare(name)) ?? NaN;
}
const [monthInAnyLanguage, weekdayInAnyLanguage] = [numbering("month", 3), numbering("weekday", 2)];

/** In hours ahead of UTC. A name that several zones share is taken as in RFC 2822, or else as the most populous. */
const ZONES = new Map(
  Object.entries({
    ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2 },
    ...{ EEST: 3, MSK: 3, IST: 5.5, SGT: 8, HKT: 8, JST: 9, KST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
    ...{ BRT: -3, EDT: -4, EST: -5, CDT: -5, CST: -6, MDT: -6, MST: -7, PDT: -7, PST: -8, HST: -10 },
  }),
);
const CLOCK = String.raw`(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,:](\d+))?)?(?:\s?([AP])\.?M\.?| Uhr)?`;
const ZONE = String.raw` *([A-Z]{1,4})? ?(?:([+-]\d\d?):?(\d\d)?(?: [A-Z]{3,4}| \(.+\)|\[.+\])?)?`;
/** Unix's `date` puts the year after it. */
const TIME = new RegExp(String.raw`(?<=\d.?)(?:[T:_]|,? +(?:at |- )?)${CLOCK}${ZONE}( \d{4})?$`, "i");
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T_ ](\d\d):?(\d\d):?(\d\d)?/;
const LONGEST_DATE = 100;

/** Each with what its groups hold: year, quarter, month and day, or `a` and `b` where the order is open. */
const FORMS: [groups: string, pattern: RegExp][] = [
  ["y_md", /^(\d{4})([-/]|\. ?)(\d\d?)\2(\d\d?)\.?$/],
  ["a_by", /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|(?<=\/|^\d\d.\d\d.)\d\d)$/],
  ["dmy", /^(\d\d?)(?:st|nd|rd|th|er|º)?(?: of | de |[-/. ]*)(\p{L}{3,})(?: de |[-/., ]*)(\d{4}|\d\d)$/iu],
  ["mdy", /^(\p{L}{3,})[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/iu],
  ["ymd", /^(\d{4})[-/. ]*(\p{L}{3,})(?:[-/. ]+(\d\d?)\.?)?$/u],
  ["ymd", /^(\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?$/],
  ["ym", /^(\d{4})(?:[-/]|[- ]?M)(\d\d?)$/i],
  ["my", /^(\d\d?)(?:[-/]|(?<=\d\d)\.)(\d{4})$/],
  ["my", /^(\p{L}{3,})(?:\.?[-/]| ?'|(?: de |[., ]*)(?=\d{4}))(\d{4}|\d\d)$/u],
  ["yq", /^(\d{4})[-/: ]?[QT]([1-4])$/i],
  ["qy", /^Q([1-4])(?:[-/ ]?(?=\d{4})| ?')(\d{4}|\d\d)$/i],
  ["qy", /^([1-4])Q[- ]?(\d{4}|\d\d)$/i],
];

/** What a text says of a date, before a column's habits are applied. */
export interface WrittenDate {
  /** As written, so perhaps of two digits. */
  year: string;
  month: number;
  day: number;
  /** Whether the day and the month may be the other way round. */
  isOpen: boolean;
  unit: "day" | "month" | "quarter";
  /** In milliseconds: the time on the clock, and how far that is ahead of UTC. */
  time: number;
  offset: number;
}

/** But for 03.2024. Numbers are asked about by the thousand, and the forms with letters are slow even to compile. */
const NUMBER = /^(?!\d\d\.\d{4}$)-?\d+([.,]\d+)?$/;

function writtenDay(text: string): WrittenDate | undefined {
  if (NUMBER.test(text)) return undefined;
  for (const [groups, pattern] of FORMS) {
    const parts = pattern.exec(text);
    if (!parts) continue;
    const part = (letter: string) => (groups.includes(letter) ? parts[groups.indexOf(letter) + 1] : "");
    const [year, quarter, name, day] = [part("y"), part("q"), part("m") || part("b"), part("d") || part("a")];
    const month = quarter ? 3 * Number(quarter) - 2 : Number(name) || monthInAnyLanguage(name);
    // Without a day, 1234-5 is likelier a code.
    if (!(month > 0) || (!day && !/^(1[789]|2[01]|..$)/.test(year))) continue;
    const unit = day ? "day" : quarter ? "quarter" : "month";
    return { year, month, day: Number(day || 1), isOpen: groups[0] === "a", unit, time: 0, offset: 0 };
  }
  const [, word, rest] = /^(\p{L}+)\.?,? (.*\d)$/u.exec(text) ?? [];
  const date = word ? writtenDay(rest) : undefined;
  return date?.unit === "day" && weekdayInAnyLanguage(word) > 0 ? date : undefined;
}

/** Many times share a day. */
const knownDays = new Map<string, WrittenDate | undefined>();
const MOST_KNOWN_DAYS = 20_000;

export function writtenDate(spelt: string): WrittenDate | undefined {
  if (spelt.length > LONGEST_DATE || !/\d\d/.test(spelt)) return undefined;
  const text = COMPACT.test(spelt)
    ? spelt.replace(COMPACT, "$1-$2-$3T$4:$5:$6").replace(/:(?!\d)/, "")
    : spelt;
  const parts = TIME.exec(text);
  if (!parts) return writtenDay(text);
  const [, hour, minute, second = 0, fraction = "", half, zone = "Z", ahead = "0", more = 0, year = ""] =
    parts;
  if (half && Number(hour) > 12) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === "P" ? 12 : 0) : Number(hour);
  const isDayEnd = hours === 24 && Number(minute) + Number(second) === 0;
  const clock = isDayEnd ? DAY : timeOfDay(hours, Number(minute), Number(second));
  const time = clock + Number(fraction.slice(0, 3).padEnd(3, "0"));
  const minutes = (ahead[0] === "-" ? -1 : 1) * Number(more);
  const offset = (((ZONES.get(zone.toUpperCase()) ?? NaN) + Number(ahead)) * 60 + minutes) * 60_000;
  // The space makes it a copy, which keeps no piece of a file alive.
  const day = `${text.slice(0, parts.index)}${year} `;
  if (knownDays.size > MOST_KNOWN_DAYS) knownDays.clear();
  const date = knownDays.get(day) ?? knownDays.set(day, writtenDay(day.slice(0, -1))).get(day);
  if (date?.unit !== "day" || Number.isNaN(time + offset)) return undefined;
  return {
    year: date.year,
    month: date.month,
    day: date.day,
    isOpen: date.isOpen,
    unit: "day",
    time,
    offset,
  };
}

/** A column's habits. `earliestYear` starts the hundred years that two digits stand for. */
export type DateStyle = { yearFirst?: boolean; earliestYear?: number; localTime?: boolean };
export const POSIX_EARLIEST_YEAR = 1969;

export function timeOfWritten(date: WrittenDate, dayFirst: boolean, style: DateStyle = {}): number {
  const { yearFirst, earliestYear = POSIX_EARLIEST_YEAR, localTime } = style;
  const isShort = date.year.length === 2;
  let { month, day } = date;
  let year = Number(date.year);
  if (date.isOpen && isShort && yearFirst) [year, day] = [day, year];
  else if (date.isOpen && !dayFirst) [month, day] = [day, month];
  if (isShort) year += 100 * Math.ceil((earliestYear - year) / 100);
  return midnight(year, month, day) + date.time - (localTime ? 0 : date.offset);
}

function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const units = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? tens * 10 + units : NaN;
}

/** `2018-05-30` and `2018-05-30 18:28:14`, perhaps with `.250Z`, which are nearly all dates. */
export function commonIso(text: string): number {
  if ((text.length !== 10 && text.length < 19) || text[4] !== "-" || text[7] !== "-") return NaN;
  const day = midnight(twoDigits(text, 0) * 100 + twoDigits(text, 2), twoDigits(text, 5), twoDigits(text, 8));
  if (text.length === 10) return day;
  if ((text[10] !== " " && text[10] !== "T") || text[13] !== ":" || text[16] !== ":") return NaN;
  const time = day + timeOfDay(twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17));
  if (text.length > 19 && !/^.{19}(\.\d{3,})?(Z|\+00:00)?$/.test(text)) return NaN;
  return text.length > 22 && text[19] === "." ? time + Number(text.slice(20, 23)) : time;
}

export function parseDatetime(text: string, dayFirst: boolean, style?: DateStyle): number {
  const common = commonIso(text);
  const date = Number.isNaN(common) ? writtenDate(text) : undefined;
  return date ? timeOfWritten(date, dayFirst, style) : common;
}

export const PLAIN_TIME = String.raw`((T|,? +)([01]?\d|2[0-3]):\d\d(:\d\d([.,]\d+)?)? ?([AP]M)? ?(Z|UTC|GMT|[+-]\d\d:?(\d\d)?)?)?$`;
const YEAR_FIRST = new RegExp(String.raw`^\d{4}[-/.]\d\d?[-/.]\d\d?${PLAIN_TIME}`, "i");

/** Only ISO dates and their near kin, in UTC, as SQL casts them. */
export function yearFirstDatetime(text: string): number {
  return commonIso(text) || (YEAR_FIRST.test(text) ? parseDatetime(text, false) : NaN);
}
