/** How a number is learnt and judged: its loss, its metrics, its exposure and its logarithm. */
import { gather } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { extent } from "../../base/extent.ts";
import type { Notice } from "../../base/notice.ts";
import { sortedNumbers } from "../../base/sort.ts";
import { TASKS, type Task } from "../../base/task.ts";
import { count, quote } from "../../base/words.ts";
import type { Dataset, Dependence, Target } from "../../features/feature.ts";
import { numbersOf } from "../../features/from-table.ts";
import { lossNamed } from "../../losses/catalogue.ts";
import { metricsOf, METRICS, tuningMetricsOf, type Judging, type MetricName } from "../../metrics/names.ts";
import { mean } from "../../metrics/regression.ts";
import { LOSS_CHOICES, type LossChoice } from "../../models/loss-parameters.ts";
import type { Table } from "../../table/table.ts";
import type { AmountShape } from "../guesses/amounts.ts";
import { isAutomatic } from "../spec/effort.ts";
import { asksForAmount, lossParams, quantileOf } from "../spec/loss.ts";
import type { Experiment } from "../spec/schema.ts";
import { isForLater } from "./dependence.ts";

/** A target, and the rows of its table that a model will be fitted on. */
export interface Fitting {
  table: Table;
  targetName: string;
  target: Target;
  rows: Int32Array;
}

function requireAtLeast(least: number, subject: string, { table, targetName, target, rows }: Fitting): void {
  const outside = rows.filter((row) => target.labels[row] < least);
  if (outside.length === 0) return;
  const [wanted, found] = least > 0 ? ["above 0", "0 or less"] : ["that is never negative", "negative"];
  const example = `${target.labels[outside[0]]} in row ${table.sourceRows[outside[0]] + 1}`;
  throw new InputError(
    `${subject} needs a target ${wanted}, but ${quote(targetName)} is ${found} in ${count(outside.length, "row")}, such as ${example}. Filter them out, or choose otherwise.`,
  );
}

/** The losses that the experiment and its models name, each with where. */
function namedLosses({ loss, models = [] }: Experiment): [subject: string, loss: LossChoice][] {
  const named = (where: string, values: unknown[]) =>
    LOSS_CHOICES.filter((name) => values.includes(name)).map((name): [string, LossChoice] => [
      `${where}: the ${name} loss`,
      name,
    ]);
  return [
    ...named("loss", [lossParams(loss).loss]),
    ...models.flatMap(({ name, params, grid }) =>
      named(`Model ${quote(name)}`, grid?.loss ?? [params?.loss]),
    ),
  ];
}

/** Refuses the settings that the target cannot take. */
export function checkAmounts(experiment: Experiment, fitting: Fitting): void {
  const { task } = fitting.target;
  if (!TASKS[task].isAmount) {
    const key = (["loss", "exposureColumn", "targetTransform"] as const).find((own) => experiment[own]);
    if (key) throw new InputError(`${key} is for predicting a number, and this is a ${task} task.`);
    return;
  }
  const { targetTransform, metric } = experiment;
  if (targetTransform) requireAtLeast(0, "targetTransform: a logarithm", fitting);
  if (experiment.nonNegative) requireAtLeast(0, "nonNegative: a floor at 0", fitting);
  if (metric) requireAtLeast(METRICS[metric].leastLabel ?? -Infinity, `metric: ${metric}`, fitting);
  for (const [subject, name] of namedLosses(experiment)) {
    const { labelRange, link } = lossNamed(name);
    requireAtLeast(labelRange[0], subject, fitting);
    if (targetTransform && link === "log")
      throw new InputError(`${subject} works on logarithms already. Remove it, or targetTransform.`);
  }
}

/** Those that can pick the winner of this target. */
export function suitableMetrics({ loss }: Experiment, task: Task, shape?: AmountShape): MetricName[] {
  const least = shape?.isPositive ? 1 : shape?.isNonNegative ? 0 : -Infinity;
  return tuningMetricsOf(task).filter((name) =>
    name === "pinball" ? typeof loss === "object" : least >= (METRICS[name].leastLabel ?? -Infinity),
  );
}

const metricOfLoss = (loss: LossChoice) => lossNamed(loss).metric;

