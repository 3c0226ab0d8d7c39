/** Works out all that the report shows, so that writing it is only a matter of words and layout. */
import { pause } from "../../base/pause.ts";
import { atThreshold } from "../../experiment/run/at-threshold.ts";
import { countsOf } from "../../experiment/run/decisions.ts";
import {
  dependenceOf,
  importanceOf,
  type Dependence,
  type Importance,
} from "../../experiment/results/explanations.ts";
import type { Plan, DataPlan } from "../../experiment/plan/plan.ts";
import { preparedTable } from "../../experiment/plan/prepared.ts";
import type { ModelReport, Report } from "../../experiment/results/report.ts";
import { evaluationOf } from "../../experiment/stored/run-file.ts";
import type { Experiment } from "../../experiment/spec/schema.ts";
import { summaryOf, type Summary } from "../../experiment/results/summary.ts";
import { timeChartOf, type TimeChart } from "../../experiment/results/time-chart.ts";
import type { Trained } from "../../experiment/run/trained.ts";
import type { Evaluation, ThresholdCounts } from "../../explain/evaluation.ts";
import type { Prepared } from "../../prepare/apply.ts";
import { modelColour } from "../../present/model-colour.ts";
import { countsNear, hasThresholds } from "../../present/thresholds.ts";
import { missingCount, type ColumnType } from "../../table/column.ts";

/** A saved run has its evaluations, and a plan only where the data is still the same. */
export interface ReportedRun {
  experiment: Experiment;
  report: Report;
  trained: ReadonlyMap<string, Trained>;
  plan?: Plan;
  evaluations?: ReadonlyMap<string, Evaluation>;
}

/** Without their folders. */
export interface FileNames {
  data: string;
  test?: string;
  related?: { name: string; file: string }[];
}

export interface Winner {
  model: ModelReport;
  colour: string;
  evaluation: Evaluation;
  /** At the model's threshold. */
  counts?: ThresholdCounts;
  /** These need the data. */
  summary?: Summary;
  overTime?: TimeChart;
  importance?: Importance;
  effects: Dependence[];
}

export interface ColumnFacts {
  name: string;
  type: ColumnType;
  isRead: boolean;
  missing: number;
  rowCount: number;
}

export interface Findings extends ReportedRun {
  files: FileNames;
  columns?: ColumnFacts[];
  stepRows?: Prepared["steps"];
  winner?: Winner;
}

const MOST_EFFECTS = 4;

async function winnerOf({ report, trained, plan, evaluations }: ReportedRun): Promise<Winner | undefined> {
  const model = report.models.find(({ name }) => name === report.winner);
  if (!model) return undefined;
  const colour = modelColour(report.models, model);
  const near = (evaluation: Evaluation) =>
    hasThresholds(evaluation) ? countsNear(evaluation, model.threshold) : undefined;
  if (!plan) {
    const evaluation = evaluations!.get(model.name)!;
    return { model, colour, evaluation, counts: near(evaluation), effects: [] };
  }
  const fitted = atThreshold(trained.get(model.name)!, model.threshold?.value);
  const importance = await importanceOf(plan, fitted);
  const effects = [];
  const plotted = importance.columns.filter(
    ({ column, value }) => value > 0 && !plan.choices.text.includes(column),
  );
  for (const { column } of plotted.slice(0, MOST_EFFECTS))
    effects.push(await dependenceOf(plan, fitted, column));
  const summary = await summaryOf(plan, fitted, report);
  const overTime = timeChartOf(plan, fitted.predicted);
  const evaluation = evaluationOf(plan, fitted);
  const counts = model.threshold ? countsOf(plan, fitted.predicted, model.threshold.value) : near(evaluation);
  return { model, colour, evaluation, counts, summary, overTime, importance, effects };
}

/** The file's columns as they were read, then those that the steps add. */
async function dataOf({ source, experiment }: DataPlan) {
  const prepared = await preparedTable(source.table, experiment, { purpose: "report" });
  const columns: ColumnFacts[] = [];
  for (const name of new Set([...source.table.names, ...prepared.table.names])) {
    const isRead = source.table.has(name);
    const table = isRead ? source.table : prepared.table;
    const missing = missingCount(table.column(name));
    columns.push({ name, type: table.typeOf(name), isRead, missing, rowCount: table.rowCount });
    await pause();
  }
  return { columns, stepRows: prepared.steps };
}

export async function findingsOf(run: ReportedRun, files: FileNames): Promise<Findings> {
  return { ...run, files, ...(run.plan && (await dataOf(run.plan))), winner: await winnerOf(run) };
}
