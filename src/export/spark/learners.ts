/** One trial's parameters as a learner of Spark's, or of XGBoost's. */
import { rounded } from "../../models/recipe.ts";
import { TASKS, type Task } from "../../base/task.ts";
import { MOST_BINS } from "../../features/binning.ts";
import type { Target } from "../../features/feature.ts";
import { lossNamed } from "../../losses/catalogue.ts";
import { penaltyUnit } from "../../models/boosting/learner.ts";
import type { Trial } from "../../models/learner.ts";
import type { LossChoice } from "../../models/loss-parameters.ts";
import { baseScoresOf, lossOf, aimsAtMean } from "../../models/loss.ts";
import type { ModelKind, Params } from "../../models/parameters.ts";
import { subsetSize } from "../../models/trees/method.ts";
import { targetScale } from "../../models/target-scale.ts";
import { LEARNT_LABEL, LEARNT_PREDICTION } from "./amounts.ts";
import type { Encoded, Encoders, Consumer } from "./encoders.ts";

export interface Context {
  task: Task;
  seed: number;
  isWeighted: boolean;
  featureCount: number;
  isMonotone: boolean;
  /** The training rows' labels and weights, as Tabfit's learners see them. */
  learnt: { target: Target; weights: Float64Array | null };
  note(message: string): void;
}

interface SparkLearner {
  /** For classes, and for numbers. */
  names: [string, string];
  /** Which features it is given. */
  consumer: Consumer;
  /** Its arguments. Undefined leaves Spark's default. */
  values(params: Params, context: Context, encoded: Encoded): Record<string, unknown>;
  /** It cannot aim at a quantile, so its predictions are moved to one. */
  isShifted?: boolean;
  /** It cannot keep to `monotone`. */
  isUnconstrained?: boolean;
}

/** The parameters that differ from Spark's defaults, which are given. */
const changed = (params: Params, defaults: Params) =>
  Object.fromEntries(
    Object.entries(defaults).map(([name, usual]) => [
      name,
      params[name] === usual ? undefined : params[name],
    ]),
  );

function linear(params: Params, { task, note }: Context) {
  const { regParam, elasticNetParam, solver } = params;
  if (solver === "sgd")
    note("Spark ML has no SGD, so stepSize and miniBatchFraction are not used, and it finds the best fit.");
  const isChosen = TASKS[task].isAmount && (solver === "l-bfgs" || solver === "normal");
  return {
    regParam,
    elasticNetParam,
    ...changed(params, { fitIntercept: true, standardization: true, maxIter: 100, tol: 1e-6 }),
    solver: isChosen ? solver : undefined,
    family: TASKS[task].isPerClass ? "multinomial" : undefined,
  };
}

function logLinear(params: Params, { task, note }: Context) {
  const { loss, lossParameter } = lossOf(params, task);
  const { regParam, elasticNetParam, standardization } = params;
  note(
    "Spark's GeneralizedLinearRegression takes at most 4,096 numbers, levels and words, and 25 steps. A far-out row's prediction has no ceiling.",
  );
  if (regParam && elasticNetParam) note("It has no L1 penalty, so all of regParam is L2.");
  if (regParam && standardization) note("It penalises numbers in standard deviations, but not levels.");
  return {
    family: loss,
    ...(lossNamed(loss).parameter ? { variancePower: lossParameter, linkPower: 0 } : { link: "log" }),
    regParam,
    ...changed(params, { fitIntercept: true }),
  };
}

/** As near 1 as Spark allows, where Huber's loss is the absolute one. */
const HUBER_EPSILON = 1.01;

function huber(params: Params, { task, learnt, note }: Context) {
  const loss = lossOf(params, task);
  note(
    `Spark has no linear model with the ${loss.loss} loss. The script fits Huber's, with an L2 penalty, and then adds the constant that puts the quantile right on the training rows, unweighted. The reported intercept is without it.`,
  );
  const { spread } = targetScale(loss, learnt.target.labels, learnt.weights);
  return {
    loss: "huber",
    epsilon: HUBER_EPSILON,
    regParam: rounded(Number(params.regParam) / spread),
    ...changed(params, { fitIntercept: true, standardization: true, maxIter: 100, tol: 1e-6 }),
  };
}

