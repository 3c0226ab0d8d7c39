import { predictionWidth, type Task } from "../../base/task.ts";
import type { RoundLoss } from "../../compute/trees/jobs.ts";
import { bernoulliThresholds } from "../../compute/trees/sampling.ts";
import { checkLabels, lossNamed, type JobLoss, type LossName } from "../../losses/catalogue.ts";
import type { Learner, LossPoint } from "../learner.ts";
import { baseScoresOf, lossOf } from "../loss.ts";
import type { Params } from "../parameters.ts";
import { growthJob, largest, subsetSize, type TreeMethod } from "../trees/method.ts";
import { smallerTrees, treeMemory } from "../trees/cost.ts";
import { treeFitter } from "../trees/learner.ts";
import type { TreeModel } from "../trees/model.ts";
import { recipes, starter } from "./recipes.ts";

/** LightGBM's `cat_smooth`. */
const CATEGORY_SMOOTHING = 10;

/** By `lossType`, or where that is "auto" by the task. */
const SPARK_LOSSES: Record<Task, LossName> & Record<string, LossName> = {
  squared: "sparkSquared",
  absolute: "sparkAbsolute",
  logistic: "sparkLogistic",
  regression: "sparkSquared",
  binary: "sparkLogistic",
  multiclass: "sparkLogistic",
};

function boostedLoss(params: Params, task: Task): JobLoss {
  const { update, lossType } = params;
  if (update === "newton") return lossOf(params, task);
  return { loss: SPARK_LOSSES[lossType === "auto" ? task : String(lossType)], lossParameter: 0 };
}

/**
 * Penalties are in units of the Hessian, and a deviance's depends on the target's unit. So theirs is the sum at the
 * start for each label above 0: about one event where those are rare, and one row where there are no zeros.
 */
export function penaltyUnit(
  { loss, lossParameter }: JobLoss,
  labels: Float64Array,
  [baseScore]: number[],
): number {
  const power = lossNamed(loss).variancePower?.(lossParameter);
  if (power === undefined) return 1;
  const events = labels.reduce((count, label) => count + Number(label > 0), 0);
  return (Math.exp((2 - power) * baseScore) * labels.length) / Math.max(1, events);
}

function lossPoints(losses: readonly RoundLoss[], before = 0): LossPoint[] {
  return losses.map(({ train, validation }, index) => ({
    step: before + index + 1,
    train,
    ...(Number.isNaN(validation) ? {} : { validation }),
  }));
}

const roundsToLeastLoss = (losses: readonly RoundLoss[]) =>
  1 +
  losses.reduce((best, { validation }, round) => (validation < losses[best].validation ? round : best), 0);

const method: TreeMethod = {
  layout: (params) => ({
    maxBins: Number(params.maxBins),
    stoppingShare: params.earlyStoppingRounds ? Number(params.validationFraction) : 0,
  }),

  fitKey: ({ maxIter, ...rest }) => JSON.stringify(rest),

  // Subtraction spares about half of the rows at each level.
  passes: (params, { target }) =>
    (Number(params.maxIter) * Number(params.maxDepth) * predictionWidth(target.task, target.classes.length)) /
    2,

  async grow(growth) {
    const { data, fold, trials, grower, control, patience = 0 } = growth;
    const [params] = trials;
    const loss = boostedLoss(params, data.target.task);
    const { link, leafUpdate } = lossNamed(loss.loss);
    const { isNewton } = leafUpdate;
    const labels = fold.labels.subarray(0, fold.fitCount);
    checkLabels(loss.loss, labels);
    const baseScores = baseScoresOf(loss, { ...data.target, labels }, fold.weights);
    const unit = penaltyUnit(loss, labels, baseScores);
    const stopsEarly = fold.firstHoldout > fold.fitCount;
    const labelCount = stopsEarly || !growth.mayEvaluateHoldout ? fold.firstHoldout : fold.rows.rowCount;
    const featuresPerTree = Math.max(1, Math.round(Number(params.colsampleByTree) * data.features.length));
    const rowShare = Number(params.subsamplingRate);
    const strategy = params.featureSubsetStrategy;
    let reported = 0;

    const { trees, losses, sums } = await grower.boost(
      {
        ...growthJob(growth, labelCount),
        ...loss,
        baseScores,
        rounds: largest(trials, "maxIter"),
        stepSize: Number(params.stepSize),
        l2: isNewton ? unit * Number(params.regParam) : 0,
        minChildWeight: isNewton ? unit * Number(params.minChildWeight) : 0,
        categorySmoothing: isNewton ? unit * CATEGORY_SMOOTHING : 0,
        minInfoGain: unit * Number(params.minInfoGain),
        repeatThresholds: rowShare < 1 ? bernoulliThresholds(rowShare) : null,
        featuresPerTree,
        featuresPerNode: subsetSize(strategy === "auto" ? "all" : strategy, featuresPerTree),
        evalCount: labelCount - fold.fitCount,
        patience: stopsEarly ? Number(params.earlyStoppingRounds) : patience,
        ...(labelCount > fold.firstHoldout && { checkpoints: trials.map(({ maxIter }) => Number(maxIter)) }),
      },
      {
        ...control,
        onRounds(latest) {
          growth.onLoss(lossPoints(latest, reported));
          reported += latest.length;
        },
      },
    );

    const parts = trials.map(({ maxIter, maxDepth }) => {
      const own = losses.slice(0, Number(maxIter));
      const rounds = stopsEarly || patience > 0 ? roundsToLeastLoss(own) : own.length;
      const treeCount = Math.min(trees.length, rounds * baseScores.length);
      return { treeCount, maxDepth: Number(maxDepth), history: lossPoints(own), rounds };
    });
    return { trees, link, baseScores, parts, sums };
  },
};

export const boostingLearner: Learner<TreeModel> = {
  ...treeFitter(method),
  memory(outlook) {
    const { task, classes } = outlook.data.target;
    const outputs = predictionWidth(task, classes.length);
    const treeCount = Number(outlook.params.maxIter) * outputs;
    const { quantileLevel, variancePower } = lossNamed(boostedLoss(outlook.params, task).loss);
    const lossBytes = quantileLevel ? 16 : variancePower ? 8 : 0;
    return treeMemory(outlook, { treeCount, values: 1, atOnce: 1, rowBytes: 28 + 16 * outputs + lossBytes });
  },
  starter,
  recipes,
  soundGap: 0.45,
  simpler: (params, _, rows) => smallerTrees(params, rows.length, 2),
  // Early stopping would set rows aside again, so the rounds that it found are taken as they are.
  refitParams: (params, { trees, baseScores }) =>
    params.earlyStoppingRounds
      ? { ...params, earlyStoppingRounds: 0, maxIter: trees.length / baseScores.length }
      : params,
};
