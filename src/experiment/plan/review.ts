import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Notice, Remedy } from "../../base/notice.ts";
import { TASKS, type Task } from "../../base/task.ts";
import type { Stoppable } from "../../expression/stoppable.ts";
import type { ReadResult } from "../../io/read-table.ts";
import type { MetricName } from "../../metrics/names.ts";
import type { Table } from "../../table/table.ts";
import type { ColumnRole } from "./columns.ts";
import type { Use } from "./dependence.ts";
import type { MemoryEstimate } from "./memory.ts";
import { planRun, type Settled } from "./plan-run.ts";
import type { SplitReport } from "../results/report.ts";
import type { Experiment, ModelSpec } from "../spec/schema.ts";
import { splitReport } from "./split-report.ts";
import { classCounts } from "./target.ts";
import { suitableMetrics } from "./amounts.ts";

/** An experiment's open choices as a run would settle them, for showing before it starts. */
export interface Review {
  /** Also when a formula names it. */
  target: string;
  task: Task;
  /** A binary target's positive class comes second. */
  classes: { label: string; count: number }[];
  metric: MetricName;
  /** Those that could pick the winner. */
  metrics: MetricName[];
  /** Every column but the target. */
  columns: ColumnRole[];
  /** The experiment's models, or plain ones to start from. */
  models: ModelSpec[];
  /** False when the formula takes it away. */
  hasIntercept: boolean;
  /** Absent where the run cannot get as far as splitting its rows. */
  use?: Use;
  split?: SplitReport;
  rows?: { train: number; test: number };
  /** 0 without validation. */
  foldCount?: number;
  /** For each model. */
  cellCounts?: number[];
  memory?: MemoryEstimate;
  notices: Notice[];
  /** Why the run cannot start, with a way on. The rest is filled in as far as it can be. */
  problem?: string;
  /** For the problem. */
  remedies?: Remedy[];
}

/** Throws only when not even the target can be read. */
export async function review(
  source: ReadResult,
  experiment: Experiment,
  test?: Table,
  stoppable?: Stoppable,
): Promise<Review> {
  const settled: Settled = {};
  let problem: InputError | undefined;
  try {
    await planRun(source, experiment, {
      ...stoppable,
      test,
      onSettled: (part) => Object.assign(settled, part),
    });
  } catch (error) {
    if (!(error instanceof InputError) || !settled.target) throw error;
    problem = error;
  }
  const { metric, roles = [], specs = [], split, folds, use, notices = [] } = settled;
  const target = settled.target!;
  return {
    target: settled.targetName!,
    task: target.task,
    classes: classCounts(target, indices(target.labels.length)),
    metric: metric ?? TASKS[target.task].defaultMetric,
    metrics: settled.metrics ?? suitableMetrics(experiment, target.task),
    columns: roles,
    models: specs,
    hasIntercept: settled.hasIntercept ?? true,
    use,
    split: use && splitReport(experiment, use.answer, use.isGiven),
    rows: split && { train: split.train.length, test: split.holdout.length },
    foldCount: folds?.length,
    cellCounts: settled.models?.map(({ strategy }) => strategy.trialCount),
    memory: settled.memory,
    notices,
    problem: problem?.message,
    remedies: problem?.remedies,
  };
}
