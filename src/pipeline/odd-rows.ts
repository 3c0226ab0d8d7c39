/** Scored rows that are unlike the training rows. Their notices keep counts, so that a file's batches can be summed. */
import { spelt } from "../base/digits.ts";
import { indicesWhere } from "../base/arrays.ts";
import type { Notice } from "../base/notice.ts";
import { count, quote, quoteList } from "../base/words.ts";
import type { CategoryFeature, Feature } from "../features/feature.ts";
import { levelLookup } from "../features/levels.ts";
import { exposureOf, type Pipeline, type Range } from "./pipeline.ts";

export abstract class OddRows implements Notice {
  abstract readonly code: string;
  abstract readonly message: string;
  readonly #rows: Int32Array;
  readonly #rowCount: number;

  constructor(
    readonly column: string,
    rows: Int32Array,
    rowCount: number,
  ) {
    this.#rows = rows;
    this.#rowCount = rowCount;
  }

  /** Those of one batch; a sum has none. */
  get rows(): Int32Array {
    return this.#rows;
  }

  get rowCount(): number {
    return this.#rowCount;
  }

  abstract plus(later: this): OddRows;
}

export const NO_ROWS = new Int32Array(0);

/** A stream of identifiers would otherwise be remembered whole. */
const MOST_REMEMBERED = 10_000;
const NAMED_LEVELS = 5;

class UnseenLevels extends OddRows {
  readonly code = "unseen-level";
  readonly message: string;
  readonly #levels: readonly string[];
  readonly #treatment: string;

  constructor(
    column: string,
    levels: readonly string[],
    treatment: string,
    rows: Int32Array,
    rowCount = rows.length,
  ) {
    super(column, rows, rowCount);
    this.#treatment = treatment;
    this.#levels = levels.slice(0, MOST_REMEMBERED);
    const listed =
      levels.length < MOST_REMEMBERED
        ? quoteList(levels, NAMED_LEVELS)
        : `${levels.slice(0, NAMED_LEVELS).map(quote).join(", ")} and thousands more`;
    this.message = `${quote(column)} has an unseen level in ${count(rowCount, "row")} (${listed}), ${treatment}.`;
  }

