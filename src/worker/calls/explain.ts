import { InputError } from "../../base/errors.ts";
import {
  dependenceOf,
  importanceOf,
  type Dependence,
  type Importance,
} from "../../experiment/explanations.ts";
import type { Trained } from "../../experiment/trained.ts";
import type { Desk } from "../desk.ts";
import { finished } from "./runs.ts";

type OnProgress = (fraction: number) => void;

export interface ExplainCalls {
  /** Permutation importance. It is worked out once for each model, however many ask. */
  importance(run: string, model: string, onProgress?: OnProgress): Promise<Importance>;
  /** Partial dependence on one of the report's `features`. Only the newest request counts. */
  dependence(run: string, model: string, column: string): Promise<Dependence>;
}

export function explainCalls(desk: Desk): ExplainCalls {
  const importances = new WeakMap<Trained, { result: Promise<Importance>; listeners: Set<OnProgress> }>();

  function withData(run: string, name: string) {
    const { plan, model } = finished(desk, run, name);
    if (!plan) throw new InputError("This needs the data that the run was trained on.");
    return { plan, model };
  }

  return {
    async importance(run, name, onProgress = () => undefined) {
      const { plan, model } = withData(run, name);
      if (!importances.has(model)) {
        const listeners = new Set([onProgress]);
        const tell = (fraction: number) => listeners.forEach((listener) => listener(fraction));
        importances.set(model, { listeners, result: importanceOf(plan, model, { onProgress: tell }) });
      }
      const { result, listeners } = importances.get(model)!;
      listeners.add(onProgress);
      return result.finally(() => listeners.delete(onProgress));
    },

    async dependence(run, name, column) {
      const { plan, model } = withData(run, name);
      return dependenceOf(plan, model, column, desk.lanes.enter("dependence"));
    },
  };
}
