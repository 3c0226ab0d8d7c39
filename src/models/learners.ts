import { boostingLearner } from "./boosting/learner.ts";
import { withEncoders, type Encoded } from "./encoded.ts";
import { forestLearner, treeLearner } from "./forest/learner.ts";
import type { Fitter, Learner } from "./learner.ts";
import { linearLearner } from "./linear/learner.ts";
import { neuralLearner } from "./neural/learner.ts";
import type { ModelKind } from "./parameters.ts";
import type { ModelOf } from "./predictors.ts";
import { inTargetUnits } from "./response.ts";

const LEARNERS: { [Kind in ModelKind]: Learner<ModelOf[Kind]> } = {
  linear: linearLearner,
  tree: treeLearner,
  forest: forestLearner,
  boosting: boostingLearner,
  neural: neuralLearner,
};

/** The family's learner, with the encoders in front of its fits. */
export function learnerOf<Kind extends ModelKind>(
  kind: Kind,
): Omit<Learner<ModelOf[Kind]>, "fit"> & Fitter<Encoded<Kind>> {
  return { ...LEARNERS[kind], ...inTargetUnits(withEncoders(kind, LEARNERS[kind])) };
}
