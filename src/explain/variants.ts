/** Predicts the same rows many times over, with one column replaced each time. */
import { pause } from "../base/pause.ts";
import { predictionWidth } from "../base/task.ts";
import { encode } from "../features/encode.ts";
import { factorsOf } from "../features/encoder.ts";
import type { Feature } from "../features/feature.ts";
import type { VariantJob } from "../models/predictor.ts";
import { predictorOf } from "../models/predictors.ts";
import { membersOf, modelShapeOf, type Pipeline, type SinglePipeline } from "../pipeline/pipeline.ts";
import { finished } from "../pipeline/predict.ts";

/** `input` is an index into the pipeline's `features`. */
export interface Variant {
  input: number;
  column: Feature;
}

export interface Control {
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

interface Job extends Pick<VariantJob, "rowCount" | "advance"> {
  columns: readonly Feature[];
  variants: readonly Variant[];
}

/** Calls `use` with each variant's columns. They are one array, changed in place, as copies would be quadratic in the columns. */
async function forEachVariant(
  { columns, variants, advance }: Job,
  use: (varied: readonly Feature[], variant: number) => void,
) {
  const varied = [...columns];
  for (const [variant, { input, column }] of variants.entries()) {
    varied[input] = column;
    use(varied, variant);
    varied[input] = columns[input];
    await advance(0);
  }
}

async function encodedVariants<Form>(
  { encoders }: SinglePipeline,
  job: Job,
  formOf: (feature: Feature, index: number) => Form,
) {
  const readers = job.columns.map((): number[] => []);
  encoders.forEach((encoder, at) => factorsOf(encoder).forEach(({ input }) => readers[input].push(at)));
  const formAt = (at: number, columns: readonly Feature[]) => formOf(encode(encoders[at], columns), at);
  const changes: Map<number, Form>[] = [];
  await forEachVariant(job, (varied, variant) =>
    changes.push(new Map(readers[job.variants[variant].input].map((at) => [at, formAt(at, varied)]))),
  );
  return { usual: encoders.map((_, at) => formAt(at, job.columns)), changes };
}

/** What the member's own model gives. */
async function learntVariants(member: SinglePipeline, job: Job): Promise<Float64Array[]> {
  const { model } = member;
  const [predictor, shape] = [predictorOf(member), modelShapeOf(member)];
  const own: VariantJob = {
    ...job,
    variantsPerColumn: job.variants.length / job.columns.length,
    encoded: (formOf) => encodedVariants(member, job, formOf),
  };
  const quick = await predictor.predictVariants?.(model, shape, own);
  if (quick) return quick;
  const predictions: Float64Array[] = [];
  const { usual, changes } = await own.encoded((feature) => feature);
  for (const changed of [new Map<number, Feature>(), ...changes]) {
    const features = usual.map((feature, at) => changed.get(at) ?? feature);
    predictions.push(predictor.predict(model, shape, features, job.rowCount));
    await job.advance(rowCost(member, 0));
  }
  return predictions;
}

/** About how many steps down a tree one row takes, with all its variants. */
export function rowCost(pipeline: Pipeline, count: number): number {
  const variants = { count, perColumn: count / pipeline.features.length };
  return membersOf(pipeline).reduce(
    (sum, { pipeline: member }) => sum + predictorOf(member).rowCost(member.model, variants),
    0,
  );
}

/** The predictions (see `predictionWidth`) of the unchanged rows, then those of each variant. */
export async function predictVariants(
  pipeline: Pipeline,
  columns: readonly Feature[],
  variants: readonly Variant[],
  rowCount: number,
  { signal, onProgress }: Control = {},
): Promise<Float64Array[]> {
  const total = rowCost(pipeline, variants.length) || 1;
  let done = 0;
  let reported = 0;
  function advance(cost: number) {
    done += cost / total;
    if (done - reported >= 0.05) onProgress?.(Math.min(1, (reported = done)));
    return pause(signal);
  }
  const job = { columns, variants, rowCount, advance };
  const size = rowCount * predictionWidth(pipeline.task, pipeline.classes.length);
  const means = Array.from({ length: variants.length + 1 }, () => new Float64Array(size));
  for (const { weight, pipeline: member } of membersOf(pipeline)) {
    const own = await learntVariants(member, job);
    const add = (varied: readonly Feature[], place: number) =>
      finished(member, varied, own[place]).forEach((value, at) => (means[place][at] += weight * value));
    add(columns, 0);
    await forEachVariant(job, (varied, variant) => add(varied, variant + 1));
  }
  return means;
}
