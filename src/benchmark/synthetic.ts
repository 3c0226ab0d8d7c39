import { InputError } from "../base/errors.ts";
import { pause } from "../base/pause.ts";
import { draw, streamKey, uniform } from "../base/random.ts";
import type { Dataset, NumberFeature } from "../features/feature.ts";

/** The label depends on this many features, and faintly on the rest. */
export const MIN_SYNTHETIC_FEATURES = 8;

/** Kept apart from `Stream`, so that no draw of a fit is tied to the data. */
const SYNTHETIC_STREAM = 0x5eed;
const SEED = 1;
const LABEL_COLUMN = -1;

/** The sum of four uniform numbers, with mean 0 and variance 1: bell-shaped, at a fraction of a logarithm's cost. */
function bell(key: number, row: number): number {
  const first = draw(key, 2 * row);
  const second = draw(key, 2 * row + 1);
  const sum = (first & 0xffff) + (first >>> 16) + (second & 0xffff) + (second >>> 16);
  return (sum / 0xffff - 2) * Math.sqrt(3);
}

/** Of every seven columns, four are bell-shaped, two are skewed and one has five values. */
function columnValues(key: number, column: number, rowCount: number): Float64Array {
  const values = new Float64Array(rowCount);
  const shape = column % 7;
  for (let row = 0; row < rowCount; row++) {
    let value;
    if (shape === 6) value = draw(key, row) % 5;
    else if (shape === 2 || shape === 5) value = Math.exp(0.7 * bell(key, row));
    else value = bell(key, row);
    // Adding 0 turns −0 into 0, as a round trip through text would.
    values[row] = Math.round(value * 1e4) / 1e4 + 0;
  }
  return values;
}

function drawLabels(key: number, columns: readonly Float64Array[]): Float64Array {
  const [a, b, c, d, e, f, g, h, ...rest] = columns;
  const labels = new Float64Array(a.length);
  // The labels hold the faint terms until they are drawn: a column at a time reads memory in order.
  rest.forEach((values, index) => {
    const weight = (index % 2 ? -0.4 : 0.4) / Math.sqrt(rest.length);
    for (let row = 0; row < labels.length; row++) labels[row] += weight * values[row];
  });
  for (let row = 0; row < labels.length; row++) {
    const smooth =
      0.7 * a[row] + 0.4 * (d[row] * d[row] - 1) + 0.6 * Math.sin(2 * e[row]) - 0.5 * Math.sqrt(f[row]);
    const joint =
      0.7 * a[row] * b[row] + (c[row] > 1 ? 0.8 : -0.3) * h[row] + (g[row] >= 3 && b[row] > 0 ? 0.9 : 0);
    labels[row] =
      uniform(key, row) * (1 + Math.exp(-(labels[row] + 1.25 * (smooth + joint + 0.45)))) < 1 ? 1 : 0;
  }
  return labels;
}

/** Yields after each column. */
function* generating(rowCount: number, featureCount: number): Generator<void, Dataset> {
  if (!Number.isInteger(rowCount) || rowCount < 1) {
    throw new InputError(`Generated data needs a whole number of rows above 0, not ${rowCount}.`);
  }
  if (!Number.isInteger(featureCount) || featureCount < MIN_SYNTHETIC_FEATURES) {
    throw new InputError(
      `Generated data needs at least ${MIN_SYNTHETIC_FEATURES} features, not ${featureCount}.`,
    );
  }
  const key = streamKey(SEED, SYNTHETIC_STREAM);
  const features: NumberFeature[] = [];
  for (let column = 0; column < featureCount; column++) {
    features.push({
      kind: "number",
      name: `x${column + 1}`,
      values: columnValues(draw(key, column), column, rowCount),
    });
    yield;
  }
  const labels = drawLabels(
    draw(key, LABEL_COLUMN),
    features.map(({ values }) => values),
  );
  return { rowCount, features, target: { task: "binary", classes: ["0", "1"], labels }, weights: null };
}

/** A binary task with curves and interactions. A feature's cell depends only on its column and its row. */
export function syntheticDataset(rowCount: number, featureCount: number): Dataset {
  const steps = generating(rowCount, featureCount);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** `syntheticDataset`, with room for a Stop between columns. */
export async function stoppableDataset(
  rowCount: number,
  featureCount: number,
  signal?: AbortSignal,
): Promise<Dataset> {
  const steps = generating(rowCount, featureCount);
  let step = steps.next();
  for (; !step.done; step = steps.next()) await pause(signal);
  return step.value;
}
