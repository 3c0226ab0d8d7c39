/** Apart from the learners, so that scoring loads no training code. */
import type { Predictor } from "./learner.ts";
import { linearPredictor } from "./linear/predictor.ts";
import type { ModelKind } from "./parameters.ts";
import { treePredictor } from "./trees/predictor.ts";

export const PREDICTOR_OF: Record<ModelKind, Predictor<unknown>> = {
  linear: linearPredictor,
  tree: treePredictor,
  forest: treePredictor,
  boosting: treePredictor,
};
