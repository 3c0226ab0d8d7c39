import { isInputError, messageOf } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { DEFAULT_SEED } from "../../experiment/spec/defaults.ts";
import { keptStages } from "../../experiment/plan/prepared.ts";
import { ExpressionError, problemOf, type ExpressionProblem } from "../../expression/error.ts";
import { stoppableEvaluate, stoppableRowsWhere } from "../../expression/stoppable.ts";
import { preparedFrom, type Stage } from "../../prepare/apply.ts";
import { findLevels } from "../../prepare/find-levels.ts";
import type { Step } from "../../prepare/step.ts";
import { stepLabel } from "../../prepare/step-errors.ts";
import type { EngineState, TableSummary } from "../engine-state.ts";
import { STOPPED } from "../cancellation.ts";

export interface StepFailure {
  index: number;
  /** Without the step's name. */
  reason: string;
  /** With it. */
  message: string;
  /** Where in the step's expression. */
  located?: ExpressionProblem;
  stopped: boolean;
}

/** With a `failure`, this is the table as the steps before it left it. */
export interface PreparedSummary extends TableSummary {
  /** One entry for each step that ran or is switched off. */
  steps: { rowsIn: number; rowsOut: number; notices: Notice[]; settled: Step }[];
  failure?: StepFailure;
}

/** Even without rows, a regular expression can run away on text in the expression itself. */
export const CHECK_MS = 3000;

function failureAt(step: Step, index: number, error: Error): StepFailure {
  const cause = error.cause ?? error;
  const located = cause instanceof ExpressionError ? problemOf(cause) : undefined;
  const reason = located?.reason ?? messageOf(cause);
  const message = `${stepLabel(step, index)}: ${reason}`;
  return { index, reason, message, located, stopped: cause === STOPPED };
}

export function prepareCalls(state: EngineState) {
  const { cancellation, tables } = state;
  return {
    /** Applies steps to a table from `open`. A newer request in the same lane makes this one reject. */
    async prepare(id: string, prepare: Step[], seed?: number, lane = "experiment"): Promise<PreparedSummary> {
      const raw = state.sourceOf(id).table;
      const options = { ...cancellation.enter(lane), purpose: lane };
      const stages: Stage[] = [];
      let failure: StepFailure | undefined;
      try {
        for await (const stage of keptStages(raw, { prepare, seed }, options)) stages.push(stage);
      } catch (error) {
        if (!isInputError(error)) throw error;
        failure = failureAt(prepare[stages.length], stages.length, error);
      }
      if (options.signal.reason !== STOPPED) options.signal.throwIfAborted();
      const { table, notices } = await preparedFrom(raw, stages);
      const steps = stages.map(({ rowsIn, table, notices, step }) => ({
        rowsIn,
        rowsOut: table.rowCount,
        notices,
        settled: step,
      }));
      return { ...(await state.registerTable(table, notices)), steps, failure };
    },

    /** Makes a lane's request reject. */
    cancel: async (lane: string) => cancellation.cancel(lane),

    /** Makes these lanes' `prepare` resolve now, with a failure at the step that was running. */
    stopSteps: async (names: string[]) => names.forEach((lane) => cancellation.cancel(lane, STOPPED)),

    /** What is wrong with an expression's syntax, names or types. It reads no row. */
    async checkExpression(id: string, source: string, isCondition: boolean) {
      const noRows = tables.get(id).table.take(new Int32Array(0));
      const signal = AbortSignal.timeout(CHECK_MS);
      const context = { seed: DEFAULT_SEED, signal, patternPool: cancellation.patternPool };
      try {
        await (isCondition ? stoppableRowsWhere : stoppableEvaluate)(source, noRows, context);
      } catch (error) {
        if (error instanceof ExpressionError) return problemOf(error);
        if (!signal.aborted) throw error;
      }
      return undefined;
    },

    /** A text column's commonest levels that contain `search`. */
    findLevels: async (id: string, column: string, search: string) =>
      findLevels(tables.get(id).table.column(column), search),
  };
}
