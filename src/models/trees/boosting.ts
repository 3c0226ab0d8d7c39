import { predictionWidth } from "../../base/task.ts";
import type { BoostJob, RoundLoss } from "../../compute/trees/jobs.ts";
import { bernoulliThresholds } from "../../compute/trees/sampling.ts";
import type { Target } from "../../features/feature.ts";
import { constantPrediction } from "../baseline.ts";
import type { LossPoint } from "../learner.ts";
import type { Params } from "../parameters.ts";
import type { FoldRows } from "./fold-rows.ts";
import { growthJob, largest, subsetSize, type TreeMethod } from "./method.ts";
import type { Link } from "./model.ts";

type Loss = BoostJob["loss"];

const LINK_OF: Record<Loss, Link> = {
  squared: "identity",
  logistic: "logistic",
  softmax: "softmax",
  sparkSquared: "identity",
  sparkAbsolute: "identity",
  sparkLogistic: "doubledLogistic",
};

/** LightGBM's `cat_smooth`. */
const CATEGORY_SMOOTHING = 10;

/** Keeps the base score finite for a class that a fold lacks. */
const LEAST_SHARE = 1e-6;

function lossOf({ update, lossType }: Params, { task }: Target): Loss {
  if (update === "newton")
    return task === "regression" ? "squared" : task === "binary" ? "logistic" : "softmax";
  if (task !== "regression") return "sparkLogistic";
  return lossType === "absolute" ? "sparkAbsolute" : "sparkSquared";
}

/** Spark has no base score, but its first tree fits the labels whole: starting from their mean gives the same sums. */
function baseScoresOf(loss: Loss, target: Target, { labels, weights, fitCount }: FoldRows): number[] {
  const constant = constantPrediction({ ...target, labels: labels.subarray(0, fitCount) }, weights);
  const logOf = (share: number) => Math.log(Math.max(share, LEAST_SHARE));
  if (loss === "logistic") return constant.map((share) => logOf(share) - logOf(1 - share));
  if (loss === "softmax") return constant.map(logOf);
  return loss === "sparkLogistic" ? constant.map(() => 0) : constant;
}

function lossPoints(losses: readonly RoundLoss[], before = 0): LossPoint[] {
  return losses.map(({ train, watch }, index) => ({
    step: before + index + 1,
    train,
    ...(Number.isNaN(watch) ? {} : { validation: watch }),
  }));
}

function roundsToLeastLoss(losses: readonly RoundLoss[]): number {
  return 1 + losses.reduce((best, { watch }, round) => (watch < losses[best].watch ? round : best), 0);
}

export const boostingMethod: TreeMethod = {
  layout: (params) => ({
    maxBins: Number(params.maxBins),
    stoppingShare: params.earlyStoppingRounds ? Number(params.validationFraction) : 0,
  }),

  family: ({ maxIter, ...rest }) => JSON.stringify(rest),

  // Subtraction spares about half of the rows at each level.
  passes: (params, { target }) =>
    (Number(params.maxIter) * Number(params.maxDepth) * predictionWidth(target.task, target.classes.length)) /
    2,

  async grow(growth) {
    const { data, fold, cells, grower, control, patience = 0 } = growth;
    const [params] = cells;
    const loss = lossOf(params, data.target);
    const isNewton = params.update === "newton";
    const baseScores = baseScoresOf(loss, data.target, fold);
    const stopsEarly = fold.firstHoldout > fold.fitCount;
    const labelCount = stopsEarly || !growth.mayWatchHoldout ? fold.firstHoldout : fold.rows.rowCount;
    const featuresPerTree = Math.max(1, Math.round(Number(params.colsampleByTree) * data.features.length));
    const rowShare = Number(params.subsamplingRate);
    const strategy = params.featureSubsetStrategy;
    let reported = 0;

    const { trees, losses } = await grower.boost(
      {
        ...growthJob(growth, labelCount),
        loss,
        baseScores,
        rounds: largest(cells, "maxIter"),
        stepSize: Number(params.stepSize),
        l2: isNewton ? Number(params.regParam) : 0,
        minChildWeight: isNewton ? Number(params.minChildWeight) : 0,
        categorySmoothing: isNewton ? CATEGORY_SMOOTHING : 0,
        repeatThresholds: rowShare < 1 ? bernoulliThresholds(rowShare) : null,
        featuresPerTree,
        featuresPerNode: subsetSize(strategy === "auto" ? "all" : strategy, featuresPerTree),
        watchCount: labelCount - fold.fitCount,
        patience: stopsEarly ? Number(params.earlyStoppingRounds) : patience,
      },
      {
        ...control,
        onRounds(latest) {
          growth.onLoss(lossPoints(latest, reported));
          reported += latest.length;
        },
      },
    );

    const parts = cells.map(({ maxIter, maxDepth }) => {
      const own = losses.slice(0, Number(maxIter));
      const rounds = stopsEarly || patience > 0 ? roundsToLeastLoss(own) : own.length;
      const treeCount = Math.min(trees.length, rounds * baseScores.length);
      return { treeCount, maxDepth: Number(maxDepth), history: lossPoints(own), rounds };
    });
    return { trees, link: LINK_OF[loss], baseScores, parts };
  },
};
