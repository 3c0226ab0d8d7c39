/** Conformal prediction intervals, described in docs/reference/trust.md. */
import { z } from "zod";
import { allFinite, gather, indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { sortedNumbers } from "../base/sort.ts";
import { fitLine, mean } from "../metrics/regression.ts";
import type { Outcomes } from "../metrics/score.ts";

const LEAST_PERCENT = 50;
const MOST_PERCENT = 99;
/** Fewer rows cannot spare a third for the spread. */
const ROWS_FOR_A_SPREAD = 300;
/** Of the mean error: a sloping line would otherwise reach zero. */
const FLOOR_SHARE = 0.4;

export const intervalsSchema = z.strictObject({
  /** The error to expect of a prediction: a line in the prediction, never below `floor`. */
  spread: z.strictObject({ slope: z.number(), intercept: z.number(), floor: z.number().gt(0) }),
  /** Half an interval's width in spreads, for 50%, 51%, … as far as the rows allowed. */
  factors: z
    .array(z.number().min(0))
    .min(1)
    .max(MOST_PERCENT - LEAST_PERCENT + 1)
    .refine((all) => all.every((factor, at) => at === 0 || factor >= all[at - 1]), "They must not fall"),
  /** Where the low end stops at 0, or, for a target that is mostly 0, is always there. */
  low: z.enum(["nonNegative", "zero"]).optional(),
  /** Of a rare count: the high end is at least what a Poisson count with that mean reaches. */
  isCount: z.literal(true).optional(),
});

export type Intervals = z.infer<typeof intervalsSchema>;
type Spread = Intervals["spread"];

const EVEN: Spread = { slope: 0, intercept: 1, floor: 1 };

const spreadAt = ({ intercept, slope, floor }: Spread, prediction: number) =>
  Math.max(floor, intercept + slope * prediction);

function fitSpread(predictions: Float64Array, errors: Float64Array): Spread {
  const line = fitLine(predictions, errors);
  const floor = FLOOR_SHARE * mean(errors);
  return line && floor > 0 && Number.isFinite(line.intercept + line.slope) ? { ...line, floor } : EVEN;
}

/** From predictions of rows that their model was not fitted on. The rows that shape the spread set no factor. */
export function fitIntervals(
  labels: Float64Array,
  predictions: Float64Array,
  ends: Pick<Intervals, "low" | "isCount"> = {},
): Intervals | undefined {
  const errors = labels.map((label, row) => Math.abs(label - predictions[row]));
  if (errors.length === 0 || !allFinite(errors)) return undefined;
  const shapes = (row: number) => errors.length >= ROWS_FOR_A_SPREAD && row % 3 === 0;
  const shaping = indicesWhere(errors.length, shapes);
  const spread = fitSpread(gather(predictions, shaping), gather(errors, shaping));
  const others = indicesWhere(errors.length, (row) => !shapes(row));
  const factors = factorsOf({ spread, ...ends }, gather(labels, others), gather(predictions, others));
  return { spread, factors, ...ends };
}

function factorsOf(
  { spread, low }: Omit<Intervals, "factors">,
  labels: Float64Array,
  predictions: Float64Array,
): number[] {
  const sizeOf = low === "zero" ? (error: number) => Math.max(0, error) : Math.abs;
  const ascending = sortedNumbers(
    labels.map((label, row) => sizeOf(label - predictions[row]) / spreadAt(spread, predictions[row])),
  );
  const factors: number[] = [];
  for (let percent = LEAST_PERCENT; percent <= MOST_PERCENT; percent++) {
    const rank = Math.ceil(((ascending.length + 1) * percent) / 100);
    if (rank <= ascending.length) factors.push(ascending[rank - 1]);
  }
  return factors;
}

/** At each level, wide enough for these rows too. */
export function widenedFor(intervals: Intervals, labels: Float64Array, predictions: Float64Array): Intervals {
  const own = factorsOf(intervals, labels, predictions);
  return {
    ...intervals,
    factors: intervals.factors.map((factor, at) => Math.max(factor, own[at] ?? own.at(-1) ?? 0)),
  };
}

const highestLevel = ({ factors }: Intervals) => (LEAST_PERCENT + factors.length - 1) / 100;

/** The levels that the report measures and the app offers. */
export const usualLevels = (intervals?: Intervals) =>
  intervals ? [0.5, 0.8, 0.9, 0.95, 0.99].filter((level) => level <= highestLevel(intervals)) : [];

/** Beyond this a count is not rare, and the errors say enough. */
const MOST_POISSON_MEAN = 100;

function poissonQuantile(expected: number, level: number): number {
  if (expected > MOST_POISSON_MEAN) return expected;
  let [count, chance] = [0, Math.exp(-expected)];
  for (let below = chance; below < level; below += chance) chance *= expected / ++count;
  return count;
}

/** Gives the two ends for a prediction. A level between two whole percentages gets the higher. */
export function boundsAt(
  intervals: Intervals | undefined,
  level: number,
): (prediction: number) => [number, number] {
  if (!intervals) {
    throw new InputError(
      "This model has no prediction intervals. Only a model of a number has them; train it again, with validation.",
    );
  }
  const [least, most] = [LEAST_PERCENT / 100, highestLevel(intervals)];
  if (!(level >= least && level <= most)) {
    const why = most < MOST_PERCENT / 100 ? " More would take more validation rows." : "";
    throw new InputError(`The interval must be from ${least} to ${most}, not ${level}.${why}`);
  }
  const factor = intervals.factors[Math.ceil(level * 100 - 1e-9) - LEAST_PERCENT];
  const { spread, low, isCount } = intervals;
  return (prediction) => {
    const half = factor * spreadAt(spread, prediction);
    const high = Math.max(prediction + half, isCount ? poissonQuantile(prediction, level) : -Infinity);
    return [low === "zero" ? 0 : Math.max(low ? 0 : -Infinity, prediction - half), high];
  };
}

/** The share of the rows that lie inside their interval, and the intervals' mean width. */
export function coverageOf(
  intervals: Intervals,
  level: number,
  labels: Float64Array,
  predictions: Float64Array,
) {
  const boundsOf = boundsAt(intervals, level);
  let inside = 0;
  let widths = 0;
  for (let row = 0; row < labels.length; row++) {
    const [low, high] = boundsOf(predictions[row]);
    inside += Number(labels[row] >= low && labels[row] <= high);
    widths += high - low;
  }
  return { coverage: inside / labels.length, meanWidth: widths / labels.length };
}

/** The usual levels, each with its coverage of the test rows if there are any. */
export const measuredLevels = (intervals: Intervals, test?: Outcomes) =>
  usualLevels(intervals).map((level) => ({
    level,
    test: test && coverageOf(intervals, level, test.labels, test.predictions),
  }));
