import { indices } from "../../base/arrays.ts";
import { clamp } from "../../base/numbers.ts";
import { predictionWidth } from "../../base/task.ts";
import { meanScores } from "../../compute/cpu/neural/forward.ts";
import { rowFlops } from "../../compute/neural/network.ts";
import type { Feature } from "../../features/feature.ts";
import { LINKS } from "../../losses/links.ts";
import { LINK_OF } from "../linear/model.ts";
import type { ModelShape, Predictor } from "../predictor.ts";
import { inputRows } from "./inputs.ts";
import { networkShape, neuralModelSchema, type NeuralModel } from "./model.ts";

/** That take as long as a step down a tree. */
const STEP_FLOPS = 150;

export function predictRows(
  model: NeuralModel,
  { task, classes }: Omit<ModelShape, "features">,
  features: readonly Feature[],
  rows: Int32Array,
): Float64Array {
  const { columns, networks, amount } = model;
  const outputs = predictionWidth(task, classes.length);
  const scores = meanScores(networkShape(model, outputs), networks, inputRows(columns, features, rows));
  LINKS[LINK_OF[task]].apply(scores, outputs);
  return amount
    ? scores.map((score) => clamp(score * amount.spread + amount.centre, amount.least, amount.most))
    : scores;
}

export const flopsOf = (model: NeuralModel) => model.networks.length * rowFlops(networkShape(model, 1));

export const neuralPredictor: Predictor<NeuralModel> = {
  schema: neuralModelSchema,
  predict: (model, shape, features, rowCount) => predictRows(model, shape, features, indices(rowCount)),
  rowCost: (model, { count }) => (flopsOf(model) / STEP_FLOPS) * (count + 1),

  knownLevels({ columns }, feature) {
    const column = columns[feature];
    return column.kind === "category" ? column.levels : [];
  },

  details: ({ importances }, { features }) => ({
    importances: features
      .map(({ name }, at) => ({ column: name, value: importances[at] }))
      .sort((a, b) => b.value - a.value),
  }),
};