function linearFor(params: Params, { task }: Context): SparkLearner {
  const { variancePower, quantileLevel } = lossNamed(lossOf(params, task).loss);
  const plain: SparkLearner = {
    names: ["LogisticRegression", "LinearRegression"],
    consumer: "linear",
    values: linear,
    isUnconstrained: true,
  };
  if (variancePower) return { ...plain, names: ["", "LogLinear"], consumer: "glm", values: logLinear };
  return quantileLevel ? { ...plain, values: huber, isShifted: true } : plain;
}

function treeValues({ maxDepth, maxBins, ...params }: Params, { seed }: Context) {
  return { maxDepth, maxBins, ...changed(params, { minInstancesPerNode: 1, minInfoGain: 0 }), seed };
}

function tree(params: Params, context: Context) {
  if (TASKS[context.task].hasClasses)
    context.note("Spark merges sibling leaves that predict one class, which coarsens the probabilities.");
  return { ...treeValues(params, context), ...changed(params, { impurity: "auto" }) };
}

function forest(params: Params, context: Context) {
  const strategy = String(params.featureSubsetStrategy);
  return {
    numTrees: params.numTrees,
    ...tree(params, context),
    ...changed(params, { subsamplingRate: 1, bootstrap: true }),
    featureSubsetStrategy: strategy === "auto" ? undefined : strategy,
  };
}

function gbt(params: Params, context: Context) {
  const { maxIter, stepSize, lossType } = params;
  const { note } = context;
  const strategy = String(params.featureSubsetStrategy);
  if (params.colsampleByTree !== 1)
    note("Spark's GBT has no colsampleByTree, so every tree sees every feature.");
  if (params.earlyStoppingRounds)
    note("Spark's GBT stops at the first round with too little gain, and does not wait earlyStoppingRounds.");
  return {
    maxIter,
    stepSize,
    ...treeValues(params, context),
    ...changed(params, { subsamplingRate: 1 }),
    featureSubsetStrategy: strategy === "auto" || strategy === "all" ? undefined : strategy,
    lossType: lossType === "absolute" ? lossType : undefined,
    validationIndicatorCol: params.earlyStoppingRounds ? "watched" : undefined,
  };
}

const XGBOOST_LOSSES: Record<LossChoice, (parameter: number) => object> = {
  squared: () => ({}),
  absolute: () => ({ objective: "reg:absoluteerror" }),
  quantile: (level) => ({ objective: "reg:quantileerror", quantile_alpha: level }),
  // Its own count:poisson doubles the Hessian, and so halves every step.
  poisson: () => ({ objective: "reg:tweedie", tweedie_variance_power: 1, eval_metric: "poisson-nloglik" }),
  gamma: () => ({ objective: "reg:gamma" }),
  tweedie: (power) => ({ objective: "reg:tweedie", tweedie_variance_power: power }),
};

function xgboost(params: Params, context: Context, { slotTypes, signs }: Encoded) {
  const { task, seed, isWeighted, isMonotone, learnt, featureCount, note } = context;
  const loss = lossOf(params, task);
  const { hasConstantHessian, leafUpdate, quantileLevel } = lossNamed(loss.loss);
  const unit = rounded(
    penaltyUnit(loss, learnt.target.labels, baseScoresOf(loss, learnt.target, learnt.weights)),
  );
  const { featureSubsetStrategy: strategy, earlyStoppingRounds, minInstancesPerNode } = params;
  note(
    params.update === "newton"
      ? "It runs on xgboost.spark, which every node needs. XGBoost bins numbers and orders levels in its own way."
      : "Spark's GBT takes only two classes, and no constraint, so this runs on xgboost.spark, with newton updates.",
  );
  // With no weights, every row's Hessian is 1.
  const countsRows = hasConstantHessian && !isWeighted;
  if (minInstancesPerNode !== 1 && !countsRows)
    note("XGBoost has no minInstancesPerNode, so only minChildWeight limits a leaf.");
  if (params.minInfoGain !== 0) note("XGBoost's gamma is on another scale, so minInfoGain is not used.");
  if (quantileLevel) note("XGBoost may need several times the rounds to come as near a quantile.");
  if (params.maxDepth === 0) note("To XGBoost a depth of 0 is no limit, so maxDepth 0 becomes 1.");
  const perTree = Math.max(1, Math.round(Number(params.colsampleByTree) * featureCount));
  const perNode = subsetSize(strategy === "auto" ? "all" : strategy, perTree);
  return {
    ...(TASKS[task].isAmount && XGBOOST_LOSSES[loss.loss as LossChoice](loss.lossParameter)),
    max_delta_step: leafUpdate.mostStep,
    monotone_constraints: isMonotone ? `(${signs.join(",")})` : undefined,
    n_estimators: params.maxIter,
    learning_rate: params.stepSize,
    max_depth: params.maxDepth || 1,
    max_bin: params.maxBins,
    reg_lambda: unit * Number(params.regParam),
    min_child_weight:
      countsRows && minInstancesPerNode !== 1
        ? Math.max(Number(params.minChildWeight), Number(minInstancesPerNode))
        : unit * Number(params.minChildWeight),
    subsample: params.subsamplingRate,
    colsample_bytree: params.colsampleByTree,
    // XGBoost rounds the count down.
    colsample_bynode: perNode < perTree ? Math.ceil((1000 * perNode) / perTree + 0.5) / 1000 : undefined,
    early_stopping_rounds: earlyStoppingRounds || undefined,
    validation_indicator_col: earlyStoppingRounds ? "watched" : undefined,
    feature_types: slotTypes.includes("c") ? slotTypes : undefined,
    random_state: seed,
  };
}