  plus(later: this): OddRows {
    const levels = new Set([...this.#levels, ...later.#levels]);
    return new UnseenLevels(
      this.column,
      [...levels],
      this.#treatment,
      NO_ROWS,
      this.rowCount + later.rowCount,
    );
  }
}

export function unseenNotices(
  feature: CategoryFeature,
  known: readonly string[],
  treatment = "scored as if it were missing",
): OddRows[] {
  const { codes, levels, name } = feature;
  const lookup = levelLookup(feature, known);
  const rows = indicesWhere(codes.length, (row) => codes[row] >= 0 && lookup[codes[row]] < 0);
  if (rows.length === 0) return [];
  const unseen = [...new Set(rows.map((row) => codes[row]))]
    .sort((a, b) => a - b)
    .map((code) => levels[code]);
  return [new UnseenLevels(name, unseen, treatment, rows)];
}

class OddExposures extends OddRows {
  readonly code = "odd-exposure";
  readonly message: string;

  constructor(column: string, rows: Int32Array, rowCount = rows.length) {
    super(column, rows, rowCount);
    this.message = `The exposure ${quote(column)} is missing or negative in ${count(rowCount, "row")}. A missing one is scored as the average in training, and a negative one as 0.`;
  }

  plus(later: this): OddRows {
    return new OddExposures(this.column, NO_ROWS, this.rowCount + later.rowCount);
  }
}

export function exposureNotices(columns: readonly Feature[], pipeline: Pipeline): OddRows[] {
  const column = columns[exposureOf(pipeline)?.input ?? -1];
  if (column?.kind !== "number") return [];
  const rows = indicesWhere(column.values.length, (row) => !(column.values[row] >= 0));
  return rows.length > 0 ? [new OddExposures(column.name, rows)] : [];
}

const distanceFrom = ({ min, max }: Range, value: number) => Math.max(min - value, value - max);

interface Excess {
  range: Range;
  isTime?: boolean;
  furthest: number;
}

/** Far further out than a rare value or the next year would be. */
function suggestsOtherUnits({ range, furthest, isTime }: Excess): boolean {
  const isTiny = Math.abs(furthest) < range.min / 5;
  return !isTime && (isTiny || distanceFrom(range, furthest) > 3 * (range.max - range.min));
}

export class OutOfRange extends OddRows {
  readonly code = "out-of-range";
  readonly message: string;
  readonly #excess: Excess;

  constructor(excess: Excess, rows: Int32Array, rowCount = rows.length) {
    super(excess.range.name, rows, rowCount);
    this.#excess = excess;
    const { range, furthest, isTime } = excess;
    const [min, max, far] = [range.min, range.max, furthest].map((value) => spelt(value, isTime));
    const advice = this.mayHaveOtherUnits
      ? "Check its units: such predictions are guesses."
      : "Such predictions are guesses.";
    this.message = `${quote(range.name)} is far outside its training range (${min} to ${max}) in ${count(rowCount, "row")}, as far as ${far}. ${advice}`;
  }

  get mayHaveOtherUnits(): boolean {
    return suggestsOtherUnits(this.#excess);
  }

  plus(later: this): OddRows {
    const [own, other] = [this.#excess, later.#excess];
    const isFurther = distanceFrom(own.range, other.furthest) > distanceFrom(own.range, own.furthest);
    return new OutOfRange(isFurther ? other : own, NO_ROWS, this.rowCount + later.rowCount);
  }
}

/** How far past an end of the range is far, as a share of its width. */
const FAR = 0.5;

/** In widths of its range. A feature that counts time is bound to rise, and only other units take it further. */
const CLOCK_REACH = 20;

function hasFar(values: Float64Array, { min, max }: Range, far: number): boolean {
  for (let row = 0; row < values.length; row++)
    if (min - values[row] > far || values[row] - max > far) return true;
  return false;
}

/** New entities may have any number. */
export function rangeNotices(
  features: readonly Feature[],
  { ranges = [], provenance }: Pick<Pipeline, "ranges" | "provenance">,
): OddRows[] {
  const clocks = new Set(provenance?.horizon?.clocks);
  const rangeOf = new Map(ranges.map((range) => [range.name, range]));
  return features.flatMap((feature) => {
    const range = rangeOf.get(feature.name);
    if (!range || feature.kind !== "number" || feature.name === provenance?.newOf) return [];
    const { values, isTime } = feature;
    const reach = clocks.has(feature.name)
      ? { ...range, max: range.max + CLOCK_REACH * (range.max - range.min) }
      : range;
    const distance = (row: number) => distanceFrom(reach, values[row]);
    const far = FAR * (range.max - range.min);
    if (!hasFar(values, reach, far)) return [];
    const rows = indicesWhere(values.length, (row) => distance(row) > far);
    const furthest = values[rows.reduce((a, b) => (distance(b) > distance(a) ? b : a))];
    return new OutOfRange({ range, isTime, furthest }, rows);
  });
}

/** Undefined where `rows` have no number. */
export function rangeIn(values: Float64Array, rows: Int32Array): Omit<Range, "name"> | undefined {
  let [min, max] = [Infinity, -Infinity];
  for (let at = 0; at < rows.length; at++) {
    const value = values[rows[at]];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  // JSON has no −0.
  return min <= max ? { min: min + 0, max: max + 0 } : undefined;
}

export function rangesOf(features: readonly Feature[], rows: Int32Array): Range[] {
  return features.flatMap((feature) => {
    const range = feature.kind === "number" && rangeIn(feature.values, rows);
    return range ? { name: feature.name, ...range } : [];
  });
}

export const subjectOf = ({ code, column }: Notice) => JSON.stringify([code, column]);

/** The notices of a file's batches so far, with those of one more. Any other notice is given once. */
export function sumNotices(earlier: readonly Notice[], later: readonly Notice[]): Notice[] {
  const sums = new Map(earlier.map((notice) => [subjectOf(notice), notice]));
  for (const notice of later) {
    const sum = sums.get(subjectOf(notice));
    const canAdd = sum instanceof OddRows && notice instanceof OddRows;
    sums.set(subjectOf(notice), canAdd ? sum.plus(notice) : (sum ?? notice));
  }
  return [...sums.values()];
}
