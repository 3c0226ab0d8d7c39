import { draw, Stream, streamKey, uniform } from "../../src/base/random.ts";

const sum = (values) => values.reduce((total, value) => total + value, 0);

const LINKS = {
  regression: (margins) => margins,
  binary: ([margin]) => [1 / (1 + Math.exp(-margin))],
  multiclass: (margins) => margins.map((margin) => Math.exp(margin) / sum(margins.map(Math.exp))),
};

/** Imputed numbers, and an indicator for each level. */
function columnsOf({ features }, train) {
  return features.flatMap(({ values, codes, levels }) => {
    if (codes) return levels.map((_, level) => [...codes].map((code) => +(code === level)));
    const present = train.map((row) => values[row]).filter((value) => !Number.isNaN(value));
    return [[...values].map((value) => (Number.isNaN(value) ? sum(present) / present.length : value))];
  });
}

/** The holdout's predictions after `maxIter` steps with an intercept, a row at a time. */
export function naiveSgd(data, fold, params, seed) {
  const { task, classes, labels } = data.target;
  const { regParam, elasticNetParam, stepSize, miniBatchFraction, maxIter, standardization } = params;
  const train = [...fold.train];
  const meanOver = (rows, value) =>
    sum(rows.map((row) => data.weights[row] * value(row))) / sum(rows.map((row) => data.weights[row]));
  const moments = (values) => {
    const mean = meanOver(train, (row) => values[row]);
    return [mean, Math.sqrt(meanOver(train, (row) => (values[row] - mean) ** 2))];
  };
  const isRegression = task === "regression";
  const squaredShares =
    meanOver(train, (row) => data.weights[row]) / sum(train.map((row) => data.weights[row]));
  const columns = columnsOf(data, train).map((values) => {
    const [mean, deviation] = moments(values);
    const scale = isRegression ? deviation : deviation / Math.sqrt(1 - squaredShares);
    return standardization ? values.map((value) => (value - mean) / scale) : values;
  });
  const inputs = [[...labels].fill(1), ...columns];
  const [labelMean, labelDeviation] = isRegression ? moments(labels) : [0, 1];
  const [l1, l2] = [regParam * elasticNetParam, (regParam * (1 - elasticNetParam)) / labelDeviation];

  const start = standardization ? labelMean : 0;
  let weights = (task === "multiclass" ? classes : [0]).map(() => inputs.map((_, at) => (at ? 0 : start)));
  const predict = (row) =>
    LINKS[task](weights.map((own) => sum(own.map((weight, at) => weight * inputs[at][row]))));
  const truth = (row, output) => (task === "multiclass" ? +(labels[row] === output) : labels[row]);
  for (let step = 1; step <= maxIter; step++) {
    const key = draw(streamKey(seed, Stream.miniBatch), step);
    const batch = train.filter((row) => uniform(key, row) < miniBatchFraction);
    if (batch.length === 0) continue;
    const rate = stepSize / Math.sqrt(step);
    weights = weights.map((own, output) =>
      own.map((weight, at) => {
        const slope = meanOver(batch, (row) => (predict(row)[output] - truth(row, output)) * inputs[at][row]);
        if (at === 0) return weight - rate * slope;
        const moved = weight - rate * (slope + l2 * weight);
        return Math.sign(moved) * Math.max(Math.abs(moved) - rate * l1, 0);
      }),
    );
  }
  return [...fold.holdout].flatMap(predict);
}
