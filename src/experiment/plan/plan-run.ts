/** Settles everything about a run before any model is fitted, so that bad input fails at once. */
import { concatenate, gather, indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { pause } from "../../base/pause.ts";
import { isDiscovery, TASKS } from "../../base/task.ts";
import type { ReadResult } from "../../io/read-table.ts";
import type { MetricName } from "../../metrics/names.ts";
import { isAutomatic } from "../spec/effort.ts";
import { automaticModels } from "../automatic/models.ts";
import { cautionsAbout } from "../diagnostics/cautions.ts";
import { chosenTask } from "./choices.ts";
import { thresholdNotices } from "../run/decisions.ts";
import { defaultModels } from "./default-models.ts";
import { distinctRows } from "./duplicates.ts";
import { dependenceOfFolds, validationFolds } from "./folds.ts";
import { targetOf } from "./formula.ts";
import { intakeFor } from "./intake.ts";
import { estimateMemory, memoryNotices, type MemoryEstimate } from "./memory.ts";
import { planModels, unusedLossNotices } from "./models.ts";
import { planColumns, datasetOf } from "./plan-columns.ts";
import { planRows, type RowOptions } from "./plan-rows.ts";
import type { DataPlan, Plan, Supervision } from "./plan.ts";
import { preparedTable } from "./prepared.ts";
import { labelledRows } from "./rows.ts";
import { rememberFor } from "./remember.ts";
import { entityIn } from "../structure/find.ts";
import { seriesOf } from "../structure/series.ts";
import { DEFAULT_SEED } from "../spec/defaults.ts";
import type { Experiment } from "../spec/schema.ts";
import { readTarget } from "./target.ts";
import { withTrainedLevels } from "./test-file.ts";
import { requireUsableText, textColumns } from "./text.ts";
import { withColumnRemedies } from "../diagnostics/column-remedies.ts";
import { flatteringSplits } from "../diagnostics/flattery.ts";
import { leaksIn } from "../diagnostics/leaks.ts";
import { twinsIn } from "../diagnostics/twins.ts";
import { amountShapeOf } from "../guesses/amounts.ts";
import { exposureOffers } from "../guesses/exposure.ts";
import {
  checkAmounts,
  judgingOf,
  lossNotices,
  metricFor,
  responseOf,
  suitableMetrics,
  triedLoss,
} from "./amounts.ts";
import { withMonotone } from "./monotone.ts";

export type Settled = Partial<
  Plan & { hasIntercept: boolean; memory: MemoryEstimate; metrics: MetricName[] }
>;

export interface PlanOptions extends Omit<RowOptions, "remember"> {
  /** Gets each part as it is settled, so that a caller keeps them when a later one fails. */
  onSettled?: (part: Settled) => void;
  /** Of a saved run whose test file's levels were not matched to the training file's. */
  exactLevels?: boolean;
}

export async function planRun(
  source: ReadResult,
  asked: Experiment,
  { onSettled, exactLevels, ...options }: PlanOptions = {},
): Promise<Plan> {
  const { choices: saved, signal, patternPool } = options;
  if (isDiscovery(asked))
    throw new InputError(
      `The task "${asked.task}" has no target. Use "tabfit run", or discover() of the API.`,
    );
  if (asked.forecast)
    throw new InputError(
      'This experiment makes a forecast, and no model. Use "tabfit forecast", or forecast() of the API.',
    );
  const settle = async <Part extends Settled>(part: Part) => {
    onSettled?.(part);
    await pause(signal);
    return part;
  };

  const prepared = await preparedTable(source.table, asked, { signal, patternPool });
  const experiment = asked.prepare ? { ...asked, prepare: prepared.settled } : asked;
  const { notices } = await settle({ notices: [...prepared.notices] });

  const { targetName, formula } = targetOf(experiment, prepared.table);
  const labelled = labelledRows(prepared.table, targetName, experiment, notices);
  const text = saved?.text ?? (await textColumns(labelled, targetName, experiment, formula, signal));
  const goal = { table: labelled, rawNames: source.table.names, targetName, text, experiment };
  const task = saved?.task ?? chosenTask(goal, notices);
  const all = indices(labelled.rowCount);
  const trained = readTarget(targetName, labelled.column(targetName), all, experiment, notices, task);
  const specs = experiment.models ?? defaultModels(trained.task, all.length, experiment);
  await settle({ targetName, target: trained, specs });

  const remember = rememberFor(prepared.table, experiment, options.test);
  const given = source.related ? options.test?.withRelated(source.table.related) : options.test;
  const test = given && !exactLevels ? withTrainedLevels(given, source.table, targetName, notices) : given;
  const planned = await planRows(goal, trained, notices, { ...options, test, remember });
  const { own, table, testFile, structure, use, dependence, outliers } = planned;
  await settle({ table, target: planned.target, split: planned.split, testFile, use });

  const columns = await planColumns(goal, planned, notices, { formula, saved, remember, signal });
  const { roles } = await settle({ roles: columns.roles });

  const { train, holdout } = planned.split;
  const refits = holdout.length > 0 && (saved?.refit ?? experiment.refit ?? !use.isGiven);
  const fitting = {
    table,
    targetName,
    target: planned.target,
    rows: refits ? concatenate([train, holdout]) : train,
  };
  const shapeOfTarget = () => amountShapeOf(targetName, gather(fitting.target.labels, fitting.rows));
  const amounts = saved ? saved.amounts : TASKS[trained.task].isAmount ? shapeOfTarget() : undefined;
  await settle({ metrics: suitableMetrics(experiment, trained.task, amounts) });
  checkAmounts(experiment, fitting);
  const { metric } = await settle({ metric: metricFor(experiment, trained.task, amounts) });
  const target = { ...planned.target, judging: amounts && judgingOf(experiment, metric, amounts) };
  const { split } = await settle({
    split: experiment.dropDuplicates
      ? await distinctRows({ ...planned, roles }, notices, signal)
      : planned.split,
  });
  const apart = dependenceOfFolds(dependence, experiment);
  const { folds } = await settle({
    folds: validationFolds(own, target, split.train, apart, experiment, notices),
  });

  const { hasIntercept } = await settle({ hasIntercept: formula?.hasIntercept ?? true });
  const steps = [...(experiment.prepare ?? []), ...planned.addedSteps];
  const data = {
    ...withMonotone(datasetOf(experiment, { ...planned, target, split }, columns), goal, steps),
    response: amounts && responseOf(experiment, fitting, amounts, metric, { train: split.train, dependence }),
  };
  requireUsableText(data);
  const numberFeatures = data.features.filter(({ kind }) => kind === "number").map(({ name }) => name);
  const setting = { task: target.task, numberFeatures, hasIntercept };
  const { models } = await settle({
    models: isAutomatic(experiment)
      ? automaticModels(
          { data, split, folds, loss: triedLoss(experiment, metric, amounts) },
          experiment,
          setting,
        )
      : planModels(specs, experiment, setting),
  });

  const { seed = DEFAULT_SEED } = experiment;
  const intake = await intakeFor(source.table, experiment, { signal, patternPool });
  const dataPlan: DataPlan = {
    source,
    intake,
    gathered: prepared.gathered,
    experiment,
    seed,
    table,
    steps,
    roles,
    notices,
  };
  const series = seriesOf(table, columns.series);
  const supervision: Supervision = {
    targetName,
    target,
    metric,
    split,
    folds,
    testFile,
    use,
    dependence,
    series,
    outliers,
    refits,
  };
  const choices = {
    task: target.task,
    steps: planned.addedSteps,
    outliers: [...outliers],
    predictFor: use.answer,
    features: data.features.map(({ name }) => name),
    codes: columns.codes,
    text,
    series: columns.series,
    entity: saved ? saved.entity : entityIn(structure),
    refit: refits,
    amounts,
  };
  const rows = {
    read: source.table.rowCount,
    prepared: prepared.table.rowCount,
    train: split.train.length,
    test: split.holdout.length,
  };
  const plan = { ...dataPlan, ...supervision, choices, specs, models, data, rows };

  const { memory } = await settle({ memory: estimateMemory(plan) });
  notices.forEach((notice, index) => (notices[index] = withColumnRemedies(plan, notice)));
  notices.push(...memoryNotices(plan, memory), ...cautionsAbout(plan));
  notices.push(...thresholdNotices(plan), ...flatteringSplits(plan, own, structure));
  notices.push(...lossNotices(experiment, targetName, metric, amounts), ...unusedLossNotices(experiment));
  notices.push(...exposureOffers(plan));
  // A test file may lack the columns that the target is derived from.
  notices.push(...(await leaksIn({ ...plan, table: own }, signal)));
  notices.push(...(await twinsIn(plan, signal)));
  return plan;
}
