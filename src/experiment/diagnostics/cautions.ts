/** What a sound plan may still get wrong, said before the run. */
import { gather } from "../../base/arrays.ts";
import type { Notice } from "../../base/notice.ts";
import { TASKS } from "../../base/task.ts";
import { quote, quoteList } from "../../base/words.ts";
import { centreOf, VALUE_LIMIT, WEIGHT_LIMIT } from "../../compute/trees/quantise.ts";
import { FAMILIES } from "../../models/catalogue.ts";
import { isLeaveOneOut } from "../../tuning/outcomes.ts";
import type { Plan } from "../plan/plan.ts";
import { classCounts } from "../plan/target.ts";
import type { Params } from "../../models/parameters.ts";
import { lossParams } from "../spec/loss.ts";

type Caution = (plan: Plan) => Notice[];

const hasTrees = ({ models }: Plan) => models.some(({ kind }) => FAMILIES[kind].tags.hasTrees);
const extremeOf = (values: Float64Array, pick: (a: number, b: number) => number) =>
  values.reduce((a, b) => pick(a, b));

const untestedClasses: Caution = ({ target, targetName, split }) => {
  const absent = classCounts(target, split.holdout).flatMap(({ label, count }) => (count === 0 ? label : []));
  if (absent.length === 0 || split.holdout.length === 0) return [];
  const message = `The test rows have none of ${quoteList(absent)}, so test metrics cover only the other classes.`;
  return [{ code: "class-not-tested", column: targetName, message }];
};

const extremeTarget: Caution = (plan) => {
  if (!TASKS[plan.target.task].isAmount || !hasTrees(plan)) return [];
  const labels = plan.outliers.length > 0 ? gather(plan.target.labels, plan.split.train) : plan.target.labels;
  const centre = centreOf(labels, labels.length);
  const distances = new Float64Array(labels.length);
  let size = 0;
  let furthest = 0;
  for (let row = 0; row < labels.length; row++) {
    const distance = Math.abs(labels[row] - centre);
    if (distance > 0) distances[size++] = distance;
    furthest = Math.max(furthest, distance);
  }
  // Trees then round ordinary values to fewer than two digits.
  if (!(furthest > (centreOf(distances, size) * VALUE_LIMIT) / 100)) return [];
  const message = `${quote(plan.targetName)} has values over ten million times further out than its usual ones, which trees then cannot tell apart. Filter them out, or predict the logarithm.`;
  return [{ code: "extreme-target", column: plan.targetName, message }];
};

const extremeWeights: Caution = (plan) => {
  const { weights } = plan.data;
  if (!weights || !hasTrees(plan)) return [];
  if (extremeOf(weights, Math.max) <= (extremeOf(weights, Math.min) * WEIGHT_LIMIT) / 2) return [];
  const message =
    "The largest row weight is over 32,000 times the smallest, and trees count the smallest as more than they are. Narrow the range.";
  return [{ code: "extreme-weights", column: plan.experiment.weightColumn, message }];
};

const pooledRanking: Caution = ({ folds, metric }) => {
  if (!isLeaveOneOut(folds) || !metric.startsWith("areaUnder")) return [];
  const message =
    "Leave-one-out understates an AUC, most for weak models: leaving a row out makes its own class rarer. Choose logLoss, or use folds.";
  return [{ code: "leave-one-out-auc", message }];
};

const idleSettings: Caution = ({ specs, experiment, target }) => {
  const idle = specs.flatMap(({ name: model, kind, params = {}, grid = {} }) => {
    const { parameters } = FAMILIES[kind];
    const settings: Params = { ...lossParams(experiment.loss), ...params };
    const valuesOf = (name: string) =>
      grid[name] ?? [settings[name] ?? parameters.find((other) => other.name === name)!.default];
    return parameters.flatMap(({ name, onlyWhen }) =>
      onlyWhen && (name in params || name in grid) && !valuesOf(onlyWhen.name).includes(onlyWhen.value)
        ? `${model}: ${name} has no effect unless ${onlyWhen.name} is ${quote(String(onlyWhen.value))}.`
        : [],
    );
  });
  if (experiment.positive !== undefined && !TASKS[target.task].hasThreshold)
    idle.push(`positive has no effect in a ${target.task} task.`);
  return idle.map((message) => ({ code: "no-effect", message }));
};

/** JSON cannot tell the count 1 from the fraction 1.0, and Spark reads the first. */
const loneFeature: Caution = ({ specs }) =>
  specs
    .filter(({ params, grid }) =>
      (grid?.featureSubsetStrategy ?? [params?.featureSubsetStrategy]).includes(1),
    )
    .map(({ name }) => ({
      code: "one-feature",
      message: `${name}: a featureSubsetStrategy of 1 is one feature at each split. For every feature, write "all".`,
    }));

export function cautionsAbout(plan: Plan): Notice[] {
  return [untestedClasses, extremeTarget, extremeWeights, pooledRanking, idleSettings, loneFeature].flatMap(
    (caution) => caution(plan),
  );
}
