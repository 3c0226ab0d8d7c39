/** Spark's datetime patterns, such as `dd/MM/yyyy HH:mm`, for writing and for reading. */
import { quote } from "../../base/words.ts";
import { DAY, midnight, MONTH_NAMES, monthOfName, timeOfDay } from "../../table/datetime-text.ts";
import { Misuse } from "../error.ts";
import * as calendar from "./calendar.ts";
import { compiledOnce } from "./define.ts";
import { literally } from "./patterns.ts";

const DAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

const START = {
  year: 1970,
  month: 1,
  day: 1,
  dayOfYear: NaN,
  hour: 0,
  afternoon: 0,
  minute: 0,
  second: 0,
  extra: 0,
};
type Fields = typeof START;

interface Piece {
  write(time: number): string;
  /** A regular expression with no group; absent when the piece cannot be read. */
  matches?: string;
  read?(text: string, fields: Fields): void;
}

function digits(
  width: number,
  of: (time: number) => number,
  read?: (value: number, fields: Fields) => void,
  most = 2,
): Piece {
  return {
    write: (time) => String(of(time)).padStart(width, "0"),
    matches: read && `\\d{${width},${Math.max(width, most)}}`,
    read: (text, fields) => read?.(Number(text), fields),
  };
}

const into = (field: keyof Fields) => (value: number, fields: Fields) => (fields[field] = value);

function names(width: number, all: string[], indexOf: (time: number) => number): Piece {
  const shown = width < 4 ? all.map((name) => name.slice(0, 3)) : all;
  return { write: (time) => shown[indexOf(time)], matches: shown.join("|") };
}

/** Hours that run from `first` for `span` hours. */
function hours(width: number, first: number, span: number): Piece {
  return digits(
    width,
    (time) => calendar.hour(time) % span || first * span,
    (value, fields) => (fields.hour = value >= first && value < first + span ? value % span : NaN),
  );
}

function zone(utc: string): Piece {
  return {
    write: () => utc,
    matches: "Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?",
    read(text, fields) {
      const [, sign, hour = 0, minute = 0] = /([+-])(\d\d):?(\d\d)?/.exec(text) ?? [];
      fields.extra += (sign === "-" ? 1 : -1) * timeOfDay(Number(hour), Number(minute), 0);
    },
  };
}

function monthPiece(width: number): Piece {
  if (width < 3) return digits(width, calendar.month, into("month"));
  const piece = names(width, MONTH_NAMES, (time) => calendar.month(time) - 1);
  return { ...piece, read: (text, fields) => (fields.month = monthOfName(text)) };
}

function quarterPiece(width: number): Piece {
  if (width < 3) return digits(width, calendar.quarter);
  const long = ["1st", "2nd", "3rd", "4th"].map((ordinal) => `${ordinal} quarter`);
  return { write: (time) => (width === 3 ? `Q${calendar.quarter(time)}` : long[calendar.quarter(time) - 1]) };
}

/** Each letter's longest run, and its piece. */
const LETTERS: Record<string, [most: number, piece: (width: number) => Piece]> = {
  y: [
    6,
    (width) =>
      width === 2
        ? digits(
            2,
            (time) => calendar.year(time) % 100,
            (value, fields) => (fields.year = 2000 + value),
          )
        : digits(width, calendar.year, into("year"), 4),
  ],
  Q: [4, quarterPiece],
  q: [4, quarterPiece],
  M: [4, monthPiece],
  L: [4, monthPiece],
  d: [2, (width) => digits(width, calendar.day, into("day"))],
  D: [3, (width) => digits(width, calendar.dayOfYear, into("dayOfYear"), 3)],
  E: [4, (width) => ({ write: names(width, DAY_NAMES, calendar.weekday).write })],
  H: [2, (width) => hours(width, 0, 24)],
  k: [2, (width) => hours(width, 1, 24)],
  K: [2, (width) => hours(width, 0, 12)],
  h: [2, (width) => hours(width, 1, 12)],
  m: [2, (width) => digits(width, calendar.minute, into("minute"))],
  s: [2, (width) => digits(width, calendar.second, into("second"))],
  S: [
    9,
    (width) => ({
      write: (time) => String(calendar.millisecond(time)).padStart(3, "0").padEnd(width, "0").slice(0, width),
      matches: `\\d{1,${width}}`,
      read: (text, fields) => (fields.extra += Number(text.padEnd(3, "0").slice(0, 3))),
    }),
  ],
  a: [
    1,
    () => ({
      write: (time) => (calendar.hour(time) < 12 ? "AM" : "PM"),
      matches: "AM|PM",
      read: (text, fields) => (fields.afternoon = Number(text.toUpperCase() === "PM")),
    }),
  ],
  X: [3, () => zone("Z")],
  Z: [3, () => zone("+0000")],
  z: [3, () => zone("UTC")],
};

function pieceOf(spelt: string): Piece {
  if (/^[a-z[\]]/i.test(spelt) || spelt === "'") {
    const [most, piece] = LETTERS[spelt[0]] ?? [0];
    if (spelt.length <= most) return piece(spelt.length);
    const advice = spelt[0] === "Y" ? "The year is yyyy." : "A pattern looks like 'yyyy-MM-dd HH:mm:ss'.";
    throw new Misuse(`${quote(spelt)} has no meaning in a date pattern. ${advice}`, 1);
  }
  const text = spelt[0] === "'" ? spelt.slice(1, -1).replaceAll("''", "'") || "'" : spelt;
  return { write: () => text, matches: literally(text) };
}

const piecesOf = compiledOnce((pattern) =>
  (pattern.match(/([a-zA-Z])\1*|'(?:[^']|'')*'|[^]/gu) ?? []).map(pieceOf),
);

const readerOf = compiledOnce((pattern) => {
  const pieces = piecesOf(pattern);
  if (pieces.some((piece) => piece.matches === undefined)) {
    throw new Misuse("Weekdays and quarters can be written with a pattern, but not read.", 1);
  }
  return { pieces, regex: new RegExp(`^${pieces.map((piece) => `(${piece.matches})`).join("")}$`, "iu") };
});

export function formatTime(time: number, pattern: string): string {
  return piecesOf(pattern).reduce((text, piece) => text + piece.write(time), "");
}

/** NaN when the text does not fit. */
export function parseTime(text: string, pattern: string): number {
  const { pieces, regex } = readerOf(pattern);
  const match = regex.exec(text);
  if (!match) return NaN;
  const fields = { ...START };
  pieces.forEach((piece, index) => piece.read?.(match[index + 1], fields));
  const { year, month, day, dayOfYear, hour, afternoon, minute, second, extra } = fields;
  const date = Number.isNaN(dayOfYear)
    ? midnight(year, month, day)
    : midnight(year, 1, 1) + (dayOfYear - 1) * DAY;
  if (calendar.year(date) !== year) return NaN;
  return date + timeOfDay(afternoon && hour < 12 ? hour + 12 : hour, minute, second) + extra;
}
