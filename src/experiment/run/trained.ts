/** What a finished model leaves behind: its pipeline, and predictions to look at. */
import { concatenate, gather, indices, indicesWhere, gatherRows } from "../../base/arrays.ts";
import { memoised } from "../../base/memoise.ts";
import { TASKS } from "../../base/task.ts";
import type { Evaluation } from "../../explain/evaluation.ts";
import { namesIn } from "../../expression/columns.ts";
import { kindOf, type FeatureSpec } from "../../features/from-table.ts";
import { fitLevels } from "../../features/levels.ts";
import { dialectSchema } from "../../io/reading.ts";
import { DEFAULT_THRESHOLD } from "../../metrics/classification.ts";
import type { Metrics } from "../../metrics/names.ts";
import { scoreAll } from "../../metrics/score.ts";
import type { Encoded } from "../../models/encoded.ts";
import type { Params } from "../../models/parameters.ts";
import { rangesOf } from "../../pipeline/odd-rows.ts";
import type { Pipeline, SinglePipeline } from "../../pipeline/pipeline.ts";
import { predictPrepared } from "../../pipeline/predict.ts";
import type { Derivation } from "../../pipeline/provenance.ts";
import { intakeRows } from "../../prepare/intake.ts";
import { stepsFor } from "../../prepare/lineage.ts";
import type { TextColumn } from "../../table/column.ts";
import { outcomesOf } from "../../tuning/outcomes.ts";
import type { DataPlan, Plan, Supervision } from "../plan/plan.ts";
import type { Dataset } from "../../features/feature.ts";
import type { Response } from "../../pipeline/response.ts";
import { gatheringOf, intakeReadings, recorded } from "./readings.ts";

export interface Predicted {
  source: Evaluation["source"];
  /** Rows of the plan's table. */
  rows: Int32Array;
  predictions: Float64Array;
}

export interface Trained {
  pipeline: Pipeline;
  /** The most honest predictions there are: of the test rows, else of the validation rows, else of the training rows. */
  predicted: Predicted;
  /** Each row as predicted by a fold's model that was not fitted on it. Choices are made on these. Absent without validation. */
  validation?: Predicted;
}

/** The training rows and the test rows, ascending. */
export const labelledRowsOf = ({ split }: Supervision) => concatenate([split.train, split.holdout]).sort();

/** A run's models share them. */
const rangesFor = memoised(({ data, split }: Plan) => rangesOf(data.features, split.train));

/** More, or levels that seldom repeat, would make the model's file a list of its rows. */
const MOST_RECORDED_LEVELS = 2000;

/** Those of these rows of the file, where they are few. */
function levelsOf({ intake }: DataPlan, rows: Int32Array, name: string): string[] | undefined {
  if (intake.typeOf(name) !== "text") return undefined;
  const column = intakeRows(intake.select([name]), rows).column(name) as TextColumn;
  const levels = fitLevels(column, indices(rows.length));
  return levels.length <= Math.min(MOST_RECORDED_LEVELS, rows.length / 2) ? levels : undefined;
}

/** How a model's inputs give these prepared columns. */
export function derivationOf(plan: DataPlan, columns: readonly string[]): Derivation {
  const needs = stepsFor(columns, plan.steps, plan.source.table.names);
  return { inputs: recorded(intakeReadings(plan), plan.intake, needs.inputs), steps: needs.steps };
}

/** A pipeline reads its exposure as it reads a feature, after the last of them. */
const exposureSpecs = ({ experiment: { exposureColumn: name } }: Plan): FeatureSpec[] =>
  name === undefined ? [] : [{ name, kind: "number" }];

/** Its scale is yet to be fitted. */
function unscaledResponse({ response, features }: Dataset): Response | undefined {
  if (!response) return undefined;
  const { logShift, ceiling, isNonNegative, exposure } = response;
  return {
    ...(logShift !== undefined && { logShift, ceiling }),
    isNonNegative,
    scale: 1,
    ...(exposure && { exposure: { input: features.length, usual: exposure.usual } }),
  };
}

/** No encoder sees the text that a step reads, so its levels in these `rows` of the file are recorded here. */
export function derivationWithLevels(
  plan: DataPlan,
  columns: readonly string[],
  rows: Int32Array,
): Derivation {
  const { inputs, steps } = derivationOf(plan, columns);
  const names = inputs.map(({ name }) => name);
  const read = new Set(steps.flatMap(({ expression }) => namesIn(expression, names)));
  const withLevels = inputs.map((reading) => {
    const levels = read.has(reading.name) && levelsOf(plan, rows, reading.name);
    return levels ? { ...reading, levels } : reading;
  });
  return { inputs: withLevels, steps };
}

export const featureDerivation = memoised((plan: Plan): Derivation => {
  const { choices, table, testFile, split } = plan;
  const columns = [...choices.features, ...exposureSpecs(plan).map(({ name }) => name)];
  return derivationWithLevels(
    plan,
    columns,
    testFile ? gather(testFile.sourceRows, split.train) : table.sourceRows,
  );
});

export function pipelineOf(plan: Plan, name: string, params: Params, encoded: Encoded): SinglePipeline {
  const { source, target, data } = plan;
  return {
    name,
    params,
    target: plan.targetName,
    task: target.task,
    classes: target.classes,
    threshold: TASKS[target.task].hasThreshold ? DEFAULT_THRESHOLD : undefined,
    dialect: dialectSchema.parse(source.dialect),
    ...featureDerivation(plan),
    gathering: gatheringOf(plan),
    seed: plan.seed,
    features: [
      ...data.features.map((feature) => ({ name: feature.name, kind: kindOf(feature) })),
      ...exposureSpecs(plan),
    ],
    ranges: rangesFor(plan),
    ...encoded,
    response: unscaledResponse(data),
  };
}

export function predictedAt({ source, rows, predictions }: Predicted, places: Int32Array): Predicted {
  const width = predictions.length / rows.length;
  return { source, rows: gather(rows, places), predictions: gatherRows(predictions, places, width) };
}

/** Repeated validation predicts a row more than once; its first prediction is kept. */
export function outOfFold({ folds, table }: Plan, byFold: Float64Array[]): Predicted | undefined {
  if (folds.length === 0) return undefined;
  const all = concatenate(folds.map(({ holdout }) => holdout));
  const pooled: Predicted = { source: "validation", rows: all, predictions: concatenate(byFold) };
  const firstPlaces = new Int32Array(table.rowCount);
  for (let place = all.length - 1; place >= 0; place--) firstPlaces[all[place]] = place;
  const firsts = indicesWhere(all.length, (place) => firstPlaces[all[place]] === place);
  return firsts.length === all.length ? pooled : predictedAt(pooled, firsts);
}

/** Undefined when there are no test rows. */
export function testMetrics({ target, split }: Supervision, predictions: Float64Array): Metrics | undefined {
  return split.holdout.length > 0 ? scoreAll(outcomesOf(target, split.holdout, predictions)) : undefined;
}

export function trainedOf(
  plan: Plan,
  pipeline: Pipeline,
  tested: Float64Array,
  byFold: Float64Array[],
): Trained {
  const { split, table } = plan;
  const validation = outOfFold(plan, byFold);
  const predicted: Predicted =
    split.holdout.length > 0
      ? { source: "test", rows: split.holdout, predictions: tested }
      : (validation ?? {
          source: "training",
          rows: split.train,
          predictions: predictPrepared(pipeline, table.take(split.train)).predictions,
        });
  return { pipeline, predicted, validation };
}
