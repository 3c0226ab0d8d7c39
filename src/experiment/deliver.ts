/** The model that is saved and used: a tested one, fitted again with the same settings on the test rows too. */
import { concatenate } from "../base/arrays.ts";
import { GpuError } from "../base/errors.ts";
import type { Backend } from "../compute/backend.ts";
import type { Cell } from "../models/learner.ts";
import type { TreeModel } from "../models/trees/model.ts";
import { rangesOf } from "../pipeline/odd-rows.ts";
import { blendOf, membersOf, type Member, type Pipeline, type SinglePipeline } from "../pipeline/pipeline.ts";
import { fitOnce, UNHEARD } from "../tuning/fit-once.ts";
import { intervalsOf } from "./decisions.ts";
import type { Plan } from "./plan.ts";
import { provenanceOf } from "./provenance.ts";
import type { Run, RunOptions } from "./run.ts";
import { labelledRowsOf, type Trained } from "./trained.ts";

type Control = Pick<RunOptions, "hardware" | "signal" | "cache"> & { onProgress?(fraction: number): void };

/** Early stopping would set rows aside again, so the rounds that it found are taken as they are. */
function withRoundsFixed(cell: Cell, { model }: SinglePipeline): Cell {
  if (!cell.params.earlyStoppingRounds) return cell;
  const { trees, baseScores } = model as TreeModel;
  return {
    ...cell,
    params: { ...cell.params, earlyStoppingRounds: 0, maxIter: trees.length / baseScores.length },
  };
}

/** Undefined where the fit fails, as one that diverges does. */
async function refitMember(
  { plan, report }: Pick<Run, "plan" | "report">,
  tested: SinglePipeline,
  train: Int32Array,
  { hardware, signal = new AbortController().signal, cache, onProgress }: Control,
): Promise<SinglePipeline | undefined> {
  const { best, backend } = report.models.find(({ name }) => name === tested.name)!;
  const planned = plan.models.find(({ name }) => name === tested.name);
  if (!planned) return undefined;
  const cell = withRoundsFixed(planned.cellOf(best), tested);
  const job = { data: plan.data, seed: plan.seed, cell, fold: { train, holdout: new Int32Array() } };
  const fitOn = (on: Backend) =>
    fitOnce(tested.kind, job, { ...UNHEARD, ...(onProgress && { onProgress }), backend: on, signal, cache });
  // A saved run may be opened where there is no GPU.
  const gpu = backend === "webgpu" ? await hardware.requireGpu().catch(() => undefined) : undefined;
  const fit = await fitOn(gpu?.backend ?? hardware.cpu).catch((error: unknown) => {
    if (error instanceof GpuError) return fitOn(hardware.cpu);
    throw error;
  });
  return "error" in fit ? undefined : { ...tested, params: cell.params, ...fit.model! };
}

/** Later rows and new groups differ from fold to fold, so the test rows' errors are worth adding. */
function intervalsFor(plan: Plan, { pipeline, validation, predicted }: Trained) {
  if (!pipeline.intervals || !validation || plan.use.answer === "similar") return pipeline.intervals;
  return intervalsOf(plan, {
    ...validation,
    rows: concatenate([validation.rows, predicted.rows]),
    predictions: concatenate([validation.predictions, predicted.predictions]),
  });
}

/** It keeps the tested model's blend weights, calibration and threshold. Without a refit it is the tested model. */
export async function deliver(
  run: Pick<Run, "plan" | "report" | "trained">,
  name: string,
  control: Control,
): Promise<Pipeline> {
  const { plan } = run;
  const trained = run.trained.get(name)!;
  const tested = trained.pipeline;
  if (!plan.refits) return tested;
  const rows = labelledRowsOf(plan);
  const members: Member[] = [];
  for (const [done, { weight, pipeline }] of membersOf(tested).entries()) {
    const onProgress = (fraction: number) =>
      control.onProgress?.((done + fraction) / membersOf(tested).length);
    const refitted = await refitMember(run, pipeline, rows, { ...control, onProgress });
    if (!refitted) return tested;
    members.push({ weight, pipeline: refitted });
  }
  return {
    ...(tested.kind === "blend" ? blendOf(name, members) : members[0].pipeline),
    ranges: rangesOf(plan.data.features, rows),
    intervals: intervalsFor(plan, trained),
    provenance: provenanceOf(plan, rows, trained.predicted),
  };
}
