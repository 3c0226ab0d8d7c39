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
