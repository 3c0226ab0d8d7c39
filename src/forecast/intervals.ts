/** Intervals that widen as smoothing expects and as the methods part, scaled to have held the backtests' errors. */
import { concatenate, total } from "../base/arrays.ts";
import { clamp } from "../base/numbers.ts";
import { sortedNumbers } from "../base/sort.ts";
import { mean } from "../metrics/regression.ts";
import { knownValues } from "./history.ts";

/** Of one origin. Each has `horizon` numbers for each series in turn. */
export interface Trial {
  forecasts: Float64Array;
  /** Those of each fitted method. */
  rivals: Float64Array[];
  actuals: Float64Array;
  spreads: Float64Array;
}

/** Backtests of this many paths count as much as the cautious width that is taken without any. */
const PRIOR_PATHS = 15;
const CAUTION = 1.5;
/** The future is a little less like the backtests than they are like each other. */
const MARGIN = 1.05;
/** Widths grow with at least and at most these powers of the step, beside their spreads. */
const [LEAST_POWER, MOST_POWER] = [0.05, 0.3];

/** The quantile of |t| with 4 degrees of freedom, which has a closed form, over its deviation. Errors have such tails. */
function heavyQuantile(level: number): number {
  const root = Math.sqrt(1 - level ** 2);
  return Math.SQRT2 * Math.sqrt(Math.cos(Math.acos(root) / 3) / root - 1);
}

/** They never shrink from one step to the next. A series too short for a spread gets twice the others', for its size. */
function spreadsOf({ forecasts, rivals, spreads }: Trial, horizon: number): Float64Array {
  const size = (at: number) => Math.abs(forecasts[at - (at % horizon)]);
  const shares = spreads.map((spread, at) => (at % horizon === 0 && size(at) > 0 ? spread / size(at) : NaN));
  const sorted = sortedNumbers(knownValues(shares));
  const usual = 2 * (sorted[sorted.length >> 1] || 0.15);
  let apart = 0;
  return spreads.map((spread, at) => {
    const step = at % horizon;
    const variance = total(rivals.map((rival) => (rival[at] - forecasts[at]) ** 2)) / rivals.length;
    apart = step === 0 ? variance : apart + Math.max(0, variance - apart) / Math.min(step + 1, 4);
    const own = Number.isNaN(spread) ? usual * size(at) * Math.sqrt(1 + step / 4) : spread;
    return Math.sqrt(own ** 2 + apart);
  });
}

/** Half the width of each of the last origin's intervals. The others are the backtests. */
export function halfWidths(trials: readonly Trial[], horizon: number, level: number): Float64Array {
  const spreads = trials.map((trial) => spreadsOf(trial, horizon));
  const ratios = concatenate(
    trials.map(({ forecasts, actuals }, origin) =>
      spreads[origin].map((spread, at) =>
        spread > 0 ? Math.abs(forecasts[at] - actuals[at]) / spread : NaN,
      ),
    ),
  );
  // The first third of the steps against the rest, at the middle of each.
  const [near, far] = [true, false].map((isNear) =>
    mean(knownValues(ratios.filter((_, at) => 3 * (at % horizon) < horizon === isNear))),
  );
  const power = clamp(
    Math.log(far / near) / Math.log((4 * horizon + 3) / (horizon + 3)) || 0,
    LEAST_POWER,
    MOST_POWER,
  );
  const growth = (at: number) => ((2 * ((at % horizon) + 1)) / (horizon + 1)) ** power;

  const errors = sortedNumbers(knownValues(ratios.map((ratio, at) => ratio / growth(at))));
  const seen = errors[Math.min(errors.length, Math.ceil(level * (errors.length + 1))) - 1] ?? 0;
  // The steps of one series from one origin err together, so they count as two.
  const paths = errors.length / Math.max(1, horizon / 2);
  const trust = paths / (paths + PRIOR_PATHS);
  const factor = MARGIN * (trust * seen + (1 - trust) * Math.max(seen, CAUTION * heavyQuantile(level)));
  return spreads.at(-1)!.map((spread, at) => factor * spread * growth(at));
}
