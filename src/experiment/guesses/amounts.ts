/** What the shape of a target's values says: whether it is a count, and which loss suits it. */
import { z } from "zod";
import { total } from "../../base/arrays.ts";
import { sortedNumbers } from "../../base/sort.ts";
import { isMostlyZero } from "../../features/feature.ts";
import { mean } from "../../metrics/regression.ts";
import type { Column } from "../../table/column.ts";
import { namesCount, namesGrades } from "../structure/names.ts";

export const amountShapeSchema = z.object({
  isNonNegative: z.boolean(),
  isPositive: z.boolean(),
  /** A row's error then says little, and squared error hardly tells models apart. */
  isMostlyZero: z.boolean(),
  /** Worth trying beside squared error. */
  loss: z.enum(["poisson", "gamma", "tweedie"]).optional(),
});

export type AmountShape = z.infer<typeof amountShapeSchema>;

/** Of the rows. */
const MANY_ZEROS = 0.1;
/** Whole numbers that are typically larger are more often sums of money than counts. */
const SMALL_COUNT = 10;
/** A Poisson count with a mean of 10 leans by the first, and most prices by more than the second. */
const [LEANING, SKEWED] = [0.3, 1];

function skewnessOf(values: Float64Array): number {
  const centre = mean(values);
  const moment = (power: number) => mean(values.map((value) => (value - centre) ** power));
  return moment(3) / moment(2) ** 1.5;
}

export function amountShapeOf(name: string, labels: Float64Array): AmountShape {
  if (labels.some((label) => label < 0))
    return { isNonNegative: false, isPositive: false, isMostlyZero: false };
  const positives = sortedNumbers(labels.filter((label) => label > 0));
  const zeros = 1 - positives.length / labels.length;
  const isWhole = labels.every(Number.isInteger);
  const isSmall = isWhole && positives[positives.length >> 1] <= SMALL_COUNT;
  const skewness = skewnessOf(labels);
  function suitedLoss() {
    if (zeros >= MANY_ZEROS) return isSmall ? "poisson" : "tweedie";
    if ((isSmall || (isWhole && namesCount(name))) && skewness > LEANING) return "poisson";
    if (skewness > SKEWED) return zeros > 0 ? "poisson" : "gamma";
    return undefined;
  }
  return {
    isNonNegative: true,
    isPositive: zeros === 0,
    isMostlyZero: isMostlyZero(labels),
    loss: suitedLoss(),
  };
}

/** Of the rows: the most that a count's largest value has. A class is seldom so rare. */
const THIN_TAIL = 0.02;
/** Counts that go higher have too many values to be taken for classes. */
const LARGEST_JUDGED = 100;

/** Of the rows: the most that may lie elsewhere than a Poisson count would have them. */
const POISSON_MISFIT = 0.03;
/** Three classes would often fit by luck. */
const LEAST_POISSON_VALUES = 4;

/** Whether these numbers of rows at 0, 1, … are a Poisson count's, whose last value stands for "or more". */
function isCappedPoisson(sizes: number[], expected: number): boolean {
  const chances = [Math.exp(-expected)];
  while (chances.length < sizes.length - 1) chances.push((chances.at(-1)! * expected) / chances.length);
  chances.push(1 - total(chances));
  const rowCount = total(sizes);
  const misfit = total(sizes.map((size, value) => Math.abs(size / rowCount - chances[value]))) / 2;
  return sizes.length >= LEAST_POISSON_VALUES && misfit <= POISSON_MISFIT;
}

/**
 * A count starts at 0, rises to one peak and peters out. Ratings start at 1 and end abruptly, and the sizes of classes
 * follow no order.
 */
function petersOut(values: Float64Array): boolean {
  if (values.some((value) => value > LARGEST_JUDGED)) return false;
  const counts: number[] = [];
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  const sizes = Array.from(counts, (size = 0) => size);
  const peak = sizes.indexOf(Math.max(...sizes));
  const isInOrder = sizes.slice(1).every((size, before) => {
    const rise = (size - sizes[before]) * (before < peak ? 1 : -1);
    return rise >= -2 * Math.sqrt(size + sizes[before]);
  });
  const expected = mean(values);
  const isThin = sizes.at(-1)! <= Math.max(1, THIN_TAIL * values.length);
  const leansLeft = expected < (sizes.length - 1) / 2;
  return sizes[0] > 0 && isInOrder && leansLeft && (isThin || isCappedPoisson(sizes, expected));
}

/** Of a column with no missing cell. */
export function holdsCounts(name: string, column: Column): boolean {
  if (column.type !== "integer" || column.values.some((value) => value < 0)) return false;
  return !namesGrades(name) && (namesCount(name) || petersOut(column.values));
}
