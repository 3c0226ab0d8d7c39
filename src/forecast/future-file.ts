/** The second file of a forecast, with what is known of the periods ahead. */
import { InputError, isInputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { foldedName, quote, quoteList } from "../base/words.ts";
import { preparedTable } from "../experiment/plan/prepared.ts";
import type { Experiment } from "../experiment/spec/schema.ts";
import type { Stoppable } from "../expression/stoppable.ts";
import type { FileControl } from "../io/read-for-scoring.ts";
import { readTable, type ReadResult } from "../io/read-table.ts";
import { readForScoring, withRange } from "../pipeline/read-inputs.ts";
import { definitionOf, lineageOf } from "../prepare/catalogue.ts";
import { stepsFor } from "../prepare/lineage.ts";
import { missingCount } from "../table/column.ts";
import type { Table } from "../table/table.ts";

const inFuture = (message: string) => `In the file of future values: ${message}`;
const blamingFuture = (error: unknown) =>
  Promise.reject(isInputError(error) ? new InputError(inFuture(error.message)) : error);

/** The data's columns are read as they were there, since a few dates cannot show whether the day comes first. */
export async function readFuture(file: Blob, { readings, table, dialect }: ReadResult, control: FileControl) {
  const shared = new Set(table.names.map(foldedName));
  const alone = await readTable(file, {}, control).catch((error: unknown) =>
    isInputError(error) ? undefined : Promise.reject(error),
  );
  const extra = alone?.readings.filter(({ name }) => !shared.has(foldedName(name))) ?? [];
  const inputs = [...readings.map((reading) => withRange(reading, table)), ...extra];
  const { typed, notices } = await readForScoring(file, inputs, dialect, {
    ...control,
    mayLackColumns: true,
  }).catch(blamingFuture);
  return {
    table: typed,
    notices: notices.map((notice) => ({ ...notice, message: inFuture(notice.message) })),
  };
}

interface Needs {
  target: string;
  /** Those of the time. */
  columns: string[];
  rawNames: string[];
}

/** After those steps that keep every row and find what they read. Any values of the target are gone before them. */
export async function preparedFuture(
  raw: Table,
  experiment: Experiment,
  { target, columns, rawNames }: Needs,
  notices: Notice[],
  stoppable: Stoppable,
): Promise<Table> {
  const { prepare: steps = [] } = experiment;
  const answers = stepsFor([target], steps, rawNames).inputs.filter(
    (name) => raw.has(name) && !columns.includes(name),
  );
  let table = raw.select(raw.names.filter((name) => !answers.includes(name)));
  for (const given of steps) {
    const step = definitionOf(given).narrowed?.(given, (name) => table.has(name)) ?? given;
    const { rows, reads, renames } = lineageOf(step, table.names);
    if (rows !== "same" || ![...reads, ...renames.map(({ from }) => from)].every((name) => table.has(name)))
      continue;
    ({ table } = await preparedTable(table, { ...experiment, prepare: [step] }, stoppable).catch(
      blamingFuture,
    ));
  }
  const lacking = columns.filter((name) => !table.has(name));
  if (lacking.length > 0)
    throw new InputError(`The file of future values needs the time, ${quoteList(lacking)}.`);
  const answer = answers.find((name) => missingCount(raw.column(name)) < raw.rowCount);
  if (answer !== undefined) {
    const message = `The file of future values has ${quote(answer)} too, which is not used. Check that its other columns are truly known ahead: if not, the backtests flatter.`;
    notices.push({ code: "forecast-future-target", message });
  }
  return table;
}
