/**
 * Finds totals and subtotals by their values. Evidence is in bits: a match of n binary digits has about one chance
 * in 2ⁿ of being luck. A label only adds to it, so it may be in any language, or absent.
 */
import { memoised } from "../../base/memoise.ts";
import { isMissing, type Column, type TextColumn } from "../../table/column.ts";
import { valuesByLevel } from "../../table/levels.ts";
import { isMissingSpelling } from "../cells/missing.ts";
import { dressedNumber, otherMark } from "../cells/numbers.ts";
import type { DecimalMark } from "../reading.ts";

const SUM_WORD =
  /total|totaal|\bsum(m?a)?\b|summe|\bsom(me|a)\b|gesamt|razem|celkem|toplam|итог|всего|[合小総总][計计]|[합소]계/i;

const BITS = { sumWord: 12, oddShape: 4, disagreement: -3, perDoubling: 4 };
/** For a row at the end, for a labelled one anywhere, and for each of a run of subtotals that covers the table. */
const ENOUGH = { atEnd: 12, labelled: 20, inRun: 7 };
/** How far a sum may be off through rounding, and as estimated from a sample. */
const TOLERANCE = { rounding: 0.01, sampling: 0.5 };
/** A mean or a count may follow the total. */
const END_ROWS = 4;
const NESTED_LEVELS = 4;
/** After this many numbers without a subtotal, only the last rows are tried, which is far quicker. */
const MOST_GROUP_CELLS = 100_000;
const JUDGED_LEVELS = 50;

interface Sheet {
  rowCount: number;
  columns: readonly Column[];
  amounts: Float64Array[];
  /** How many of the file's rows each of these stands for. */
  scale: number;
}

/** For each amount, over the rows of data so far. `parts` counts the values that are not 0. */
interface Running {
  sums: Float64Array;
  parts: Float64Array;
}

type Threshold = (isAtEnd: boolean, isLabelled: boolean) => number;

function amountsInText(column: TextColumn, likely: DecimalMark): Float64Array[] {
  const read = (levels: readonly string[], mark: DecimalMark) =>
    levels.map((level) => dressedNumber(level.trim(), mark));
  const judged = column.levels.slice(0, JUDGED_LEVELS).filter((level) => !isMissingSpelling(level.trim()));
  const [own, other] = [likely, otherMark(likely)].map(
    (mark) => read(judged, mark).filter(Number.isFinite).length,
  );
  if (Math.max(own, other) <= judged.length / 2) return [];
  return [valuesByLevel(column, read(column.levels, own >= other ? likely : otherMark(likely)))];
}

function shapeOf(column: Column, row: number): "blank" | "value" | "word" {
  if (isMissing(column, row)) return "blank";
  if (column.type !== "text") return "value";
  const cell = column.levels[column.codes[row]].trim();
  return cell === "" || isMissingSpelling(cell) ? "blank" : /\d/.test(cell) ? "value" : "word";
}

/** What a row's looks say, and how many parts a sum must then have: 1, 2, 3 is no sum unless it looks like one. */
function looksOf({ columns }: Sheet, row: number, dataRow: number) {
  const isLabel = (column: Column) =>
    column.type === "text" && SUM_WORD.test(column.levels[column.codes[row]] ?? "");
  if (columns.some(isLabel)) return { bits: BITS.sumWord, leastParts: 1 };
  const isOdd = columns.some((column) => shapeOf(column, row) !== shapeOf(column, dataRow));
  return isOdd ? { bits: BITS.oddShape, leastParts: 2 } : { bits: 0, leastParts: 3 };
}

/** The binary digits that a value shares with a sum, but for trailing zeros and those of a repeat of the `largest` part. */
function sharedBits(value: number, sum: number, largest: number): number {
  const [digits, exponent] = Math.abs(value).toExponential().replace(".", "").split("e");
  const lastDigit = 10 ** (Number(exponent) - digits.length + 1);
  const span = Math.min(Math.abs(value), Math.abs(Math.abs(value) - largest));
  return Math.max(0, Math.log2(span / Math.max(lastDigit, Math.abs(value - sum))));
}

function totalsOf(values: Float64Array, first: number, end: number) {
  let [sum, partCount, most] = [0, 0, 0];
  for (let row = first; row < end; row++) {
    const size = Math.abs(values[row]);
    if (!(size < Infinity)) continue;
    sum += values[row];
    partCount += Number(size > 0);
    if (size > most) most = size;
  }
  return { sum, partCount, most };
}

/** Every search of a long table skips its middle. */
const totalsOfMiddle = memoised(totalsOf);

