/** Taken about the first value, so that equal values give exactly that value. */
export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  const first = values[0];
  for (let index = 0; index < values.length; index++) sum += values[index] - first;
  return first + sum / values.length;
}

export function regressionErrors(labels: Float64Array, predictions: Float64Array) {
  const centre = mean(labels);
  let squared = 0;
  let absolute = 0;
  let spread = 0;
  for (let row = 0; row < labels.length; row++) {
    const error = labels[row] - predictions[row];
    squared += error * error;
    absolute += Math.abs(error);
    const gap = labels[row] - centre;
    spread += gap * gap;
  }
  return {
    rmse: Math.sqrt(squared / labels.length),
    mae: absolute / labels.length,
    r2: spread > 0 ? 1 - squared / spread : null,
  };
}

/** The least-squares line of y on x; null when x is constant. */
export function fitLine(x: Float64Array, y: Float64Array): { slope: number; intercept: number } | null {
  const [xMean, yMean] = [mean(x), mean(y)];
  let products = 0;
  let squares = 0;
  for (let row = 0; row < x.length; row++) {
    products += (x[row] - xMean) * (y[row] - yMean);
    squares += (x[row] - xMean) ** 2;
  }
  return squares > 0 ? { slope: products / squares, intercept: yMean - (products / squares) * xMean } : null;
}

export const TWEEDIE_POWER = 1.5;

/** Of the labels' mean. A deviance is infinite where a prediction of 0 misses, as a forest's may. */
const LEAST_SHARE = 1e-9;

type RowLoss = (label: number, prediction: number) => number;

/** What each row adds to a metric that is a mean, or the root of one. `least` keeps a prediction above 0. */
const rowLosses = (least: number, quantile: number) =>
  ({
    rmse: (label, prediction) => (label - prediction) ** 2,
    mae: (label, prediction) => Math.abs(label - prediction),
    pinball: (label, prediction) => (label - prediction) * (label >= prediction ? quantile : quantile - 1),
    mape: (label, prediction) => Math.abs(label - prediction) / label,
    rmsle: (label, prediction) => (Math.log1p(label) - Math.log1p(Math.max(0, prediction))) ** 2,
    poissonDeviance(label, prediction) {
      const expected = Math.max(least, prediction);
      return 2 * ((label === 0 ? 0 : label * Math.log(label / expected)) - label + expected);
    },
    gammaDeviance(label, prediction) {
      const ratio = label / Math.max(least, prediction);
      return 2 * (ratio - Math.log(ratio) - 1);
    },
    // The general form comes to this at `TWEEDIE_POWER`.
    tweedieDeviance(label, prediction) {
      const root = Math.sqrt(Math.max(least, prediction));
      return (4 * (Math.sqrt(label) - root) ** 2) / root;
    },
  }) satisfies Record<string, RowLoss>;

/** R² ranks predictions as the RMSE does, and so has the same loss. */
export function rowLossOf(metric: string, labels: Float64Array, quantile = 0.5): RowLoss {
  const losses: Record<string, RowLoss> = rowLosses(LEAST_SHARE * (mean(labels) || 1), quantile);
  return losses[metric] ?? losses.rmse;
}
