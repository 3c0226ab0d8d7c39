/** What a run will need of memory, judged from its plan. docs/performance.md compares this with measured peaks. */
import { total } from "../../base/arrays.ts";
import { tooLarge } from "../../base/limits.ts";
import type { Notice } from "../../base/notice.ts";
import { predictionWidth } from "../../base/task.ts";
import { byteSize, quote } from "../../base/words.ts";
import { textBytes } from "../../features/text/size.ts";
import { restrains } from "../../models/catalogue.ts";
import type { Outlook } from "../../models/learner.ts";
import { learnerOf } from "../../models/learners.ts";
import type { Params } from "../../models/parameters.ts";
import { memoryBudget } from "../../platform/memory.ts";
import { gatheredNames } from "../../prepare/lineage.ts";
import type { Table } from "../../table/table.ts";
import { isAutomatic } from "../spec/effort.ts";
import type { PlannedModel } from "./models.ts";
import type { Plan } from "./plan.ts";

export interface MemoryEstimate {
  /** With one fit at a time, and trees that soon find pure leaves. */
  leastBytes: number;
  /** With a fit on every core, and trees that grow as far as they may. */
  mostBytes: number;
  /** What this tab or process can hold. */
  budgetBytes: number;
}

type Outline = Pick<
  Plan,
  "source" | "intake" | "steps" | "experiment" | "table" | "data" | "split" | "folds" | "specs" | "models"
>;

/** The engine's code, its threads and the reader's buffers. */
const ENGINE_BYTES = 150e6;
/** The labels, the split and the scores' working copies. */
const RUN_BYTES_PER_ROW = 40;

type Conditions = Pick<Outlook, "threads" | "staysSmall">;

function tableBytes(table: Table): number {
  return table.names.reduce((sum, name) => sum + (table.typeOf(name) === "text" ? 4 : 8), 0) * table.rowCount;
}

/** The values that cost most, among those that the search tries. */
function largestParams(
  { specs, experiment }: Outline,
  { name, kind, strategy, trialOf }: PlannedModel,
): Params {
  // Automatic mode lists its trials from the smallest up.
  if (isAutomatic(experiment)) return trialOf(strategy.stages[0](undefined).at(-1)!).params;
  const grid = specs.find((spec) => spec.name === name)?.grid ?? {};
  const swept = Object.entries(grid).flatMap(([key, values]) => {
    const numbers = values.filter((value) => typeof value === "number").sort((a, b) => a - b);
    return numbers.length === 0 ? [] : [[key, numbers.at(restrains(kind, key) ? 0 : -1)]];
  });
  return trialOf(Object.fromEntries(swept)).params;
}

function needOf(plan: Outline, model: PlannedModel, outlook: Conditions) {
  const { target, rowCount } = plan.data;
  const outputs = predictionWidth(target.task, target.classes.length);
  const { fitting, kept } = learnerOf(model.kind).memory({
    ...outlook,
    data: plan.data,
    trainingRows: plan.split.train.length,
    foldCount: plan.folds.length,
    params: largestParams(plan, model),
  });
  const judged = plan.split.holdout.length || plan.folds[0]?.holdout.length || rowCount;
  const validated = plan.folds.reduce((sum, { holdout }) => sum + holdout.length, 0);
  const predictions = 8 * outputs * (judged + 2 * validated);
  const ofText = textBytes(plan.data, outlook.threads).fitting;
  return { fitting: fitting + ofText + predictions, kept: kept + predictions };
}

/** The peak, and the model that is being fitted at it. */
function peakOf(plan: Outline, outlook: Conditions): { bytes: number; model?: string } {
  const { source, table, folds } = plan;
  const prepared = table.rowCount === source.table.rowCount ? 0 : tableBytes(table);
  const perRow = RUN_BYTES_PER_ROW + 4 * folds.length;
  const joined = plan.intake.select(gatheredNames(plan.steps));
  const tables = total([source.table, joined, ...source.table.related.values()].map(tableBytes));
  let held = ENGINE_BYTES + tables + prepared + table.rowCount * perRow;
  held += textBytes(plan.data, outlook.threads).kept;
  let peak: { bytes: number; model?: string } = { bytes: held };
  for (const model of plan.models) {
    const { fitting, kept } = needOf(plan, model, outlook);
    if (held + fitting > peak.bytes) peak = { bytes: held + fitting, model: model.name };
    held += kept;
  }
  return peak;
}

/** Pages that are never written cost nothing, so measured peaks were up to 15% under the sum. */
const LEAST_SHARE = 0.8;

const EASIEST: Conditions = { threads: 1, staysSmall: true };

export function estimateMemory(plan: Outline): MemoryEstimate {
  const threads = globalThis.navigator?.hardwareConcurrency ?? 2;
  return {
    leastBytes: LEAST_SHARE * peakOf(plan, EASIEST).bytes,
    mostBytes: peakOf(plan, { threads, staysSmall: false }).bytes,
    budgetBytes: memoryBudget().bytes,
  };
}

/** Refuses a run that cannot fit even at its least, and warns of one that may not. */
export function memoryNotices(
  plan: Outline,
  { leastBytes, mostBytes, budgetBytes }: MemoryEstimate,
): Notice[] {
  if (mostBytes <= budgetBytes) return [];
  const room = `${memoryBudget().holder} can hold ${byteSize(budgetBytes)}`;
  const wayOn = "Fewer features, classes, trees or levels of depth need less.";
  if (leastBytes <= budgetBytes) {
    const message = `This run needs from ${byteSize(leastBytes)} to ${byteSize(mostBytes)} of memory, and ${room}. ${wayOn}`;
    return [{ code: "memory-tight", message }];
  }
  const { model } = peakOf(plan, EASIEST);
  throw tooLarge(
    `Training ${model === undefined ? "" : `${quote(model)} `}needs at least ${byteSize(leastBytes)} of memory, and ${room}. ${wayOn}`,
    (plan.source.table.rowCount * budgetBytes) / leastBytes / 2,
  );
}