/** The rows that sum those before them in one direction, each since the last sum of its level. */
function sumsAlong(sheet: Sheet, direction: 1 | -1, enough: Threshold) {
  const { rowCount, amounts, scale } = sheet;
  const width = amounts.length;
  const tolerance = scale === 1 ? TOLERANCE.rounding : TOLERANCE.sampling;
  const isNear = (value: number, sum: number) =>
    value !== 0 &&
    Math.abs(value - sum) <= Math.max(tolerance * Math.abs(value), Number.isInteger(value) ? 0.5 : 0);
  const [sums, parts, largest] = [0, 0, 0].map(() => new Float64Array(width));
  const snapshot = (): Running => ({ sums: sums.slice(), parts: parts.slice() });
  const starts = new Array<Running>(NESTED_LEVELS).fill(snapshot());
  const rowAt = (step: number) => (direction === 1 ? step : rowCount - 1 - step);
  let end = rowCount;
  while (end > 0 && !hasAmount(sheet, rowAt(end - 1))) end--;
  let dataRow = -1;

  function isProven(row: number, start: Running, isAtEnd: boolean): boolean {
    const { bits, leastParts } = looksOf(sheet, row, dataRow);
    let [total, agreeing] = [bits, 0];
    for (let at = 0; at < width; at++) {
      const value = amounts[at][row];
      const sum = (sums[at] - start.sums[at]) * scale;
      // In 1, 2, 4, 8… each is nearly the sum of those before it.
      const doubles = bits === 0 && Math.abs(value) === 2 * largest[at];
      if (!isNear(value, sum)) total += Number.isNaN(value) || value === sum ? 0 : BITS.disagreement;
      else if (parts[at] - start.parts[at] >= leastParts && !doubles) {
        const doublings = Math.max(0, Math.log2(Math.abs(value) / largest[at]) - 1);
        total += sharedBits(value, sum, largest[at]) + BITS.perDoubling * doublings;
        agreeing++;
      }
    }
    return agreeing > 0 && total >= enough(isAtEnd, bits === BITS.sumWord);
  }

  function isSum(row: number, start: Running, isAtEnd: boolean): boolean {
    for (let at = 0; at < width; at++) {
      if (isNear(amounts[at][row], (sums[at] - start.sums[at]) * scale))
        return dataRow >= 0 && isProven(row, start, isAtEnd);
    }
    return false;
  }

  function addData(from: number, to: number): void {
    dataRow = rowAt(to - 1);
    const [first, end] = direction === 1 ? [from, to] : [dataRow, rowAt(from) + 1];
    const low = Math.ceil(MOST_GROUP_CELLS / width) + 2 * END_ROWS;
    const high = rowCount - low;
    const hasMiddle = first <= low && low < high && high <= end;
    for (let at = 0; at < width; at++) {
      const values = amounts[at];
      const stretches = hasMiddle
        ? [totalsOf(values, first, low), totalsOfMiddle(values, low, high), totalsOf(values, high, end)]
        : [totalsOf(values, first, end)];
      for (const { sum, partCount, most } of stretches) {
        sums[at] += sum;
        parts[at] += partCount;
        largest[at] = Math.max(largest[at], most);
      }
    }
  }

  const rows: number[] = [];
  let endsTable = false;
  for (let step = 0, groupStart = 0; step < end;) {
    const [row, isAtEnd] = [rowAt(step), step >= end - END_ROWS];
    const levels = isAtEnd || step === groupStart ? NESTED_LEVELS : 1;
    let level = 0;
    while (level < levels && !isSum(row, starts[level], isAtEnd)) level++;
    // A sum of the whole column counts each row again in its subtotal.
    const twice = isAtEnd && rows.length > 0 && { ...starts.at(-1)!, sums: sums.map((sum) => -sum) };
    if (level < levels || (twice && isSum(row, twice, isAtEnd))) {
      rows.push(row);
      starts.fill(snapshot(), 0, level + 1);
      [endsTable, groupStart] = [isAtEnd, ++step];
    } else {
      const isPastGroups = (step - groupStart) * width > MOST_GROUP_CELLS;
      const next = Math.max(step + 1, isPastGroups ? end - END_ROWS : 0);
      addData(step, next);
      step = next;
    }
  }
  return { rows, endsTable };
}

const hasAmount = ({ amounts }: Sheet, row: number) => amounts.some((values) => !Number.isNaN(values[row]));

function sumsOf(sheet: Sheet, direction: 1 | -1): number[] {
  if (sheet.scale > 1)
    return sumsAlong(sheet, direction, (isAtEnd) => (isAtEnd ? ENOUGH.atEnd : Infinity)).rows;
  const { rows, endsTable } = sumsAlong(sheet, direction, () => ENOUGH.inRun);
  if (rows.length === 0 || (rows.length > 1 && endsTable)) return rows;
  return sumsAlong(sheet, direction, (isAtEnd, isLabelled) =>
    isAtEnd ? ENOUGH.atEnd : isLabelled ? ENOUGH.labelled : Infinity,
  ).rows;
}

/** Gives places from 0, in order. `columns` hold numbers, dates, or cells as they are spelt. They may be a sample of `fileRows` rows. */
export function findSumRows(
  columns: readonly Column[],
  rowCount: number,
  fileRows: number,
  decimal: DecimalMark,
): number[] {
  const amounts = columns.flatMap((column) =>
    column.type === "text" ? amountsInText(column, decimal) : column.type === "number" ? [column.values] : [],
  );
  const sheet = { rowCount, columns, amounts, scale: fileRows / rowCount };
  const [below, above] = [sumsOf(sheet, 1), sumsOf(sheet, -1).reverse()];
  return above.length > below.length ? above : below;
}
