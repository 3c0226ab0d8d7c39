import { pause } from "../../base/pause.ts";
import {
  dependenceOf,
  importanceOf,
  trainingSample,
  type Importance,
} from "../../experiment/results/explanations.ts";
import type { Trained } from "../../experiment/run/trained.ts";
import { startingRow, whatIfFields, type RowChoice } from "../../experiment/results/what-if-rows.ts";
import { fieldsOf, whatIf, type WhatIf, type WhatIfRow } from "../../explain/what-if.ts";
import { withTarget } from "../../pipeline/finder.ts";
import { membersOf } from "../../pipeline/pipeline.ts";
import type { EngineState } from "../engine-state.ts";

type OnProgress = (fraction: number) => void;

/** A run's model by its name, or one from `loadModel` by its id. */
export interface ModelPlace {
  run?: string;
  model: string;
}

/** `trended` names the members whose contributions start from a trend line, not from the training average. */
export type WhatIfAnswer = WhatIf & { trended: string[] };

export function explainCalls(state: EngineState) {
  const importances = new WeakMap<Trained, { result: Promise<Importance>; listeners: Set<OnProgress> }>();

  function find({ run, model: name }: ModelPlace) {
    if (run === undefined) return { pipeline: withTarget(state.models.get(name), "A what-if") };
    const { plan, model } = state.finished(run, name);
    return { plan, pipeline: model.pipeline };
  }

  return {
    /** Permutation importance. It is worked out once for each model, however many ask. */
    async importance(run: string, name: string, onProgress: OnProgress = () => undefined) {
      const { plan, model } = state.finishedWithData(run, name);
      if (!importances.has(model)) {
        const listeners = new Set([onProgress]);
        const tell = (fraction: number) => listeners.forEach((listener) => listener(fraction));
        importances.set(model, { listeners, result: importanceOf(plan, model, { onProgress: tell }) });
      }
      const { result, listeners } = importances.get(model)!;
      listeners.add(onProgress);
      return result.finally(() => listeners.delete(onProgress));
    },

    /** Partial dependence on one of the report's `features`. Only the newest request counts. */
    async dependence(run: string, name: string, column: string) {
      const { plan, model } = state.finishedWithData(run, name);
      return dependenceOf(plan, model, column, state.cancellation.enter("dependence"));
    },

    async whatIfFields(place: ModelPlace) {
      const { plan, pipeline } = find(place);
      return plan ? whatIfFields(plan, pipeline) : fieldsOf(pipeline);
    },

    async startingRow(run: string, name: string, choice: RowChoice) {
      const { plan, model } = state.finishedWithData(run, name);
      return startingRow(plan, model, choice);
    },

    /** The prediction for a row, and its contributions. Only the newest request counts. */
    async whatIf(place: ModelPlace, row: WhatIfRow): Promise<WhatIfAnswer> {
      const { plan, pipeline } = find(place);
      const stoppable = state.cancellation.enter("what-if");
      // Lets the requests that wait behind this one replace it.
      await pause(stoppable.signal);
      const answer = await whatIf(pipeline, row, { ...stoppable, background: plan && trainingSample(plan) });
      const trended = membersOf(pipeline).flatMap((member) =>
        member.pipeline.trend ? member.pipeline.name : [],
      );
      return { ...answer, trended };
    },
  };
}
