/** What a method is given. It holds nothing of the target after its origin, so no method can see past that. */

export interface History {
  /** The period of the first value. */
  first: number;
  /** Up to the origin. NaN is unknown. */
  values: Float64Array;
  /** For each column that is known ahead, from `first` to the horizon's end. */
  known: Float64Array[];
}

export interface Outlook {
  horizon: number;
  /** Their lengths in periods, ascending. A year of weeks is no whole number. */
  seasons: readonly number[];
}

/** The series as it stood `back` periods before its end. */
export function asItStood({ first, values, known }: History, back: number, horizon: number): History {
  const length = Math.max(0, values.length - back);
  return {
    first,
    values: values.subarray(0, length),
    known: known.map((column) => column.subarray(0, length + horizon)),
  };
}

export const knownValues = (values: Float64Array) => values.filter((value) => !Number.isNaN(value));

/** Means of stretches of the values, without the unknown ones, each in constant time. NaN where none is known. */
export function meansOf(values: Float64Array): (from: number, to: number) => number {
  const [sums, counts] = [new Float64Array(values.length + 1), new Int32Array(values.length + 1)];
  // About the first value, so that a large level does not swamp small changes.
  const centre = values.find((value) => !Number.isNaN(value)) ?? 0;
  for (let at = 0; at < values.length; at++) {
    const isKnown = !Number.isNaN(values[at]);
    sums[at + 1] = sums[at] + (isKnown ? values[at] - centre : 0);
    counts[at + 1] = counts[at] + Number(isKnown);
  }
  return (from, to) => {
    const [start, end] = [Math.max(0, from), Math.min(values.length, to)];
    return start < end ? centre + (sums[end] - sums[start]) / (counts[end] - counts[start]) : NaN;
  };
}
