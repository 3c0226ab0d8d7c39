/** One trial's parameters as a learner of Spark's, or of XGBoost's. */
import { TASKS, type Task } from "../../base/task.ts";
import { MOST_BINS } from "../../features/binning.ts";
import type { Trial } from "../../models/learner.ts";
import type { ModelKind, Params } from "../../models/parameters.ts";
import { subsetSize } from "../../models/trees/method.ts";
import type { Encoded, Encoders, Consumer } from "./encoders.ts";

export interface Context {
  task: Task;
  seed: number;
  isWeighted: boolean;
  featureCount: number;
  note(message: string): void;
}

interface SparkLearner {
  /** For classes, and for numbers. */
  names: [string, string];
  /** Which features it is given. */
  consumer: Consumer;
  /** Its arguments. Undefined leaves Spark's default. */
  values(params: Params, context: Context, encoded: Encoded): Record<string, unknown>;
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

function xgboost(params: Params, context: Context, { slotTypes }: Encoded) {
  const { task, seed, isWeighted, featureCount, note } = context;
  const { featureSubsetStrategy: strategy, earlyStoppingRounds, minInstancesPerNode } = params;
  note(
    params.update === "newton"
      ? "It runs on xgboost.spark, which every node needs. XGBoost bins numbers and orders levels in its own way."
      : "Spark's GBT takes only two classes, so this runs on xgboost.spark, with newton updates.",
  );
  // With squared error and no weights, every row's Hessian is 1.
  const countsRows = TASKS[task].isAmount && !isWeighted;
  if (minInstancesPerNode !== 1 && !countsRows)
    note("XGBoost has no minInstancesPerNode, so only minChildWeight limits a leaf.");
  if (params.minInfoGain !== 0) note("XGBoost's gamma is on another scale, so minInfoGain is not used.");
  if (params.maxDepth === 0) note("To XGBoost a depth of 0 is no limit, so maxDepth 0 becomes 1.");
  const perTree = Math.max(1, Math.round(Number(params.colsampleByTree) * featureCount));
  const perNode = subsetSize(strategy === "auto" ? "all" : strategy, perTree);
  return {
    n_estimators: params.maxIter,
    learning_rate: params.stepSize,
    max_depth: params.maxDepth || 1,
    max_bin: params.maxBins,
    reg_lambda: params.regParam,
    min_child_weight:
      countsRows && minInstancesPerNode !== 1
        ? Math.max(Number(params.minChildWeight), Number(minInstancesPerNode))
        : params.minChildWeight,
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

type Choice = (params: Params, task: Task) => SparkLearner;

export const SPARK_LEARNERS: Record<ModelKind, Choice | "unsupported"> = {
  neural: "unsupported",
  linear: () => ({ names: ["LogisticRegression", "LinearRegression"], consumer: "linear", values: linear }),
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
  boosting: ({ update }, task) =>
    update === "newton" || TASKS[task].isPerClass
      ? { names: ["SparkXGBClassifier", "SparkXGBRegressor"], consumer: "xgboost", values: xgboost }
      : { names: ["GBTClassifier", "GBTRegressor"], consumer: "tree", values: gbt },
};

export function sparkLearnerOf(
  model: { kind: ModelKind },
  { params, encoding }: Trial,
  encoders: Encoders,
  context: Context,
) {
  const choose = SPARK_LEARNERS[model.kind];
  if (choose === "unsupported") throw new TypeError(`Spark has no ${model.kind} learner.`);
  const { names, consumer, values } = choose(params, context.task);
  const encoded = encoders.of(consumer, encoding);
  if (Number(params.maxBins) > MOST_BINS)
    context.note(`Tabfit uses at most ${MOST_BINS} bins, and the script as many as maxBins says.`);
  const weightKey = consumer === "xgboost" ? "weight_col" : "weightCol";
  return {
    name: names[Number(!TASKS[context.task].hasClasses)],
    encoded,
    values: { ...values(params, context, encoded), [weightKey]: context.isWeighted ? "weight" : undefined },
    /** The share of the rows that early stopping watches. */
    watched: params.earlyStoppingRounds ? Number(params.validationFraction) : undefined,
  };
}
