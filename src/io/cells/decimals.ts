/** The reader's hot loop: ordinary decimals to correctly rounded doubles, with no allocation. */
import type { DecimalMark } from "../reading.ts";

/** These are all exact. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Below this, a whole number can take another digit and stay exact. */
const ROOM_FOR_A_DIGIT = 9e14;
const MOST_TAIL_DIGITS = 7;
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `a * b`, exactly (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** (head × shift + tail) ÷ divisor, from a rough quotient and its remainder. NaN when too near a tie to be sure. */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const high = head * shift;
  const rough = high / divisor;
  const remainder =
    high - rough * divisor - productError(rough, divisor) + (productError(head, shift) + tail);
  const correction = remainder / divisor;
  const doubt = rough * 2 ** -80;
  const value = rough + (correction - doubt);
  return value === rough + (correction + doubt) ? value : NaN;
}

/**
 * Writes NaN for every cell that needs a closer look (an empty one, an exponent, a code such as 007), and counts those.
 * A `unit` may stand after the number, or before it if it is a currency.
 */
export function readDecimals(
  rows: readonly string[][],
  position: number,
  mark: DecimalMark,
  values: Float64Array,
  unit = "",
): number {
  const markCode = mark.charCodeAt(0);
  const suffix = unit.length === 1 ? unit.charCodeAt(0) : -1;
  const prefix = unit === "%" ? -1 : suffix;
  let left = 0;
  for (let row = 0; row < rows.length; row++) {
    const text = rows[row][position];
    let { length } = text;
    const first = length > 0 ? text.charCodeAt(0) : 0;
    const start = first === 45 || first === prefix ? 1 : 0;
    if (suffix >= 0 && first !== prefix && length > 0 && text.charCodeAt(length - 1) === suffix) length--;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let markAt = -1;
    let at = start;
    for (; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code < 48 || code > 57) {
        if (code !== markCode || markAt >= 0) break;
        markAt = at;
      } else if (head < ROOM_FOR_A_DIGIT) head = head * 10 + (code - 48);
      else {
        tail = tail * 10 + (code - 48);
        tailDigits++;
      }
    }
    const places = length - 1 - markAt;
    let value = NaN;
    const isPlain = at === length && length > start;
    if (isPlain && markAt < 0) {
      if (tailDigits === 0 && (length - start === 1 || text.charCodeAt(start) !== 48)) value = head;
    } else if (isPlain && places > 0 && places < POWERS_OF_TEN.length && tailDigits <= MOST_TAIL_DIGITS) {
      // With both sides exact, one division rounds correctly.
      if (tailDigits === 0) value = head / POWERS_OF_TEN[places];
      else value = longQuotient(head, POWERS_OF_TEN[tailDigits], tail, POWERS_OF_TEN[places]);
    }
    if (Number.isNaN(value)) left++;
    values[row] = first === 45 ? -value : value;
  }
  return left;
}
