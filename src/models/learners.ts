import type { Learner } from "./learner.ts";
import { linearLearner } from "./linear/learner.ts";
import type { ModelKind } from "./parameters.ts";
import { boostingLearner, forestLearner } from "./trees/learner.ts";

export const LEARNER_OF: Record<ModelKind, Learner<unknown>> = {
  linear: linearLearner,
  tree: forestLearner,
  forest: forestLearner,
  boosting: boostingLearner,
};
