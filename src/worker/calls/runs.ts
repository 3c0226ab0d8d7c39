import { Cache } from "../../base/cache.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/words.ts";
import type { BackendChoice } from "../../compute/backend.ts";
import { checkExperiment } from "../../experiment/parse.ts";
import { planRun } from "../../experiment/plan.ts";
import type { Report, RunEvent } from "../../experiment/report.ts";
import { review, type Review } from "../../experiment/review.ts";
import { runPlan } from "../../experiment/run.ts";
import type { Experiment } from "../../experiment/schema.ts";
import { evaluationOf } from "../../experiment/run-file.ts";
import { predictionTable } from "../../experiment/trained.ts";
import type { Evaluation } from "../../explain/evaluation.ts";
import { viewTree, type TreeView, type TreeWindow } from "../../explain/tree-view.ts";
import { Hardware } from "../../tuning/hardware.ts";
import { restoreCheckpoints, writeCheckpoints } from "../checkpoints.ts";
import type { Desk, TableSummary } from "../desk.ts";

/** A checkpoint holds the cells and refits that have finished since the one before it. */
export type TrainEvent = RunEvent | { type: "checkpoint"; blob: Blob };

export interface RunCalls {
  /** What `train` would do with a table from `open`. The experiment must have a target or a formula. */
  review(table: string, experiment: Experiment, testTable?: string): Promise<Review>;
  /** One run at a time. After `stop` it still resolves, with what had finished. */
  train(
    table: string,
    experiment: Experiment,
    backend: BackendChoice,
    onEvent: (event: TrainEvent) => void,
    /** From `openTest`, in place of the experiment's split. */
    testTable?: string,
  ): Promise<{ id: string; report: Report }>;
  stop(): Promise<void>;
  /** Lets the same `train` skip what they hold, and counts those that could be used. It ignores the others. */
  restoreCheckpoints(blobs: Blob[]): Promise<number>;

  /** Chart-sized results of a model that is "done". */
  evaluate(run: string, model: string): Promise<Evaluation>;
  /** The evaluated rows: the target, `prediction`, probabilities or `residual`, then the features. Release it after use. */
  predictions(run: string, model: string, threshold?: number, interval?: number): Promise<TableSummary>;
  viewTree(run: string, model: string, window: TreeWindow): Promise<TreeView>;
}

export function finished({ runs }: Desk, run: string, name: string) {
  const { plan, trained } = runs.get(run);
  const model = trained.get(name);
  if (!model) throw new InputError(`The model ${quote(name)} did not finish training.`);
  return { plan, model };
}

export function finishedWithData(desk: Desk, run: string, name: string) {
  const { plan, model } = finished(desk, run, name);
  if (!plan) throw new InputError("This needs the data that the run was trained on.");
  return { plan, model };
}

export function runCalls(desk: Desk): RunCalls {
  const { tables, runs } = desk;
  const hardware = new Hardware(desk.host);
  const cache = new Cache();
  let running: AbortController | undefined;
  const testRows = (id?: string) => (id === undefined ? undefined : tables.get(id).table);

  return {
    review: async (id, experiment, test) =>
      review(desk.sourceOf(id), checkExperiment(experiment), testRows(test), desk.lanes.enter("review")),

    async train(id, experiment, backend, onEvent, test) {
      if (running) throw new InputError("A run is already going. Stop it first.");
      const { signal } = (running = new AbortController());
      const endCheckpoints = writeCheckpoints(cache, (blob) => onEvent({ type: "checkpoint", blob }));
      try {
        const plan = await planRun(desk.sourceOf(id), checkExperiment(experiment), {
          signal,
          patternPool: desk.lanes.patternPool,
          test: testRows(test),
        });
        const run = await runPlan(plan, { hardware, backend, signal, cache, onEvent });
        return { id: runs.put(run), report: run.report };
      } catch (error) {
        throw signal.aborted ? new InputError("The run was stopped before any model had started.") : error;
      } finally {
        endCheckpoints();
        running = undefined;
        hardware.rest();
      }
    },

    stop: async () => running?.abort(),

    restoreCheckpoints: (blobs) => restoreCheckpoints(cache, blobs),

    async evaluate(run, name) {
      const { plan, model } = finished(desk, run, name);
      const held = runs.get(run);
      return "evaluations" in held && !plan ? held.evaluations.get(name)! : evaluationOf(plan!, model);
    },

    async predictions(run, name, threshold, interval) {
      const { plan, model } = finished(desk, run, name);
      if (!plan)
        throw new InputError("These rows cannot be shown without the data that the run was trained on.");
      return desk.shelveTable(predictionTable(plan, model, threshold, interval), []);
    },

    viewTree: async (run, name, window) => viewTree(finished(desk, run, name).model.pipeline, window),
  };
}
