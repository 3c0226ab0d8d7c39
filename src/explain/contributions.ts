/** How each column moves one row's prediction away from the model's base value. */
import { indices } from "../base/arrays.ts";
import { predictionWidth } from "../base/task.ts";
import { startBinning } from "../features/bin-rows.ts";
import { encode } from "../features/encode.ts";
import { factorsOf } from "../features/encoder.ts";
import type { CategoryFeature, Feature } from "../features/feature.ts";
import { levelLookup } from "../features/levels.ts";
import { lineAt, seriesPlaces, trendLine, type Trend } from "../features/trend.ts";
import type { CategoryColumn, LinearModel } from "../models/linear/model.ts";
import type { TreeModel } from "../models/trees/model.ts";
import { calibrated, logOddsOf, type Calibration } from "../pipeline/calibration.ts";
import { offsetsOfRows } from "../pipeline/offsets.ts";
import type { SinglePipeline } from "../pipeline/pipeline.ts";
import { columnsFor, predictPrepared } from "../pipeline/predict.ts";
import type { Table } from "../table/table.ts";
import { TreeShap } from "./tree-shap.ts";

/** "score" is a class's input to the softmax. */
export type Scale = "target" | "probability" | "logOdds" | "score";

export interface Contributions {
  scale: Scale;
  /** The average raw output over the training rows; for a linear model with no background, that of a blank row. */
  base: number;
  /** For each of the pipeline's `features`. With `base` they add up to the raw output. */
  values: number[];
}

function treeContributions(
  { task, model }: SinglePipeline,
  features: Feature[],
  output: number,
): Contributions {
  const { link, baseScores, binning, trees } = model as TreeModel;
  const { binned, filling } = startBinning(features, binning, indices(1));
  Array.from(filling);
  const isForest = link === "mean";
  const outputs = baseScores.length;
  const shap = isForest
    ? new TreeShap(binned, outputs, task === "binary" ? 1 : output)
    : new TreeShap(binned, 1, 0);
  trees.forEach((tree, index) => (isForest || index % outputs === output) && shap.add(tree));
  const factor = isForest ? 1 / trees.length : link === "doubledLogistic" ? 2 : 1;
  const classScale = isForest ? "probability" : link === "softmax" ? "score" : "logOdds";
  return {
    scale: task === "regression" ? "target" : classScale,
    base: factor * (shap.base + (isForest ? 0 : baseScores[output])),
    values: Array.from(shap.values, (value) => factor * value),
  };
}

function meanWeight({ levels, weights }: CategoryColumn, feature: CategoryFeature, output: number): number {
  const lookup = levelLookup(feature, levels);
  const total = feature.codes.reduce((sum, code) => sum + (weights[lookup[code]]?.[output] ?? 0), 0);
  return total / feature.codes.length;
}

function linearContributions(
  pipeline: SinglePipeline,
  features: Feature[],
  output: number,
  background?: Table,
): Contributions {
  const model = pipeline.model as LinearModel;
  const usual = background && columnsFor(pipeline, background);
  let base = model.base[output];
  const values = model.columns.map((column, index) => {
    const feature = features[index];
    if (column.kind === "number")
      return feature.kind === "number" ? column.weights[output] * (feature.values[0] - column.mean) || 0 : 0;
    const centre = usual
      ? meanWeight(column, encode(pipeline.encoders[index], usual) as CategoryFeature, output)
      : 0;
    base += centre;
    return meanWeight(column, feature as CategoryFeature, output) - centre;
  });
  const scales = { regression: "target", binary: "logOdds", multiclass: "score" } as const;
  return { scale: scales[pipeline.task], base, values };
}

/** The base is the common line at the end of training. The series moves it to its own line, and the time along that. */
function aboutTrend(trend: Trend, columns: Feature[], { scale, base, values }: Contributions): Contributions {
  const [place] = seriesPlaces(trend, columns);
  const [common, own] = [trend.levels.length, place].map((line) => lineAt(trend, line, trend.origin));
  const [now] = trendLine(trend, columns);
  const isAdded = trend.kind === "add";
  const unit = isAdded ? 1 : base;
  const moved = values.map((value) => (isAdded ? value : value * now));
  moved[trend.input] += unit * (now - own);
  const factors = trend.series ? factorsOf(trend.series) : [];
  for (const { input } of factors) moved[input] += (unit * (own - common)) / factors.length;
  return { scale, base: isAdded ? base + common : base * common, values: moved };
}

/** The columns keep their shares of the way from the base to the output, and both ends are calibrated. */
function afterCalibration(
  calibration: Calibration,
  { scale, base, values }: Contributions,
  prediction: Float64Array,
  output: number,
): Contributions {
  const { slope, intercept } = calibration;
  const chance = prediction[output];
  const moved = values.reduce((sum, value) => sum + value, 0);
  if (scale === "score" || (scale === "logOdds" && prediction.length > 1))
    return { scale, base: slope * base, values: values.map((value) => slope * value) };
  const isBinary = prediction.length === 1;
  const [from, to] =
    scale === "logOdds"
      ? [base, base + moved].map((odds) => slope * logOddsOf(1 / (1 + Math.exp(-odds))) + intercept)
      : [isBinary ? calibrated(calibration, Float64Array.of(base), 1)[0] : base, chance];
  // With several classes the others' shares count too, so the way may turn round; the base then takes the rest.
  const ratio = (to - from) / moved;
  const stretch = ratio > 0 && (isBinary || ratio < 2 * slope) && Number.isFinite(ratio) ? ratio : 1;
  return { scale, base: to - stretch * moved, values: values.map((value) => stretch * value) };
}

/**
 * For a prepared table of one row. `output` is the class of a multiclass model. A linear model does not store how
 * common its levels are, so their weights are centred on the `background` rows.
 */
export function contributionsOf(
  pipeline: SinglePipeline,
  row: Table,
  output = 0,
  background?: Table,
): Contributions {
  if (!(output in indices(predictionWidth(pipeline.task, pipeline.classes.length))))
    throw new RangeError(`The model has no output ${output}.`);
  const columns = columnsFor(pipeline, row);
  const features = pipeline.encoders.map((encoder) => encode(encoder, columns));
  const own =
    pipeline.kind === "linear"
      ? linearContributions(pipeline, features, output, background)
      : treeContributions(pipeline, features, output);
  const values = columns.map(() => 0);
  pipeline.encoders.forEach((encoder, index) => {
    // An interaction is shared equally between its columns.
    const factors = factorsOf(encoder);
    for (const { input } of factors) values[input] += own.values[index] / factors.length;
  });
  const learnt = { ...own, values };
  const { trend, calibration, offsets } = pipeline;
  const unmoved = () => predictPrepared({ ...pipeline, offsets: undefined }, row).predictions;
  let all = trend ? aboutTrend(trend, columns, learnt) : learnt;
  if (calibration) all = afterCalibration(calibration, all, unmoved(), output);
  if (!offsets) return all;
  const width = predictionWidth(pipeline.task, pipeline.classes.length);
  const offset =
    all.scale === "probability"
      ? predictPrepared(pipeline, row).predictions[output] - unmoved()[output]
      : offsetsOfRows(offsets, columns[offsets.input] as CategoryFeature, width)[output];
  return { ...all, values: all.values.with(offsets.input, all.values[offsets.input] + offset) };
}
