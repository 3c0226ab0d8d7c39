/** The further tables that steps join. */
import { InputError, isInputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { quote } from "../../base/words.ts";
import type { ReadOptions } from "../../io/read-options.ts";
import type { ReadResult } from "../../io/read-table.ts";
import type { Step, StepOf } from "../step.ts";

export const joinsIn = (steps: readonly Step[] = []) =>
  steps.filter((step): step is StepOf<"join"> => step.step === "join" && step.enabled !== false);

/** By table. The first step that says how to read one holds for all. */
export function joinedTables(steps?: readonly Step[]): Map<string, ReadOptions | undefined> {
  const tables = new Map<string, ReadOptions | undefined>();
  for (const { table, read } of joinsIn(steps)) tables.set(table, tables.get(table) ?? read);
  return tables;
}

/** Its remedies and its column would be taken for the main table's. */
export const inTable = (table: string, { code, message, serious }: Notice): Notice => ({
  code,
  message: `In ${quote(table)}: ${message}`,
  ...(serious && { serious }),
});

export const inTableNamed = <Result>(table: string, reading: Promise<Result>) =>
  reading.catch((error: unknown) => {
    throw isInputError(error) ? new InputError(`In ${quote(table)}: ${error.message}`) : error;
  });

export const unusedTable = (name: string): Notice => ({
  code: "unused-table",
  message: `The table ${quote(name)} is not used, as no step joins it.`,
});

/** The data with these tables at hand for its steps. */
export function withRelated(source: ReadResult, related: ReadonlyMap<string, ReadResult>): ReadResult {
  if (related.size === 0) return source;
  const table = source.table.withRelated(new Map([...related].map(([name, read]) => [name, read.table])));
  const notices = [...related].flatMap(([name, read]) => read.notices.map((notice) => inTable(name, notice)));
  return { ...source, table, related, notices: [...source.notices, ...notices] };
}
