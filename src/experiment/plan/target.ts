/** Reads the target column: its task, its classes and their order. */
import { gather } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Notice } from "../../base/notice.ts";
import { supervisedTask, TASKS, type Task } from "../../base/task.ts";
import { compareCodePoints } from "../../base/sort.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import type { Target } from "../../features/feature.ts";
import { categoriesOf, numbersOf } from "../../features/from-table.ts";
import { countLevels } from "../../features/levels.ts";
import type { Column } from "../../table/column.ts";
import { hoursStep } from "../guesses/time-steps.ts";
import type { Experiment } from "../spec/schema.ts";

/** Whole numbers with no more values than this, each on ten rows or more on average, are taken as classes. */
export const FEW_VALUES = 10;

/** Labels beyond this overflow when they are squared. */
const LARGEST_LABEL = 1e150;

interface ClassCount {
  code: number;
  level: string;
  label: string;
  rows: number;
}

/** The distinct values, counted no further than `most` + 1. */
function distinctUpTo(column: Column, rows: Int32Array, most: number): number {
  const cells = column.type === "text" ? column.codes : column.values;
  const seen = new Set<number>();
  for (let place = 0; place < rows.length && seen.size <= most; place++) seen.add(cells[rows[place]]);
  return seen.size;
}

function inferTask(column: Column, distinct: number, rowCount: number): Task {
  if (distinct === 2) return "binary";
  if (column.type === "text") return "multiclass";
  return column.type === "integer" && distinct <= FEW_VALUES && rowCount >= 10 * distinct
    ? "multiclass"
    : "regression";
}

/** A class keeps the file's spelling. `level` is the clean one. */
function labelOf(column: Column, level: string): string {
  if (column.type === "text") return level;
  if (column.type === "boolean") return column.spellings[Number(level === "true")];
  return column.written?.get(Number(level)) ?? level;
}

function choosePositive(
  name: string,
  column: Column,
  [first, second]: ClassCount[],
  asked: Experiment["positive"],
) {
  const both = [first, second];
  const spelt = (pattern: RegExp) => both.filter(({ level }) => pattern.test(level));
  const truthy = column.type === "boolean" ? [second] : spelt(/^(1|true|yes)$/i);
  if (asked === undefined) return truthy.length === 1 ? truthy[0] : first.rows < second.rows ? first : second;
  const wanted = String(asked);
  const truth = column.type === "boolean" ? ["false", "true"].indexOf(wanted.toLowerCase()) : -1;
  const match =
    both.find(({ label }) => label === wanted) ?? both.find(({ level }) => level === wanted) ?? both[truth];
  if (match) return match;
  const labels = quoteList(both.map(({ label }) => label));
  throw new InputError(`positive is ${quote(wanted)}, but the classes of ${quote(name)} are ${labels}.`);
}

/** `used` are the codes that occur in `rows`, in the order of their values. */
export function levelsInOrder(column: Column, rows: Int32Array) {
  const { codes, levels } = categoriesOf(column);
  const counts = countLevels({ codes, levels }, rows);
  const isNumeric = column.type === "integer" || column.type === "number";
  const used = [...levels.keys()]
    .filter((code) => counts[code] > 0)
    .sort((a, b) =>
      isNumeric ? Number(levels[a]) - Number(levels[b]) : compareCodePoints(levels[a], levels[b]),
    );
  return { codes, levels, counts, used };
}

function classTarget(
  name: string,
  column: Column,
  rows: Int32Array,
  task: Task,
  asked: Experiment["positive"],
): Target {
  const { codes, levels, counts, used } = levelsInOrder(column, rows);
  let classes = used.map((code) => ({
    code,
    level: levels[code],
    label: labelOf(column, levels[code]),
    rows: counts[code],
  }));
  if (TASKS[task].hasThreshold) {
    const positive = choosePositive(name, column, classes, asked);
    classes = [...classes.filter((other) => other !== positive), positive];
  }
  const indexOfCode = new Int32Array(levels.length);
  classes.forEach(({ code }, index) => (indexOfCode[code] = index));
  const labels = new Float64Array(gather(indexOfCode, codes));
  return { task, classes: classes.map(({ label }) => label), labels };
}

function regressionTarget(name: string, column: Column): Target {
  if (column.type === "text") {
    throw new InputError(
      `A regression needs a target of numbers, but ${quote(name)} is text. Predict it as classes.`,
    );
  }
  const labels = numbersOf(column);
  if (!labels.every((label) => Math.abs(label) <= LARGEST_LABEL)) {
    throw new InputError(
      `The target ${quote(name)} has values too large to fit. Filter them out, or rescale it.`,
    );
  }
  return { task: "regression", classes: [], labels };
}

/** The column has no missing cell. Its task and classes are read from `rows`, and other rows must be of those classes. */
export function readTarget(
  name: string,
  column: Column,
  rows: Int32Array,
  experiment: Experiment,
  notices: Notice[],
  chosen = supervisedTask(experiment),
): Target {
  if (column.type === "datetime") {
    throw new InputError(
      `The target ${quote(name)} holds dates. Derive a number from it, such as a duration, and predict that.`,
    );
  }
  const distinct = distinctUpTo(column, rows, LIMITS.classes);
  if (distinct < 2) {
    const { codes, levels } = categoriesOf(column);
    const only = labelOf(column, levels[codes[rows[0]]]);
    throw new InputError(
      `The target ${quote(name)} has only one class or value, ${quote(only)}, so there is nothing to learn. Choose another column.`,
    );
  }
  const task = chosen ?? inferTask(column, distinct, rows.length);
  if (TASKS[task].isAmount) return regressionTarget(name, column);
  const values = distinct > LIMITS.classes ? `more than ${LIMITS.classes} values` : count(distinct, "value");
  if (TASKS[task].hasThreshold && distinct > 2) {
    throw new InputError(`A binary task needs two classes, but the target ${quote(name)} has ${values}.`);
  }
  if (distinct > LIMITS.classes) {
    const refusal = `The target ${quote(name)} has ${values}, too many to be classes.`;
    const step = hoursStep(name, column);
    if (step) {
      const error = new InputError(`${refusal} They are times: add a step that turns them into hours.`);
      error.remedies = [{ label: "Predict it in hours", append: { prepare: [step] } }];
      throw error;
    }
    const wayOn =
      column.type === "text" ? "Choose another column, or merge its values." : "Predict it as a regression.";
    throw new InputError(`${refusal} ${wayOn}`);
  }
  if (!experiment.task && TASKS[task].isPerClass && column.type === "integer") {
    const why = distinct > FEW_VALUES ? `has ${values} that look like codes` : `has only ${values}`;
    const message = `${quote(name)} ${why}, so they are taken as classes. If they are amounts, set the task to regression.`;
    const remedies = [{ label: "Predict an amount", set: { task: "regression", metric: null } }];
    notices.push({ code: "numbers-as-classes", column: name, message, remedies });
  }
  return classTarget(name, column, rows, task, experiment.positive);
}

export function classCounts({ classes, labels }: Target, rows: Int32Array) {
  const counts = new Int32Array(classes.length);
  for (let place = 0; classes.length > 0 && place < rows.length; place++) counts[labels[rows[place]]]++;
  return classes.map((label, index) => ({ label, count: counts[index] }));
}

export const classesIn = (target: Target, rows: Int32Array) =>
  classCounts(target, rows).filter(({ count }) => count > 0);
