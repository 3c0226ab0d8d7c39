/** A short path of penalties. It runs first, so it has to be quick. */
import { distinctItems, gather } from "../../base/arrays.ts";
import { clamp } from "../../base/numbers.ts";
import { TASKS, type Task } from "../../base/task.ts";
import type { Target } from "../../features/feature.ts";
import { mean } from "../../metrics/regression.ts";
import type { Params } from "../parameters.ts";
import {
  meansAbove,
  rounded,
  triedLossOf,
  type Recipe,
  type Situation,
  type Starter,
  type StarterSetting,
} from "../recipe.ts";
import { LINEAR } from "./family.ts";
import { resolveParams } from "../catalogue.ts";
import { lossOf } from "../loss.ts";
import { penaltyUnit } from "./frame.ts";
import { lossNamed } from "../../losses/catalogue.ts";

/** A category with more levels is one number, not a weight for each. */
const MOST_LEVELS = 64;

const SHORT_PATH = [0.0001, 0.001, 0.01];
/** A quantile's fit takes very many steps under a weak penalty, a lasso or a fine tolerance. */
const CORNER_PATH = [0.003, 0.03, 0.3];
const LONG_PATH = [0.00001, 0.0001, 0.001, 0.003, 0.01, 0.03, 0.1, 1];

/** Rows × weights, past which fewer penalties are tried. */
const MUCH_WORK = 4e6;

/** With less, a few rows that a plane happens to separate win the validation with certainty that will not last. */
const LEAST_TOTAL_PENALTY = 0.03;

/** Columns for each row, past which a weak lasso is slow and neighbouring ridges give the same fit. */
const WIDE = 2;
const WIDE_ELASTIC_NET = [0.003, 0.01, 0.03, 0.1, 0.3];
/** The weakest suits columns that move together, as a spectrum's do. Against noise it has to grow with the width. */
const wideRidge = (width: number) => [0.001, 0.03, width / 30, width];

/** Weights, past which a fit of several classes takes many short steps. The last ones change no score. */
const MANY_WEIGHTS = 200;

/** The penalties of a number's loss are in units that depend on it. */
function unitOf(
  params: Params,
  target: Target,
  rows: Int32Array,
  weights: Float64Array | null = null,
): number {
  if (!TASKS[target.task].isAmount) return 1;
  const loss = lossOf(resolveParams("linear", params), target.task);
  return penaltyUnit(loss, gather(target.labels, rows), weights && gather(weights, rows)) || 1;
}

/** A rare class has little curvature, and a penalty far above it flattens the probabilities past calibrating. */
function mostPenalty({ target, split }: Situation): number {
  if (!TASKS[target.task].hasThreshold) return Infinity;
  const share = mean(gather(target.labels, split.train));
  return Math.max(0.0001, 10 * share * (1 - share));
}

/** Words want a penalty that falls with the rows. It is `strength` over their number, for two classes. */
function wordPenalty(
  target: Target,
  rows: Int32Array,
  unit: number,
  strength: number,
  isAlone = true,
): Params {
  const { isAmount, isPerClass } = TASKS[target.task];
  const ofLoss = isAmount ? 4 * unit : isPerClass ? 0.3 : 1;
  // Words are so noisy that a rough fit scores as well. Other columns may leave little noise, and need more digits.
  const tol = isAlone ? 0.01 : isAmount ? 0.0001 : 0.001;
  return { regParam: rounded((strength * ofLoss) / rows.length, 1), maxIter: 500, tol };
}

/** For a model of one text's words alone. */
export const wordModelParams = (target: Target, rows: Int32Array): Params => ({
  ...wordPenalty(target, rows, unitOf({}, target, rows), 1),
  // Many classes take many steps, and the last ones mostly sharpen scores that will be rescaled.
  ...(TASKS[target.task].isPerClass && { tol: 0.03 }),
});

const nameFor = (task: Task) => (TASKS[task].hasClasses ? "Logistic" : "Linear");

function trialsWith(loss: Params, situation: Situation): Params[] {
  const { shape, target, split, encoding } = situation;
  const slots = shape.levelCounts.reduce(
    (sum, count) => sum + (count > MOST_LEVELS ? 0 : count),
    shape.features,
  );
  const weights = slots * shape.outputs;
  // Newton's steps grow as the square of the weights.
  const work = shape.rows * weights * (shape.outputs > 1 ? clamp(weights / 50, 1, 4) : 1);
  // Least squares alone is solved without passes over the rows.
  const own = { ...situation.askedLoss, ...loss };
  const isSlow = (own.loss ?? "squared") !== "squared";
  const hasCorner = lossNamed(own.loss ?? "squared").quantileLevel !== undefined;
  const isLarge = (TASKS[target.task].hasClasses || isSlow) && work > MUCH_WORK;
  const path = hasCorner ? CORNER_PATH : isLarge ? SHORT_PATH : isSlow ? [...SHORT_PATH, 0.1] : LONG_PATH;
  const most = mostPenalty(situation);
  const penalties = path.filter((penalty) => penalty * shape.rows >= LEAST_TOTAL_PENALTY && penalty <= most);
  const unit = unitOf(own, target, split.train, situation.weights);
  const width = shape.features / shape.rows;
  const isWide = width > WIDE;
  const ridge = isWide ? wideRidge(width).map((penalty) => Math.min(penalty, most)) : penalties;
  const elasticNet = isWide ? WIDE_ELASTIC_NET.filter((penalty) => penalty <= most) : penalties;
  const isRough = isWide || (shape.outputs > 1 && weights > MANY_WEIGHTS);
  const along = (some: number[], elasticNetParam: number) =>
    [...new Set(some.map((penalty) => rounded(penalty * unit, 1)))].map((regParam) => ({
      regParam,
      elasticNetParam,
      maxIter: 500,
      ...(isRough && { tol: 0.0001 }),
      ...(hasCorner && { tol: 0.001 }),
    }));
  const ofNumbers = [
    ...along(ridge, 0),
    ...(isLarge || hasCorner || shape.outputs > 1 ? [] : along(elasticNet, 0.5)),
  ];
  const strengths = (shape.textCells ?? 0) * shape.outputs > MUCH_WORK ? [0.5, 4] : [0.3, 1, 4, 50];
  const ofWords = strengths.map((strength) =>
    wordPenalty(target, split.train, unit, strength, shape.texts === shape.features),
  );
  return (shape.texts ? ofWords : ofNumbers).map((penalty) => ({
    ...loss,
    ...penalty,
    // Numbers are scaled and levels are not, so that a rare level is held back the most.
    standardization: false,
    ...(encoding.scale ? {} : { "encoding.scale": "standard" }),
    ...(situation.lacksSeasons ? { "encoding.dates": "number" } : {}),
    ...meansAbove(situation, MOST_LEVELS),
  }));
}

export function recipe(situation: Situation): Recipe {
  // Skewed amounts come with skewed features, and e to such a feature blows up on the odd new row.
  const isWorthTrying = situation.triedLoss?.name === "poisson";
  const losses = distinctItems([false, isWorthTrying].map((isItsTurn) => triedLossOf(situation, isItsTurn)));
  const trials = losses.flatMap((loss) => trialsWith(loss, situation));
  return { name: nameFor(situation.target.task), turn: 10, final: () => trials };
}

export const starter = ({ task, isValidated }: StarterSetting): Starter => ({
  name: nameFor(task),
  ...(isValidated ? LINEAR.suggested : { params: { regParam: 0.001 } }),
});
