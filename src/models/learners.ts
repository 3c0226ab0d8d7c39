import { withEncoders, type Encoded } from "./encoded.ts";
import type { Learner } from "./learner.ts";
import { linearLearner } from "./linear/learner.ts";
import type { ModelKind } from "./parameters.ts";
import { boostingLearner, forestLearner } from "./trees/learner.ts";

export const LEARNER_OF: Record<ModelKind, Learner<Encoded>> = {
  linear: withEncoders(linearLearner),
  tree: withEncoders(forestLearner),
  forest: withEncoders(forestLearner),
  boosting: withEncoders(boostingLearner),
};
