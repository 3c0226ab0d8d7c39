/** Ordinary decimals to correctly rounded doubles. */

/** These are all exact. */
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);
const MOST_POWER = 22;
/** Any whole number of this many digits is exact. */
const HEAD_DIGITS = 15;
const MOST_TAIL_DIGITS = 7;
const SPLITTER: f64 = 134217729;
/** 2⁻⁷⁵ */
const DOUBT: f64 = 2.6469779601696886e-23;

const PLUS: u32 = 43;
const MINUS: u32 = 45;
const ZERO: u32 = 48;
const PERCENT: u32 = 37;
const LETTER_E: u32 = 101;

function tenTo(power: i32): f64 {
  return load<f64>(POWERS_OF_TEN + (power << 3));
}

function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - ZERO;
}

/** What rounding took from `a * b`, exactly (Dekker's product). */
function productError(a: f64, b: f64): f64 {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * (head × shift + tail) ÷ divisor, from a rough quotient and its remainder. NaN when too near a tie to be sure.
 * The dividend is past 2^53, so the tail is under 2^-29 of it and the correction errs by under 2^-80 of the result.
 */
function longQuotient(head: f64, shift: f64, tail: f64, divisor: f64): f64 {
  const high = head * shift;
  const rough = high / divisor;
  const remainder =
    high - rough * divisor - productError(rough, divisor) + (productError(head, shift) + tail);
  const correction = remainder / divisor;
  const value = rough + (correction - rough * DOUBT);
  return value == rough + (correction + rough * DOUBT) ? value : NaN;
}

/** Of `e-05` or `E+7`. Anything else is far out of range: without its sign, 12E4 may be a code. */
function exponentIn(at: usize, end: usize): i32 {
  const sign: u32 = load<u8>(at, 1);
  const isSigned = ((<u32>load<u8>(at)) | 32) == LETTER_E && (sign == PLUS || sign == MINUS);
  if (!isSigned || end - at < 3 || end - at > 5) return 999;
  let exponent = 0;
  for (at += 2; at < end; at++) exponent = digitAt(at) > 9 ? 999 : exponent * 10 + <i32>digitAt(at);
  return sign == MINUS ? -exponent : exponent;
}

function unsigned(start: usize, end: usize, mark: u32, hasParts: bool, takesExponent: bool): f64 {
  let head: i64 = 0;
  let tail = 0;
  let digits = 0;
  let whole = -1;
  let at = start;
  for (; at < end; at++) {
    const digit = digitAt(at);
    if (digit > 9) {
      if (digit != mark - ZERO || whole >= 0) break;
      whole = digits;
    } else if (digits++ < HEAD_DIGITS) head = head * 10 + digit;
    else tail = tail * 10 + digit;
  }
  const tailDigits = max(0, digits - HEAD_DIGITS);
  if (digits == 0 || whole == digits || tailDigits > MOST_TAIL_DIGITS) return NaN;
  const all = <f64>head * tenTo(tailDigits) + <f64>tail;
  const isExact = all <= f64.MAX_SAFE_INTEGER;
  let places = whole < 0 ? 0 : digits - whole;
  if (at < end) {
    places -= exponentIn(at, end);
    if (!takesExponent || abs(places) > MOST_POWER) return NaN;
    if (places < 0) return isExact ? all * tenTo(-places) : NaN;
  } else if (whole < 0) return isExact && (digits == 1 || digitAt(start) != 0) ? all : NaN;
  else if (hasParts && places > 1 && digitAt(end - 1) == 0) return NaN;
  // With both sides exact, one division rounds correctly.
  return isExact ? all / tenTo(places) : longQuotient(<f64>head, tenTo(tailDigits), <f64>tail, tenTo(places));
}

/** V8 builds a literal vector anew at each use, so these are loaded. */
const LANES = memory.data<u8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
const WORDS = memory.data<u32>([0x30303030, 0x09090909, 0x0a010a01, (1 << 16) + 100, (1 << 16) + 10000]);

/** Reads the usual cell, of a sign and up to 15 more bytes, all at once. It writes NaN for any other, and counts those. */
function readShort(spans: usize, stride: usize, count: usize, values: usize, mark: u32, hasParts: bool): u32 {
  const lanes = v128.load(LANES);
  const zeros = v128.load32_splat(WORDS);
  const nines = v128.load32_splat(WORDS, 4);
  const by10 = v128.load32_splat(WORDS, 8);
  const by100 = v128.load32_splat(WORDS, 12);
  const by10000 = v128.load32_splat(WORDS, 16);
  const marks = i8x16.splat(<i8>(mark - ZERO));
  let left: u32 = 0;
  for (const last = values + (count << 3); values < last; values += 8, spans += stride) {
    const end = load<usize>(spans, 4);
    // Signs are random, so they are worked in without a branch.
    const minus = <u32>(load<u8>(load<usize>(spans)) == MINUS);
    const length = <u32>(end - load<usize>(spans)) - minus;
    store<f64>(values, NaN);
    left += <u32>(length != -minus);
    if (length - 1 >= <u32>HEAD_DIGITS) continue;
    // The cell ends in the last lane, after zeros.
    const bytes = v128.and(
      i8x16.sub(v128.load(end - 16), zeros),
      i8x16.gt_s(lanes, i8x16.splat(<i8>(15 - length))),
    );
    const markLane = 31 - clz(i8x16.bitmask(i8x16.eq(bytes, marks)));
    // The digits before the mark move up over it.
    const digits = i8x16.swizzle(bytes, i8x16.add(lanes, i8x16.le_s(lanes, i8x16.splat(<i8>markLane))));
    if (v128.any_true(i8x16.sub_sat_u(digits, nines)) || markLane == 15) continue;
    if (markLane < 0) {
      if ((<u32>(length > 1)) & (<u32>(digitAt(end - length) == 0))) continue;
    } else if (hasParts && digitAt(end - 1) == 0) continue;
    const fours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, by10), 8), by100);
    const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), by10000);
    const all = <i64>i32x4.extract_lane(eights, 0) * 100000000 + i32x4.extract_lane(eights, 1);
    store<u64>(values, reinterpret<u64>(<f64>all / tenTo((15 - markLane) & 15)) | ((<u64>minus) << 63));
    left--;
  }
  return left;
}

