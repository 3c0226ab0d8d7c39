/** `2018-05-30` and `2018-05-30 18:28:14`, perhaps with `.250` and `Z`, as `commonIso` reads them. */

/** Days before each month, and after the last, in a year that is not a leap year. */
const DAYS_BEFORE = memory.data<u16>([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]);
/** From the start of year 1. */
const DAYS_TO_1970 = 719162;
const NO_NUMBER: u32 = 1 << 16;

const SPACE = 32;
const DASH = 45;
const POINT = 46;
const COLON = 58;
const LETTER_T = 84;
const LETTER_Z = 90;

function is(at: usize, byte: u32): bool {
  return load<u8>(at) == byte;
}

function digit(at: usize): u32 {
  const value = <u32>load<u8>(at) - 48;
  return select<u32>(value, NO_NUMBER, value <= 9);
}

function twoDigits(at: usize): u32 {
  return digit(at) * 10 + digit(at + 1);
}

function dayAt(at: usize): f64 {
  const year = twoDigits(at) * 100 + twoDigits(at + 2);
  const month = twoDigits(at + 5);
  if (year - 1 >= 9999 || month - 1 >= 12 || !is(at + 4, DASH) || !is(at + 7, DASH)) return NaN;
  const leap = (<u32>(year % 4 == 0)) & ((<u32>(year % 100 != 0)) | (<u32>(year % 400 == 0)));
  const first = <u32>load<u16>(DAYS_BEFORE + 2 * month - 2) + (leap & (<u32>(month > 2)));
  const next = <u32>load<u16>(DAYS_BEFORE + 2 * month) + (leap & (<u32>(month > 1)));
  const day = twoDigits(at + 8) - 1;
  if (day >= next - first) return NaN;
  const past = year - 1;
  return (
    <f64>(<i32>(past * 365 + past / 4 - past / 100 + past / 400 + first + day) - DAYS_TO_1970) * 86400000
  );
}

/** From the space or `T` after the day. */
function timeIn(at: usize, end: usize): f64 {
  if (is(end - 1, LETTER_Z)) end--;
  const hour = twoDigits(at + 1);
  const minute = twoDigits(at + 4);
  const second = twoDigits(at + 7);
  const isMarked = (is(at, SPACE) || is(at, LETTER_T)) && is(at + 3, COLON) && is(at + 6, COLON);
  if (!isMarked || hour >= 24 || minute >= 60 || second >= 60) return NaN;
  const time = ((hour * 60 + minute) * 60 + second) * 1000;
  if (end == at + 9) return time;
  if (end < at + 13 || !is(at + 9, POINT)) return NaN;
  for (let place = at + 10; place < end; place++) if (digit(place) > 9) return NaN;
  return time + twoDigits(at + 10) * 10 + digit(at + 12);
}

/** Writes NaN for an empty cell, and for each that needs a closer look; it counts the latter. */
export function readDates(spans: usize, stride: usize, count: usize, values: usize): u32 {
  let left: u32 = 0;
  for (const last = values + (count << 3); values < last; values += 8, spans += stride) {
    const start = load<usize>(spans);
    const end = load<usize>(spans, 4);
    let value: f64 = NaN;
    if (end == start + 10) value = dayAt(start);
    else if (end >= start + 19) value = dayAt(start) + timeIn(start + 10, end);
    left += (<u32>isNaN(value)) & (<u32>(end > start));
    store<f64>(values, value);
  }
  return left;
}
