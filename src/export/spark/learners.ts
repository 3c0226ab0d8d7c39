/** One cell's parameters as a learner of Spark's, or of XGBoost's. */
import type { Task } from "../../base/task.ts";
import { MOST_BINS } from "../../features/binning.ts";
import type { Cell } from "../../models/learner.ts";
import type { ModelKind, Params } from "../../models/parameters.ts";
import { subsetSize } from "../../models/trees/method.ts";
import type { Encoded, Family } from "./encoders.ts";

export interface Context {
  task: Task;
  seed: number;
  isWeighted: boolean;
  featureCount: number;
  note(message: string): void;
}

export interface SparkLearner {
  name: string;
  /** Undefined leaves Spark's default. */
  values: Record<string, unknown>;
  /** The share of the rows that early stopping watches. */
  watched?: number;
}

/** For classes, and for numbers. */
const NAMES = {
  linear: ["LogisticRegression", "LinearRegression"],
  tree: ["DecisionTreeClassifier", "DecisionTreeRegressor"],
  forest: ["RandomForestClassifier", "RandomForestRegressor"],
  boosting: ["GBTClassifier", "GBTRegressor"],
  xgboost: ["SparkXGBClassifier", "SparkXGBRegressor"],
};

const learnerName = (kind: keyof typeof NAMES, task: Task) => NAMES[kind][Number(task === "regression")];

export function familyOf(kind: ModelKind, { update }: Params, task: Task): Family {
  if (kind === "linear") return "linear";
  return kind === "boosting" && (update === "newton" || task === "multiclass") ? "xgboost" : "tree";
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
  const isChosen = task === "regression" && (solver === "l-bfgs" || solver === "normal");
  return {
    regParam,
    elasticNetParam,
    ...changed(params, { fitIntercept: true, standardization: true, maxIter: 100, tol: 1e-6 }),
    solver: isChosen ? solver : undefined,
    family: task === "multiclass" ? "multinomial" : undefined,
  };
}

function trees(kind: ModelKind, params: Params, { task, seed, note }: Context) {
  const { maxDepth, maxBins, numTrees, maxIter, stepSize, lossType } = params;
  const strategy = String(params.featureSubsetStrategy);
  const common = { maxDepth, maxBins, ...changed(params, { minInstancesPerNode: 1, minInfoGain: 0 }), seed };
  if (kind !== "boosting" && task !== "regression")
    note("Spark merges sibling leaves that predict one class, which coarsens the probabilities.");
  if (kind === "tree") return { ...common, ...changed(params, { impurity: "auto" }) };
  if (kind === "forest") {
    const own = changed(params, { impurity: "auto", subsamplingRate: 1, bootstrap: true });
    return { numTrees, ...common, ...own, featureSubsetStrategy: strategy === "auto" ? undefined : strategy };
  }
  if (params.colsampleByTree !== 1)
    note("Spark's GBT has no colsampleByTree, so every tree sees every feature.");
  if (params.earlyStoppingRounds)
    note("Spark's GBT stops at the first round with too little gain, and does not wait earlyStoppingRounds.");
  return {
    maxIter,
    stepSize,
    ...common,
    ...changed(params, { subsamplingRate: 1 }),
    featureSubsetStrategy: strategy === "auto" || strategy === "all" ? undefined : strategy,
    lossType: lossType === "absolute" ? lossType : undefined,
    validationIndicatorCol: params.earlyStoppingRounds ? "watched" : undefined,
  };
}

function xgboost(params: Params, { slotTypes }: Encoded, context: Context) {
  const { task, seed, isWeighted, featureCount, note } = context;
  const { featureSubsetStrategy: strategy, earlyStoppingRounds, minInstancesPerNode } = params;
  note(
    params.update === "newton"
      ? "It runs on xgboost.spark, which every node needs. XGBoost bins numbers and orders levels in its own way."
      : "Spark's GBT takes only two classes, so this runs on xgboost.spark, with newton updates.",
  );
  // With squared error and no weights, every row's Hessian is 1.
  const countsRows = task === "regression" && !isWeighted;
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
    weight_col: isWeighted ? "weight" : undefined,
  };
}

export function learnerOf(
  kind: ModelKind,
  { params }: Cell,
  encoded: Encoded,
  context: Context,
): SparkLearner {
  const { task, isWeighted } = context;
  if (Number(params.maxBins) > MOST_BINS)
    context.note(`Tabfit uses at most ${MOST_BINS} bins, and the script as many as maxBins says.`);
  const watched = params.earlyStoppingRounds ? Number(params.validationFraction) : undefined;
  if (familyOf(kind, params, task) === "xgboost")
    return { name: learnerName("xgboost", task), values: xgboost(params, encoded, context), watched };
  const values = kind === "linear" ? linear(params, context) : trees(kind, params, context);
  const weightCol = isWeighted ? "weight" : undefined;
  return { name: learnerName(kind, task), values: { ...values, weightCol }, watched };
}
