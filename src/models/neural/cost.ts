/** What networks cost in time and memory. */
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { predictionWidth } from "../../base/task.ts";
import { count } from "../../base/words.ts";
import { layoutOf, multipleOf8, type NetworkShape } from "../../compute/neural/network.ts";
import type { Dataset } from "../../features/feature.ts";
import { canShareMemory } from "../../platform/memory.ts";
import type { Outlook } from "../learner.ts";
import type { Params } from "../parameters.ts";
import type { Shape } from "../recipe.ts";
import { FEW_LEVELS, MOST_LEVELS } from "./fold.ts";

const LEAST_STEPS = 12;

export const batchSizeOf = ({ batchSize }: Params, rows: number) =>
  multipleOf8(Math.min(Number(batchSize), rows / LEAST_STEPS));

/** Before anything is fitted: as if every number were embedded, and none were missing. */
export function shapeFor(
  { features, levelCounts, outputs }: Pick<Shape, "features" | "levelCounts" | "outputs">,
  params: Params,
): NetworkShape {
  const numbers = features - levelCounts.length;
  const tables = levelCounts.flatMap((levels) =>
    new Array<number>(levels > FEW_LEVELS ? 2 : 1).fill(1 + Math.min(levels, MOST_LEVELS)),
  );
  return {
    numbers,
    embedded: params.embedNumbers ? numbers : 0,
    codes: tables.length,
    tableRows: tables.reduce((sum, rows) => sum + rows, 0),
    layers: Number(params.numLayers),
    width: multipleOf8(Number(params.width)),
    outputs,
  };
}

export function likelyShape({ features, target }: Dataset, params: Params): NetworkShape {
  const levelCounts = features.flatMap((feature) =>
    feature.kind === "category" ? feature.levels.length : [],
  );
  return shapeFor(
    { features: features.length, levelCounts, outputs: predictionWidth(target.task, target.classes.length) },
    params,
  );
}

export function checkSize(data: Dataset, params: Params): void {
  const weights = layoutOf(likelyShape(data, params)).length * Number(params.numNetworks);
  if (data.features.length > LIMITS.networkFeatures)
    throw new InputError(
      `A network takes at most ${count(LIMITS.networkFeatures, "feature")}, and there are ${data.features.length.toLocaleString("en-US")}. Leave some out, or use a linear model.`,
    );
  if (weights > LIMITS.networkWeights)
    throw new InputError(
      `These networks would have ${count(weights, "weight")}, and the most is ${LIMITS.networkWeights.toLocaleString("en-US")}. Lower width, numLayers or numNetworks.`,
    );
}

/** Of the folds that are made ready together. */
export const MOST_CELLS = 2 ** 26;

export const foldsAtOnce = ({ rowCount, features }: Dataset) =>
  Math.ceil(MOST_CELLS / (rowCount * features.length));

export function networkMemory({ data, trainingRows, foldCount, params, threads }: Outlook) {
  const shape = likelyShape(data, params);
  const [network, size] = [4 * layoutOf(shape).length, Number(params.numNetworks)];
  const folds = Math.min(Math.max(1, foldCount), foldsAtOnce(data));
  const atOnce = Math.min(threads, folds * size);
  // Every number may have a mark. Each network lists its rows, and keeps its best weights, two moments and gradients.
  const table = 4 * trainingRows * (2 * shape.numbers + shape.codes + 2);
  const fitting =
    folds * (table + size * (4 * trainingRows + network)) +
    atOnce * (5 * network + (canShareMemory ? 0 : table));
  return { fitting, kept: size * network };
}
