/** Settles everything about a run before any model is fitted, so that bad input fails at once. */
import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { pause } from "../../base/pause.ts";
import { TASKS } from "../../base/task.ts";
import type { Target } from "../../features/feature.ts";
import type { ReadResult } from "../../io/read-table.ts";
import { tuningMetricsOf, type MetricName } from "../../metrics/names.ts";
import { isAutomatic } from "../spec/effort.ts";
import { automaticModels } from "../automatic/models.ts";
import { cautionsAbout } from "../diagnostics/cautions.ts";
import { chosenTask } from "./choices.ts";
import { thresholdNotices } from "../run/decisions.ts";
import { defaultModels } from "./default-models.ts";
import { distinctRows } from "./duplicates.ts";
import { dependenceOfFolds, validationFolds } from "./folds.ts";
import { targetOf } from "./formula.ts";
import { estimateMemory, memoryNotices, type MemoryEstimate } from "./memory.ts";
import { planModels } from "./models.ts";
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

export type Settled = Partial<Plan & { hasIntercept: boolean; memory: MemoryEstimate }>;

export interface PlanOptions extends Omit<RowOptions, "remember"> {
  /** Gets each part as it is settled, so that a caller keeps them when a later one fails. */
  onSettled?: (part: Settled) => void;
  /** Of a saved run whose test file's levels were not matched to the training file's. */
  exactLevels?: boolean;
}

function metricFor({ metric }: Experiment, { task }: Target): MetricName {
  if (metric === undefined) return TASKS[task].defaultMetric;
  const suitable = tuningMetricsOf(task);
  if (suitable.includes(metric)) return metric;
  throw new InputError(
    `metric: ${metric} does not suit a ${task} task. Choose one of ${suitable.join(", ")}.`,
  );
}

export async function planRun(
  source: ReadResult,
  experiment: Experiment,
  { onSettled, exactLevels, ...options }: PlanOptions = {},
): Promise<Plan> {
  const { choices: saved, signal, patternPool } = options;
  const settle = async <Part extends Settled>(part: Part) => {
    onSettled?.(part);
    await pause(signal);
    return part;
  };

  const prepared = await preparedTable(source.table, experiment, { signal, patternPool });
  const { notices } = await settle({ notices: [...prepared.notices] });

  const { targetName, formula } = targetOf(experiment, prepared.table);
  const labelled = labelledRows(prepared.table, targetName, experiment, notices);
  const text = saved?.text ?? (await textColumns(labelled, targetName, experiment, formula, signal));
  const goal = { table: labelled, rawNames: source.table.names, targetName, text, experiment };
  const task = saved?.task ?? chosenTask(goal);
  const all = indices(labelled.rowCount);
  const trained = readTarget(targetName, labelled.column(targetName), all, experiment, notices, task);
  const specs =
    experiment.models ?? defaultModels(trained.task, all.length, experiment.validation !== "none");
  await settle({ targetName, target: trained, specs });

  const remember = rememberFor(prepared.table, experiment, options.test);
  const given = options.test;
  const test = given && !exactLevels ? withTrainedLevels(given, source.table, targetName, notices) : given;
  const planned = await planRows(goal, trained, notices, { ...options, test, remember });
  const { own, table, target, testFile, structure, use, dependence, outliers } = planned;
  await settle({ table, target, split: planned.split, testFile, use });

  const columns = await planColumns(goal, planned, notices, { formula, saved, remember, signal });
  const { roles } = await settle({ roles: columns.roles });

  const { metric } = await settle({ metric: metricFor(experiment, target) });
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
  const data = datasetOf(experiment, { ...planned, split }, columns);
  requireUsableText(data);
  const numberFeatures = data.features.filter(({ kind }) => kind === "number").map(({ name }) => name);
  const setting = { task: target.task, numberFeatures, hasIntercept };
  const { models } = await settle({
    models: isAutomatic(experiment)
      ? automaticModels({ data, split, folds }, experiment, setting)
      : planModels(specs, experiment, setting),
  });

  const refits = split.holdout.length > 0 && (saved?.refit ?? experiment.refit ?? !use.isGiven);
  const steps = [...(experiment.prepare ?? []), ...planned.addedSteps];
  const { seed = DEFAULT_SEED } = experiment;
  const dataPlan: DataPlan = { source, experiment, seed, table, steps, roles, notices };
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
  // A test file may lack the columns that the target is derived from.
  notices.push(...(await leaksIn({ ...plan, table: own }, signal)));
  notices.push(...(await twinsIn(plan, signal)));
  return plan;
}