/**
 * Writes NaN for an empty cell, and for each that needs a closer look, such as the code 007; it counts the latter.
 * `unit` is up to three bytes, which may stand after the number, or before it if they are a currency. Where the
 * numbers may have parts, 1.10 needs that look too.
 */
export function readDecimals(
  spans: usize,
  stride: usize,
  count: usize,
  values: usize,
  mark: u32,
  unit: u32,
  hasParts: bool,
): u32 {
  if (!unit && readShort(spans, stride, count, values, mark, hasParts) == 0) return 0;
  const unitBytes = 4 - (clz(unit) >> 3);
  const unitMask: u32 = (1 << (unitBytes << 3)) - 1;
  let left: u32 = 0;
  for (const last = values + (count << 3); values < last; values += 8, spans += stride) {
    if (!unit && !isNaN(load<f64>(values))) continue;
    let start = load<usize>(spans);
    let end = load<usize>(spans, 4);
    const isFilled = end > start;
    const minus = <u32>(load<u8>(start) == MINUS);
    start += minus;
    if (unit && end > start + unitBytes) {
      if ((load<u32>(end - unitBytes) & unitMask) == unit) end -= unitBytes;
      else if (unit == PERCENT) end = start;
      else if ((load<u32>(start) & unitMask) == unit) start += unitBytes;
    } else if (unit == PERCENT) end = start;
    const value = inline.always(unsigned(start, end, mark, hasParts, !unit));
    const isLeft = isNaN(value);
    left += (<u32>isLeft) & (<u32>isFilled);
    store<u64>(values, reinterpret<u64>(value) | ((<u64>(minus & (<u32>!isLeft))) << 63));
  }
  return left;
}
