import { indices } from "../../base/arrays.ts";
import { clamp } from "../../base/numbers.ts";
import { predictionWidth } from "../../base/task.ts";
import { meanScores } from "../../compute/cpu/neural/forward.ts";
import { rowFlops } from "../../compute/neural/network.ts";
import type { Feature } from "../../features/feature.ts";
import { LINKS } from "../../losses/links.ts";
import { storedImportances, type ModelShape, type Predictor } from "../predictor.ts";
import { inputRows } from "./inputs.ts";
import { networkShape, neuralModelSchema, type NeuralModel } from "./model.ts";
import { variantFlops, variantScores } from "./variants.ts";

/** That take as long as a step down a tree. */
const STEP_FLOPS = 150;

type Target = Omit<ModelShape, "features">;

const outputsOf = ({ task, classes }: Target) => predictionWidth(task, classes.length);

function linked({ link, amount }: NeuralModel, target: Target, scores: Float64Array): Float64Array {
  LINKS[link].apply(scores, outputsOf(target));
  return amount
    ? scores.map((score) => clamp(score * amount.spread + amount.centre, amount.least, amount.most))
    : scores;
}

export function predictRows(
  model: NeuralModel,
  target: Target,
  features: readonly Feature[],
  rows: Int32Array,
): Float64Array {
  const shape = networkShape(model, outputsOf(target));
  return linked(model, target, meanScores(shape, model.networks, inputRows(model.columns, features, rows)));
}

export const flopsOf = (model: NeuralModel) => model.networks.length * rowFlops(networkShape(model, 1));

const flopsOfVariant = (model: NeuralModel) =>
  Math.min(flopsOf(model), model.networks.length * variantFlops(networkShape(model, 1)));

export const neuralPredictor: Predictor<NeuralModel> = {
  schema: neuralModelSchema,
  predict: (model, shape, features, rowCount) => predictRows(model, shape, features, indices(rowCount)),
  rowCost: (model, { count }) => (flopsOf(model) + count * flopsOfVariant(model)) / STEP_FLOPS,

  async predictVariants(model, shape, { rowCount, encoded, advance }) {
    const flops = flopsOfVariant(model);
    if (flops >= flopsOf(model)) return undefined;
    const { usual, changes } = await encoded((feature) => feature);
    const all = [predictRows(model, shape, usual, indices(rowCount))];
    for (const scores of variantScores(model, outputsOf(shape), usual, changes, rowCount)) {
      all.push(linked(model, shape, scores));
      await advance(flops / STEP_FLOPS);
    }
    return all;
  },

  knownLevels({ columns }, feature) {
    const column = columns[feature];
    return column.kind === "category" ? column.levels : [];
  },

  details: storedImportances,
};
