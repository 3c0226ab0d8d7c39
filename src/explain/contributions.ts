/** How each column moves one row's prediction away from the model's base value. */
import { indices, total } from "../base/arrays.ts";
import { predictionWidth } from "../base/task.ts";
import { encode } from "../features/encode.ts";
import { factorsOf } from "../features/encoder.ts";
import type { CategoryFeature, Feature } from "../features/feature.ts";
import { lineAt, seriesPlaces, trendLine, type Trend } from "../features/trend.ts";
import type { Scale } from "../losses/links.ts";
import type { Contributions } from "../models/predictor.ts";
import { predictorOf } from "../models/predictors.ts";
import { calibrated, logOddsOf, type Calibration } from "../pipeline/calibration.ts";
import { offsetsOfRows } from "../pipeline/offsets.ts";
import { modelShapeOf, type SinglePipeline } from "../pipeline/pipeline.ts";
import { columnsFor, predictPrepared } from "../pipeline/predict.ts";
import type { Table } from "../table/table.ts";
import { sampledContributions } from "./sampled-contributions.ts";
import { exposuresOf, rateOf, type Response } from "../pipeline/response.ts";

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
  const moved = total(values);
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

/** Both ends go through `change` into the target's units, and the columns keep their shares of the way between. */
function through(change: (value: number) => number, own: Contributions<Scale>): Contributions {
  const moved = total(own.values);
  const [from, to] = [change(own.base), change(own.base + moved)];
  // Where the columns cancel out, the slope at the base says how far each went.
  const step = Math.abs(moved) > 1e-9 * Math.abs(own.base) ? moved : 1e-6 * (Math.abs(own.base) || 1);
  const stretch = ((step === moved ? to : change(own.base + step)) - from) / step;
  return { ...own, scale: "target", base: from, values: own.values.map((value) => stretch * value) };
}

/** The columns act at the usual exposure, and the row's own then makes up the rest. */
function afterResponse(response: Response, columns: Feature[], learnt: Contributions): Contributions {
  const { exposure } = response;
  const all = through((value) => rateOf(response, value) * (exposure?.usual ?? 1), learnt);
  if (!exposure) return all;
  const [own] = exposuresOf(exposure, columns);
  const rest = (all.base + total(all.values)) * (own / exposure.usual - 1);
  return { ...all, values: all.values.with(exposure.input, rest) };
}

/**
 * For a prepared table of one row, with a value for each of the pipeline's `features`. `output` is the class of a
 * multiclass model. The `background` rows stand for the training rows, where a model does not store enough of them.
 */
export async function contributionsOf(
  pipeline: SinglePipeline,
  row: Table,
  output = 0,
  background?: Table,
  signal?: AbortSignal,
): Promise<Contributions> {
  if (!(output in indices(predictionWidth(pipeline.task, pipeline.classes.length))))
    throw new RangeError(`The model has no output ${output}.`);
  const columns = columnsFor(pipeline, row);
  const usual = background && columnsFor(pipeline, background);
  const features = pipeline.encoders.map((encoder) => encode(encoder, columns));
  const own = predictorOf(pipeline).contributions?.(pipeline.model, modelShapeOf(pipeline), {
    features,
    output,
    background: usual && ((feature) => encode(pipeline.encoders[feature], usual)),
  });
  if (!own) return sampledContributions(pipeline, row, output, background, signal);
  const values = columns.map(() => 0);
  // An interaction is shared equally between its columns.
  features.forEach(({ sources }, index) => {
    for (const input of sources) values[input] += own.values[index] / sources.length;
  });
  const learnt =
    own.scale === "log" ? through(Math.exp, { ...own, values }) : { ...own, scale: own.scale, values };
  const { trend, calibration, offsets, response } = pipeline;
  const unmoved = () => predictPrepared({ ...pipeline, offsets: undefined }, row).predictions;
  let all = trend ? { ...own, ...aboutTrend(trend, columns, learnt) } : learnt;
  if (calibration) all = { ...own, ...afterCalibration(calibration, all, unmoved(), output) };
  if (offsets) {
    const width = predictionWidth(pipeline.task, pipeline.classes.length);
    const offset =
      all.scale === "probability"
        ? predictPrepared(pipeline, row).predictions[output] - unmoved()[output]
        : offsetsOfRows(offsets, columns[offsets.input] as CategoryFeature, width)[output];
    const step = offsets.isRatio ? (all.base + total(all.values)) * Math.expm1(offset) : offset;
    all = { ...all, values: all.values.with(offsets.input, all.values[offsets.input] + step) };
  }
  return response ? afterResponse(response, columns, all) : all;
}
