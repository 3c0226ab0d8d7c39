/** Explains a run's model on seeded samples of its rows, which are smaller for a costlier model. */
import { gather } from "../../base/arrays.ts";
import { spreadSample, Stream, streamKey } from "../../base/random.ts";
import { predictionWidth } from "../../base/task.ts";
import {
  MOST_SHUFFLED_COLUMNS,
  permutationImportance,
  SHUFFLES,
  type PermutationImportance,
} from "../../explain/importance.ts";
import { MOST_POINTS, partialDependence, type PartialDependence } from "../../explain/partial-dependence.ts";
import { rowCost, type Control } from "../../explain/variants.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import type { Table } from "../../table/table.ts";
import type { Plan, Supervision } from "../plan/plan.ts";
import type { Trained } from "../run/trained.ts";

/** Without test rows there are only rows that the model was fitted on. */
export type RowSource = "test" | "training";
export type Importance = PermutationImportance & { source: RowSource };
export type Dependence = PartialDependence & { source: RowSource };

const FEWEST_ROWS = 200;
const MOST_ROWS = 5000;
/** In the units of `rowCost`: a second or two. */
const IMPORTANCE_STEPS = 4e7;
const DEPENDENCE_STEPS = 2e7;
const MOST_PREDICTIONS = 2 ** 22;

export const heldOutRows = ({ split }: Supervision): { source: RowSource; rows: Int32Array } =>
  split.holdout.length > 0
    ? { source: "test", rows: split.holdout }
    : { source: "training", rows: split.train };

export const sampleOf = (rows: Int32Array, size: number, seed: number) =>
  spreadSample(rows, size, streamKey(seed, Stream.explainedRows));

export const trainingSample = ({ table, split, seed }: Plan): Table =>
  table.take(sampleOf(split.train, MOST_ROWS, seed));

function affordableRows(plan: Plan, pipeline: Pipeline, variantCount: number, steps: number) {
  const { source, rows } = heldOutRows(plan);
  const numbers = variantCount * predictionWidth(pipeline.task, pipeline.classes.length);
  const size = Math.min(MOST_ROWS, steps / rowCost(pipeline, variantCount), MOST_PREDICTIONS / numbers);
  return { source, rows: sampleOf(rows, Math.max(FEWEST_ROWS, Math.floor(size)), plan.seed) };
}

const shufflesOf = ({ features }: Pipeline) => SHUFFLES * Math.min(features.length, MOST_SHUFFLED_COLUMNS);

/** What `importanceOf` would cost, in the units of `rowCost`. */
export function importanceSteps(plan: Plan, { pipeline }: Trained): number {
  const variantCount = shufflesOf(pipeline);
  const { rows } = affordableRows(plan, pipeline, variantCount, IMPORTANCE_STEPS);
  return rows.length * rowCost(pipeline, variantCount);
}

/** A summary and a report both ask. */
const importances = new WeakMap<Trained, Importance>();

export async function importanceOf(plan: Plan, trained: Trained, control?: Control): Promise<Importance> {
  const { pipeline } = trained;
  if (importances.has(trained)) return importances.get(trained)!;
  const variantCount = shufflesOf(pipeline);
  const { source, rows } = affordableRows(plan, pipeline, variantCount, IMPORTANCE_STEPS);
  const labels = gather(plan.target.labels, rows);
  const found = await permutationImportance(pipeline, plan.table.take(rows), labels, plan.metric, control);
  importances.set(trained, { ...found, source });
  return importances.get(trained)!;
}

export async function dependenceOf(
  plan: Plan,
  { pipeline }: Trained,
  column: string,
  control?: Control,
): Promise<Dependence> {
  const { source, rows } = affordableRows(plan, pipeline, MOST_POINTS, DEPENDENCE_STEPS);
  const found = await partialDependence(
    pipeline,
    column,
    plan.table.take(rows),
    trainingSample(plan),
    control,
  );
  return { ...found, source };
}
