import type { TextColumn } from "../table/column.ts";
import { valuesByLevel } from "../table/levels.ts";
import { coerce, familyOf } from "./convert.ts";
import { Misuse } from "./error.ts";
import { booleans, rowMask, TYPE_WORDS, zipNumbers, type Numeric, type Value } from "./value.ts";

/** By code point, as Spark orders UTF-8; JavaScript's `<` would put emoji before some letters. */
function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** Numbers that compare as the texts do; only their equality has a meaning unless `ordered`. */
function ranks(a: TextColumn, b: TextColumn, ordered: boolean): [Float64Array, Float64Array] {
  if (b.codes.length === 1 && b.codes[0] >= 0) {
    const other = b.levels[b.codes[0]];
    const sides = a.levels.map((level) => (ordered ? byCodePoint(level, other) : Number(level !== other)));
    return [valuesByLevel(a, sides), Float64Array.of(0)];
  }
  const all = [...new Set([...a.levels, ...b.levels])];
  const rankOf = new Map((ordered ? all.sort(byCodePoint) : all).map((level, rank) => [level, rank]));
  const ranked = (text: TextColumn) =>
    valuesByLevel(
      text,
      text.levels.map((level) => rankOf.get(level)!),
    );
  return [ranked(a), ranked(b)];
}

/** `places` are the two arguments' positions, for errors. */
export function comparable(
  a: Value,
  b: Value,
  ordered: boolean,
  places = [0, 1],
): [Float64Array, Float64Array] {
  const missing = Float64Array.of(NaN);
  if (a.untyped || b.untyped) {
    const presence = (value: Value) => (value.type === "text" ? ranks(value, value, false)[0] : value.values);
    return a.untyped ? [missing, presence(b)] : [presence(a), missing];
  }
  if (a.type === "text") {
    return b.type === "text" ? ranks(a, b, ordered) : [coerce(a, familyOf(b), places[0]).values, b.values];
  }
  if (b.type === "text") return [a.values, coerce(b, familyOf(a), places[1]).values];
  const isTime = (value: Numeric) => value.type === "datetime";
  if (isTime(a) !== isTime(b) || (ordered && familyOf(a) !== familyOf(b))) {
    throw new Misuse(`Cannot compare ${TYPE_WORDS[a.type]} with ${TYPE_WORDS[b.type]}.`, places[1]);
  }
  return [a.values, b.values];
}

const TESTS = {
  "=": (a: number, b: number) => Number(a === b),
  "!=": (a: number, b: number) => Number(a !== b),
  "<": (a: number, b: number) => Number(a < b),
  "<=": (a: number, b: number) => Number(a <= b),
  ">": (a: number, b: number) => Number(a > b),
  ">=": (a: number, b: number) => Number(a >= b),
};
export type Comparison = keyof typeof TESTS;
export const COMPARISONS = Object.keys(TESTS) as Comparison[];

export function compare(test: Comparison, a: Value, b: Value, places?: number[]): Numeric {
  return booleans(zipNumbers(...comparable(a, b, test !== "=" && test !== "!=", places), TESTS[test]));
}

/** As `zipNumbers`, but `zip` sees missing values too. */
function zipAll(a: Float64Array, b: Float64Array, zip: (a: number, b: number) => number): Numeric {
  const zipped = new Float64Array(a.length === 1 ? b.length : a.length);
  const [maskA, maskB] = [rowMask(a), rowMask(b)];
  for (let row = 0; row < zipped.length; row++) zipped[row] = zip(a[row & maskA], b[row & maskB]);
  return booleans(zipped);
}

export function same(a: Value, b: Value): Numeric {
  return zipAll(...comparable(a, b, false), (x, y) =>
    Number(x === y || (Number.isNaN(x) && Number.isNaN(y))),
  );
}

// NaN carries "unknown" through the arithmetic of these two.
export function and(a: Numeric, b: Numeric): Numeric {
  return zipAll(a.values, b.values, (x, y) => (x === 0 || y === 0 ? 0 : x * y));
}

export function or(a: Numeric, b: Numeric): Numeric {
  return zipAll(a.values, b.values, (x, y) => (x === 1 || y === 1 ? 1 : x + y));
}
