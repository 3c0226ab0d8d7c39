import { Cache } from "../../base/cache.ts";
import { InputError, messageOf } from "../../base/errors.ts";
import type { BackendChoice } from "../../compute/backend.ts";
import { estimateMemory } from "../../experiment/plan/memory.ts";
import { checkExperiment } from "../../experiment/spec/parse.ts";
import type { Plan } from "../../experiment/plan/plan.ts";
import { planRun } from "../../experiment/plan/plan-run.ts";
import type { RunEvent } from "../../experiment/results/report.ts";
import { review, type Review } from "../../experiment/plan/review.ts";
import { runPlan, type Run, type RunOptions } from "../../experiment/run/run.ts";
import type { Experiment } from "../../experiment/spec/schema.ts";
import { evaluationOf } from "../../experiment/stored/run-file.ts";
import { predictionTable } from "../../experiment/results/prediction-table.ts";
import { viewTree, type TreeWindow } from "../../explain/tree-view.ts";
import { restoreCheckpoints, writeCheckpoints } from "../checkpoints.ts";
import type { EngineState } from "../engine-state.ts";
import { estimateInTab, testTableNotices, type TabEstimate } from "../held-memory.ts";

export type TrainEvent =
  | RunEvent
  /** From now on, the models that a report calls done can be used under the id that the run will end with. */
  | { type: "usable"; id: string }
  /** The cells and refits that have finished since the one before it. */
  | { type: "checkpoint"; blob: Blob }
  /** The run may need the memory that earlier runs hold. */
  | { type: "short-of-memory" };

export type TabReview = Review & { memory?: TabEstimate };

export function runCalls(state: EngineState) {
  const { tables, runs } = state;
  const cache = new Cache();
  let running: AbortController | undefined;
  const testRows = (id?: string) => (id === undefined ? undefined : tables.get(id).table);

  /** The run is held from its first report on, so that each model can be used as soon as it is done. */
  async function runHeld(plan: Plan, options: RunOptions, tell: (event: TrainEvent) => void) {
    const delivered: Run["delivered"] = new Map();
    let trainedNow: () => Run["trained"];
    function hold(run: Run): string {
      if (state.going) runs.replace(state.going, run);
      else tell({ type: "usable", id: (state.going = runs.put(run)) });
      return state.going;
    }
    try {
      const run = await runPlan(plan, {
        ...options,
        onStart: (trained) => (trainedNow = trained),
        onEvent(event) {
          // A model is reported as done a moment before it is among the trained.
          if (event.type === "report")
            hold({
              plan,
              report: event.report,
              delivered,
              get trained() {
                return trainedNow();
              },
            });
          tell(event);
        },
      });
      return { id: hold({ ...run, delivered }), report: run.report };
    } catch (error) {
      if (state.going) runs.release(state.going);
      throw error;
    } finally {
      state.going = undefined;
    }
  }

  return {
    /** What `train` would do with a table from `open`. The experiment must have a target or a formula. */
    async review(id: string, experiment: Experiment, testId?: string): Promise<TabReview> {
      const [data, test] = [state.sourceOf(id), testRows(testId)];
      const { memory: planned, ...found } = await review(
        data,
        checkExperiment(experiment),
        test,
        state.cancellation.enter("review"),
      );
      if (!planned || found.problem !== undefined) return found;
      const memory = estimateInTab(planned, { data, test, runs: runs.all() });
      try {
        return { ...found, memory, notices: [...found.notices, ...testTableNotices(planned, memory)] };
      } catch (error) {
        return { ...found, problem: messageOf(error) };
      }
    },

    /** One run at a time. After `stop` it still resolves, with what had finished. */
    async train(
      id: string,
      experiment: Experiment,
      backend: BackendChoice,
      onEvent: (event: TrainEvent) => void /** From `openTest`, in place of the experiment's split. */,
      testId?: string,
    ) {
      if (running) throw new InputError("A run is already going. Stop it first.");
      const { signal } = (running = new AbortController());
      const endCheckpoints = writeCheckpoints(cache, (blob) => onEvent({ type: "checkpoint", blob }));
      try {
        const [data, test] = [state.sourceOf(id), testRows(testId)];
        const plan = await planRun(data, checkExperiment(experiment), {
          signal,
          patternPool: state.cancellation.patternPool,
          test,
        });
        const planned = estimateMemory(plan);
        const memory = estimateInTab(planned, { data, test, runs: runs.all() });
        plan.notices.push(...testTableNotices(planned, memory));
        if (memory.mostBytes + memory.earlierBytes > memory.budgetBytes) onEvent({ type: "short-of-memory" });
        return await state.withHardware(async (hardware) => {
          const { id: runId, report } = await runHeld(plan, { hardware, backend, signal, cache }, onEvent);
          // The results do not wait for it. Whoever needs the model does, and hears of a failure.
          if (report.winner !== null && !signal.aborted)
            state.delivered(runId, report.winner).catch(() => {});
          return { id: runId, report };
        });
      } catch (error) {
        throw signal.aborted ? new InputError("The run was stopped before any model had started.") : error;
      } finally {
        await endCheckpoints();
        running = undefined;
      }
    },

    stop: async () => running?.abort(),

    /** Lets the same `train` skip what they hold, and counts those that could be used. It ignores the others. */
    restoreCheckpoints: (blobs: Blob[]) => restoreCheckpoints(cache, blobs),

    /** Chart-sized results of a model that is "done". */
    async evaluate(run: string, name: string) {
      const { plan, model } = state.finished(run, name);
      const held = runs.get(run);
      return "evaluations" in held && !plan ? held.evaluations.get(name)! : evaluationOf(plan!, model);
    },

    /** The evaluated rows: the target, `prediction`, probabilities or `residual`, then the features. Release it after use. */
    async predictions(run: string, name: string, threshold?: number, interval?: number) {
      const { plan, model } = state.finishedWithData(run, name);
      return state.registerTable(predictionTable(plan, model, threshold, interval), []);
    },

    viewTree: async (run: string, name: string, window: TreeWindow) =>
      viewTree(state.finished(run, name).model.pipeline, window),
  };
}
