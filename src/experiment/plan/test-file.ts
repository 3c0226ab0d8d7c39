/** Test rows that come from a file of their own. It needs only the columns that the steps and the models read. */
import { concatenate, indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { TASKS } from "../../base/task.ts";
import { quote, quoteList } from "../../base/words.ts";
import type { Stoppable } from "../../expression/stoppable.ts";
import type { Fold, Target } from "../../features/feature.ts";
import { levelMatcher, Respeller, respellingNotices } from "../../pipeline/spellings.ts";
import { definitionOf } from "../../prepare/catalogue.ts";
import { levelCounts, renameLevels } from "../../table/levels.ts";
import { concatenateTables } from "../../table/concatenate.ts";
import type { Table } from "../../table/table.ts";
import { partition } from "../../features/partition.ts";
import type { Goal } from "./choices.ts";
import { intakeFor } from "./intake.ts";
import { preparedTable } from "./prepared.ts";
import { labelledRows } from "./rows.ts";
import { readTarget } from "./target.ts";

type Training = Goal & { trained: Target };

export interface TestFile {
  raw: Table;
  /** As the plan's. */
  intake: Table;
  /** For each row of the joined table, its place in its own file. */
  sourceRows: Int32Array;
}

const inTestFile = (notice: Notice) => ({ ...notice, message: `In the test file: ${notice.message}` });

async function labelledTestRows(
  raw: Table,
  { rawNames, targetName, experiment }: Training,
  notices: Notice[],
  stoppable: Stoppable,
) {
  const isThere = (name: string) => raw.has(name) || !rawNames.includes(name);
  const prepare = experiment.prepare?.map((step) => definitionOf(step).narrowed?.(step, isThere) ?? step);
  try {
    const { table, notices: ofSteps } = await preparedTable(raw, { ...experiment, prepare }, stoppable);
    notices.push(...ofSteps.filter(({ code }) => code.startsWith("few-")));
    const intake = await intakeFor(raw, { ...experiment, prepare }, stoppable);
    return { intake, labelled: labelledRows(table, targetName, experiment, notices) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`In the test file: ${error.message}`) : error;
  }
}

/** Such as `>50K.` for `>50K`. */
function withTrainedSpellings(test: Table, { targetName, trained }: Training, notices: Notice[]): Table {
  const column = test.column(targetName);
  if (column.type !== "text") return test;
  const classOf = levelMatcher(trained.classes);
  const names = column.levels.map((level) => trained.classes[classOf(level)] ?? level);
  const counts = levelCounts(column);
  const respelt = column.levels.filter((level, code) => counts[code] > 0 && level !== names[code]);
  notices.push(...respellingNotices(targetName, respelt, trained.classes));
  return test.withColumn(targetName, renameLevels(column, names));
}

/** As a saved model would match them. The target's are matched later, to the classes. */
export function withTrainedLevels(
  test: Table,
  training: Table,
  targetName: string,
  notices: Notice[],
): Table {
  const known = training.names.flatMap((name) => {
    const column = name !== targetName && test.has(name) ? training.column(name) : undefined;
    return column?.type === "text" ? [[name, column.levels] as const] : [];
  });
  const respeller = new Respeller(known);
  const respelt = respeller.apply(test);
  notices.push(...respeller.notices().map(inTestFile));
  return respelt;
}

/** Puts the test file's rows below the others, in the columns that both have. */
export async function withTestRows(
  raw: Table,
  training: Training,
  notices: Notice[],
  stoppable: Stoppable,
): Promise<{ table: Table; target: Target; split: Fold; testFile: TestFile }> {
  const { table: own, targetName, trained, experiment } = training;
  const ofFile: Notice[] = [];
  const { intake, labelled } = await labelledTestRows(raw, training, ofFile, stoppable);
  const test = withTrainedSpellings(labelled, training, ofFile);
  notices.push(...ofFile.map(inTestFile));
  const shared = own.names.filter((name) => test.has(name));
  const table = concatenateTables(own, test, shared);
  const all = indices(table.rowCount);
  // Any number of classes, so that one too many can be named.
  const task = TASKS[trained.task].hasClasses ? "multiclass" : trained.task;
  const found = readTarget(targetName, table.column(targetName), all, { ...experiment, task }, []);
  const unknown = found.classes.filter((label) => !trained.classes.includes(label));
  if (unknown.length > 0) {
    throw new InputError(
      `The test file's ${quote(targetName)} has ${quoteList(unknown)}, but the training classes are ${quoteList(trained.classes)}. Add a step that makes them agree.`,
    );
  }
  const indexOf = found.classes.map((label) => trained.classes.indexOf(label));
  const labels = TASKS[task].hasClasses ? found.labels.map((label) => indexOf[label]) : found.labels;
  return {
    table,
    target: { ...trained, labels },
    split: partition(all, (row) => row >= own.rowCount),
    testFile: { raw, intake, sourceRows: concatenate([own.sourceRows, test.sourceRows]) },
  };
}
