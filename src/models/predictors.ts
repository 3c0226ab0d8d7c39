/** Apart from the learners, so that scoring loads no training code. */
import type { LinearModel } from "./linear/model.ts";
import { linearPredictor } from "./linear/predictor.ts";
import type { NeuralModel } from "./neural/model.ts";
import { neuralPredictor } from "./neural/predictor.ts";
import type { ModelKind } from "./parameters.ts";
import type { Predictor } from "./predictor.ts";
import type { TreeModel } from "./trees/model.ts";
import { treePredictor } from "./trees/predictor.ts";

export interface ModelOf {
  linear: LinearModel;
  tree: TreeModel;
  forest: TreeModel;
  boosting: TreeModel;
  neural: NeuralModel;
}

/** A union by `kind`. A function that is generic in the kind can hand its `model` to a table's entry for that kind. */
export type FittedModel<Kind extends ModelKind = ModelKind> = {
  [K in Kind]: { kind: K; model: ModelOf[K] };
}[Kind];

const PREDICTORS: { [Kind in ModelKind]: Predictor<ModelOf[Kind]> } = {
  linear: linearPredictor,
  tree: treePredictor,
  forest: treePredictor,
  boosting: treePredictor,
  neural: neuralPredictor,
};

export const predictorOf = <Kind extends ModelKind>({ kind }: { kind: Kind }): Predictor<ModelOf[Kind]> =>
  PREDICTORS[kind];