type Choice = (params: Params, context: Context) => SparkLearner;

export const SPARK_LEARNERS: Record<ModelKind, Choice | "unsupported"> = {
  neural: "unsupported",
  linear: linearFor,
  tree: () => ({
    names: ["DecisionTreeClassifier", "DecisionTreeRegressor"],
    consumer: "tree",
    values: tree,
  }),
  forest: () => ({
    names: ["RandomForestClassifier", "RandomForestRegressor"],
    consumer: "tree",
    values: forest,
  }),
  boosting: ({ update }, { task, isMonotone }) =>
    update === "newton" || TASKS[task].isPerClass || isMonotone
      ? { names: ["SparkXGBClassifier", "SparkXGBRegressor"], consumer: "xgboost", values: xgboost }
      : { names: ["GBTClassifier", "GBTRegressor"], consumer: "tree", values: gbt },
};

function choiceFor(kind: ModelKind, params: Params, context: Context): SparkLearner {
  const choose = SPARK_LEARNERS[kind];
  if (choose === "unsupported") throw new TypeError(`Spark has no ${kind} learner.`);
  return choose(params, context);
}

/** Whether Spark's learner has the model's loss and constraints. */
export function isFaithful(kind: ModelKind, { params }: Trial, context: Context): boolean {
  const { isShifted, isUnconstrained } = choiceFor(kind, params, context);
  return !isShifted && !(isUnconstrained && context.isMonotone);
}

/** The arguments of the stage that takes an amount's predictions to the target's units. */
function inUnits(params: Params, { isShifted }: SparkLearner, { task }: Context) {
  const { loss, lossParameter } = lossOf(params, task);
  const { quantileLevel, link } = lossNamed(loss);
  // A log link is never negative, and takes no log target.
  const mayBeBiased = aimsAtMean(params, task) && link === "identity";
  return {
    keeps_total: mayBeBiased || undefined,
    shift_to: isShifted ? quantileLevel!(lossParameter) : undefined,
  };
}

export function sparkLearnerOf(
  model: { kind: ModelKind },
  { params, encoding }: Trial,
  encoders: Encoders,
  context: Context,
) {
  const learner = choiceFor(model.kind, params, context);
  const { names, consumer, values, isUnconstrained } = learner;
  // A generalised linear model does not standardise for its penalty.
  const needsScaler = consumer === "glm" && params.standardization && params.regParam;
  const encoded = encoders.of(consumer, needsScaler ? { ...encoding, scale: "standard" } : encoding);
  if (Number(params.maxBins) > MOST_BINS)
    context.note(`Tabfit uses at most ${MOST_BINS} bins, and the script as many as maxBins says.`);
  if (isUnconstrained && context.isMonotone)
    context.note("The script fits it without the monotone constraints. Only boosting keeps them.");
  const { isAmount } = TASKS[context.task];
  const columns = {
    weight: context.isWeighted ? "weight" : undefined,
    ...(isAmount && { label: LEARNT_LABEL, prediction: LEARNT_PREDICTION }),
  };
  const suffix = consumer === "xgboost" ? "_col" : "Col";
  return {
    name: names[Number(isAmount)],
    encoded,
    values: {
      ...values(params, context, encoded),
      ...Object.fromEntries(Object.entries(columns).map(([role, name]) => [role + suffix, name])),
    },
    /** The share of the rows that early stopping watches. */
    watched: params.earlyStoppingRounds ? Number(params.validationFraction) : undefined,
    inUnits: isAmount ? inUnits(params, learner, context) : undefined,
  };
}