export function metricFor(experiment: Experiment, task: Task, shape?: AmountShape): MetricName {
  const { metric, loss, targetTransform } = experiment;
  const suitable = suitableMetrics(experiment, task, shape);
  if (metric && suitable.includes(metric)) return metric;
  if (metric === "pinball" && TASKS[task].isAmount)
    throw new InputError('metric: pinball judges a quantile. Set loss to one, such as {"quantile": 0.9}.');
  if (metric)
    throw new InputError(
      `metric: ${metric} does not suit a ${task} task. Choose one of ${suitable.join(", ")}.`,
    );
  const asked = lossParams(loss).loss;
  if (asked) return metricOfLoss(asked);
  const isGuessed = isAutomatic(experiment) && !targetTransform && shape?.isMostlyZero;
  return isGuessed && shape.loss ? metricOfLoss(shape.loss) : TASKS[task].defaultMetric;
}

/** The loss that automatic mode tries unasked. It replaces squared error where its own deviance picks the winner. */
export function triedLoss({ loss, targetTransform }: Experiment, metric: MetricName, shape?: AmountShape) {
  if (loss || targetTransform) return undefined;
  const judged = (["poisson", "gamma", "tweedie"] as const).find((name) => metricOfLoss(name) === metric);
  const name = judged ?? shape?.loss;
  return name && { name, isAlone: judged !== undefined };
}

export function judgingOf(experiment: Experiment, metric: MetricName, shape: AmountShape): Judging {
  const { isMostlyZero, loss: suited } = shape;
  const losses = [...namedLosses(experiment).map(([, name]) => name), ...(suited ? [suited] : [])];
  // Among zeros, the RMSLE is least for a model that predicts far too little.
  const wanted = [metric, ...losses.map(metricOfLoss), ...(isMostlyZero ? [] : ["rmsle", "mape"])];
  const metrics = suitableMetrics(experiment, "regression", shape).filter(
    (name) => wanted.includes(name) && !metricsOf("regression").includes(name),
  );
  return { metrics, quantile: quantileOf(experiment.loss), isMostlyZero };
}

/** Zeros are moved up by a small one of the other values, which for counts gives log(1 + count). */
function logShiftOf(labels: Float64Array): number {
  const positives = sortedNumbers(labels.filter((label) => label > 0));
  return positives.length === labels.length ? 0 : (positives[Math.floor(positives.length / 100)] ?? 1);
}

/** Named models on test rows of one's own choosing are how a result of Spark is reproduced, and Spark has no floor. */
function isFloored(experiment: Experiment, { isNonNegative, isMostlyZero, loss }: AmountShape): boolean {
  const { models, split = {}, nonNegative, targetTransform } = experiment;
  if (targetTransform) return true;
  const isPlain = !asksForAmount(experiment) && !isMostlyZero && loss !== "poisson";
  return nonNegative ?? (isNonNegative && !(isPlain && models && "testWhere" in split));
}

/** Times the largest training value: the most that a log target's model predicts. Later rows may well outgrow it. */
const HEADROOM = { similar: 1.5, later: 10 };

export function responseOf(
  experiment: Experiment,
  { table, target, rows }: Fitting,
  shape: AmountShape,
  metric: MetricName,
  { train, dependence }: { train: Int32Array; dependence?: Dependence },
): Dataset["response"] {
  const { exposureColumn: name, targetTransform, loss } = experiment;
  const isNonNegative = isFloored(experiment, shape);
  if (name === undefined && !isNonNegative) return undefined;
  const values = name === undefined ? undefined : numbersOf(table.column(name));
  const ratesOf = (some: Int32Array) =>
    Float64Array.from(some, (row) => target.labels[row] / (values?.[row] ?? 1));
  return {
    isNonNegative,
    // Beside unscaled trials of squared error, a scale would be an unfair help.
    balancesTotal: isAutomatic(experiment) && Boolean(loss ?? triedLoss(experiment, metric)),
    logShift: targetTransform && logShiftOf(ratesOf(rows)),
    ceiling:
      targetTransform &&
      HEADROOM[isForLater({ dependence }) ? "later" : "similar"] * extent(ratesOf(train))[1],
    exposure: values && { name: name!, values, usual: mean(gather(values, rows)) },
  };
}

const NATURES = { poisson: "a rare count", tweedie: "an amount that is mostly 0", gamma: "a skewed amount" };

/** Says so where the target's shape has changed the metric. */
export function lossNotices(
  experiment: Experiment,
  name: string,
  metric: MetricName,
  shape?: AmountShape,
): Notice[] {
  const tried = triedLoss(experiment, metric, shape);
  if (!tried?.isAlone || experiment.metric) return [];
  const message = `${quote(name)} is ${NATURES[tried.name]}, so the models are fitted and judged by ${METRICS[metric].label}.`;
  const remedies = [{ label: "Use squared error", set: { loss: "squared" } }];
  return [{ code: "chosen-loss", column: name, message, remedies }];
}
