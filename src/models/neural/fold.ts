/** A fold's training rows, made ready for networks. */
import { gather } from "../../base/arrays.ts";
import { pause } from "../../base/pause.ts";
import { usualDistance } from "../../base/quantile.ts";
import { distinctOf, sortedNumbers } from "../../base/sort.ts";
import { TASKS } from "../../base/task.ts";
import type { LabelledRows } from "../../compute/neural/jobs.ts";
import type { InputRows } from "../../compute/neural/network.ts";
import { edgeSample, presentValues } from "../../features/binning.ts";
import type { Dataset, Feature } from "../../features/feature.ts";
import { countLevels, fitLevels } from "../../features/levels.ts";
import type { JobLoss } from "../../losses/catalogue.ts";
import { mean } from "../../metrics/regression.ts";
import { shareableBuffer } from "../../platform/memory.ts";
import { targetScale } from "../target-scale.ts";
import { inputRows, inputsOf, type InputColumn } from "./inputs.ts";
import type { NeuralModel } from "./model.ts";

/** A rarer level's vector would learn only its rows' noise. */
const LEAST_LEVEL_ROWS = 3;
/** Every step updates every vector. */
export const MOST_LEVELS = 1000;
/** With more, a level gets two vectors. */
export const FEW_LEVELS = 12;
/** A number with fewer needs no curve. */
const LEAST_EMBEDDED_VALUES = 6;
/** A normal distribution's deviation over its median distance from the centre. */
const NORMAL_SPREAD = 1.48;
/** Between two chances to stop. */
const SLICE_CELLS = 2 ** 21;

function fitColumn(feature: Feature, train: Int32Array, sample: Int32Array, embeds: boolean): InputColumn {
  if (feature.kind === "category") {
    const common = countLevels(feature, train).filter((count) => count >= LEAST_LEVEL_ROWS).length;
    const [distinct, vectors] = [Math.min(common, MOST_LEVELS), common > FEW_LEVELS ? 2 : 1];
    return { kind: "category", levels: fitLevels(feature, train), distinct, vectors };
  }
  const values = sortedNumbers(presentValues(feature.values, sample));
  const centre = values.at(values.length >> 1) ?? 0;
  return {
    kind: "number",
    centre,
    // A column that never varied taught nothing, so its other values stay at the centre too.
    spread: Math.min(Number.MAX_VALUE, NORMAL_SPREAD * (usualDistance(values, centre) ?? Infinity)),
    isEmbedded: embeds && distinctOf(values).length >= LEAST_EMBEDDED_VALUES,
    marksMissing: values.length < sample.length,
  };
}

/** They reach the pool's threads without a copy. */
async function sharedInputRows(
  columns: readonly InputColumn[],
  features: readonly Feature[],
  rows: Int32Array,
  signal: AbortSignal,
): Promise<InputRows> {
  const inputs = inputsOf(columns);
  const [numberCount, codeCount] = [inputs.numbers.length + inputs.marks.length, inputs.codes.length];
  const numbers = new Float32Array(shareableBuffer(4 * numberCount * rows.length));
  const codes = new Int32Array(shareableBuffer(4 * codeCount * rows.length));
  const slice = Math.ceil(SLICE_CELLS / columns.length);
  for (let first = 0; first < rows.length; first += slice) {
    const part = inputRows(columns, features, rows.subarray(first, first + slice));
    numbers.set(part.numbers, first * numberCount);
    codes.set(part.codes, first * codeCount);
    await pause(signal);
  }
  return { rowCount: rows.length, numbers, codes };
}

export interface NetworkFold extends Pick<NeuralModel, "columns" | "amount"> {
  rows: LabelledRows;
}

export async function networkFold(
  data: Dataset,
  train: Int32Array,
  { embeds, loss }: { embeds: boolean; loss: JobLoss },
  seed: number,
  signal: AbortSignal,
): Promise<NetworkFold> {
  const sample = edgeSample(train, seed);
  const columns: InputColumn[] = [];
  for (const feature of data.features) {
    columns.push(fitColumn(feature, train, sample, embeds));
    await pause(signal);
  }
  const labels = gather(data.target.labels, train);
  const given = data.weights ? gather(data.weights, train) : new Float64Array(train.length).fill(1);
  const usual = mean(given);
  const weights = given.map((weight) => weight / usual);
  const amount = TASKS[data.target.task].isAmount ? targetScale(loss, labels, weights) : undefined;
  const rows = {
    ...(await sharedInputRows(columns, data.features, train, signal)),
    labels: new Float32Array(
      amount ? labels.map((label) => (label - amount.centre) / amount.spread) : labels,
    ),
    weights: new Float32Array(weights),
  };
  return { columns, ...(amount && { amount }), rows };
}
