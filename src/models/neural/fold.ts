/** A fold's training rows, made ready for networks. */
import { concatenate, gather } from "../../base/arrays.ts";
import { pause } from "../../base/pause.ts";
import { distinctOf, sortedNumbers } from "../../base/sort.ts";
import { TASKS } from "../../base/task.ts";
import type { LabelledRows } from "../../compute/neural/jobs.ts";
import { edgeSample, presentValues } from "../../features/binning.ts";
import type { Dataset, Feature, Fold } from "../../features/feature.ts";
import { countLevels, fitLevels } from "../../features/levels.ts";
import { mean } from "../../metrics/regression.ts";
import { inputRows, type InputColumn } from "./inputs.ts";
import type { NeuralModel } from "./model.ts";

/** A rarer level's vector would learn only its rows' noise. */
const LEAST_LEVEL_ROWS = 3;
/** Every step updates every vector. */
export const MOST_LEVELS = 1000;
/** With more, a level gets two vectors. */
export const FEW_LEVELS = 12;
/** A number with fewer needs no curve. */
export const LEAST_EMBEDDED_VALUES = 6;
/** A normal distribution's deviation over its median distance from the centre. */
const NORMAL_SPREAD = 1.48;

const median = (sorted: Float64Array) => sorted[sorted.length >> 1];

function fitColumn(feature: Feature, train: Int32Array, sample: Int32Array, embeds: boolean): InputColumn {
  if (feature.kind === "category") {
    const common = countLevels(feature, train).filter((count) => count >= LEAST_LEVEL_ROWS).length;
    const [distinct, vectors] = [Math.min(common, MOST_LEVELS), common > FEW_LEVELS ? 2 : 1];
    return { kind: "category", levels: fitLevels(feature, train), distinct, vectors };
  }
  const values = sortedNumbers(presentValues(feature.values, sample));
  const centre = median(values) ?? 0;
  // Of the values that differ from the centre, so that a column that is mostly zeros has a spread too.
  const distances = sortedNumbers(values.map((value) => Math.abs(value - centre)).filter((gap) => gap > 0));
  return {
    kind: "number",
    centre,
    // A column that never varied taught nothing, so its other values stay at the centre too.
    spread: Math.min(Number.MAX_VALUE, NORMAL_SPREAD * (median(distances) ?? Infinity)),
    isEmbedded: embeds && distinctOf(values).length >= LEAST_EMBEDDED_VALUES,
    marksMissing: values.length < sample.length,
  };
}

function amountOf(labels: Float64Array, weights: Float64Array): NonNullable<NeuralModel["amount"]> {
  const [least, most] = [Math.min, Math.max].map((pick) => labels.reduce((a, b) => pick(a, b)));
  // In units of the largest, so that no square overflows.
  const unit = Math.max(-least, most) || 1;
  const centre = mean(labels.map((label, row) => (weights[row] * label) / unit));
  const variance = mean(labels.map((label, row) => weights[row] * (label / unit - centre) ** 2));
  return { centre: unit * centre, spread: unit * Math.sqrt(variance) || 1, least, most };
}

export interface NetworkFold extends Pick<NeuralModel, "columns" | "amount"> {
  /** The training rows, and then the holdout. */
  rows: LabelledRows;
}

export async function networkFold(
  data: Dataset,
  { train, holdout }: Fold,
  embeds: boolean,
  seed: number,
  signal: AbortSignal,
): Promise<NetworkFold> {
  const sample = edgeSample(train, seed);
  const columns: InputColumn[] = [];
  for (const feature of data.features) {
    columns.push(fitColumn(feature, train, sample, embeds));
    await pause(signal);
  }
  const order = concatenate([train, holdout]);
  const labels = gather(data.target.labels, order);
  const given = data.weights ? gather(data.weights, order) : new Float64Array(order.length).fill(1);
  const usual = mean(given.subarray(0, train.length));
  const weights = given.map((weight) => weight / usual);
  const amount = TASKS[data.target.task].isAmount
    ? amountOf(labels.subarray(0, train.length), weights)
    : undefined;
  const rows = {
    ...inputRows(columns, data.features, order, true),
    labels: new Float32Array(
      amount ? labels.map((label) => (label - amount.centre) / amount.spread) : labels,
    ),
    weights: new Float32Array(weights),
  };
  return { columns, ...(amount && { amount }), rows };
}
