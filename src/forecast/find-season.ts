/** The season of numbered periods, which have no calendar to give one. */
import { total } from "../base/arrays.ts";
import { knownValues } from "./history.ts";

const MOST_SERIES = 200;
const MOST_VALUES = 1000;
const LONGEST = 170;
/** In standard errors. Many lags are tried, so chance reaches 3. */
const CLEAR = 3.5;

/** The shortest lag at which the changes of the series repeat nearly as well as at any. */
export function seasonsIn(all: readonly Float64Array[]): number[] {
  const [sums, pairs] = [new Float64Array(LONGEST + 2), new Float64Array(LONGEST + 2)];
  for (const values of all.slice(0, MOST_SERIES)) {
    const recent = values.subarray(-MOST_VALUES);
    const steps = recent.subarray(1).map((value, at) => value - recent[at]);
    const known = knownValues(steps);
    const centre = total(known) / known.length;
    const variance = total(known.map((step) => (step - centre) ** 2)) / known.length;
    for (let lag = 1; lag < sums.length && 2 * lag <= steps.length; lag++)
      for (let at = lag; at < steps.length; at++) {
        const product = ((steps[at] - centre) * (steps[at - lag] - centre)) / variance;
        if (Number.isFinite(product)) [sums[lag], pairs[lag]] = [sums[lag] + product, pairs[lag] + 1];
      }
  }
  const correlations = sums.map((sum, lag) => sum / pairs[lag] || 0);
  const isPeak = (lag: number) =>
    correlations[lag] > Math.max(correlations[lag + 1], lag > 2 ? correlations[lag - 1] : 0);
  const clear = [...correlations.keys()].filter(
    (lag) =>
      lag >= 2 &&
      lag <= LONGEST &&
      isPeak(lag) &&
      correlations[lag] > Math.max(0.1, CLEAR / Math.sqrt(pairs[lag])),
  );
  const best = Math.max(...clear.map((lag) => correlations[lag]));
  return clear.filter((lag) => correlations[lag] >= 0.75 * best).slice(0, 1);
}
