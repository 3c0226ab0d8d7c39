/** The joins and groups that make some of a model's inputs from raw files. It holds none of their rows. */
import { z } from "zod";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { quoteList, suggestion } from "../base/words.ts";
import { columnReadingSchema, dialectSchema, type ColumnReading } from "../io/reading.ts";
import { stagesOf, type Stage } from "../prepare/apply.ts";
import { lineageOf } from "../prepare/catalogue.ts";
import { intakeOf } from "../prepare/intake.ts";
import { gatheredNames, gatheringFor } from "../prepare/lineage.ts";
import { lackingTable } from "../prepare/related/join.ts";
import { matchesText, type JoinPlan } from "../prepare/related/summaries.ts";
import { inTable, inTableNamed, joinsIn, unusedTable } from "../prepare/related/tables.ts";
import { stepSchema, type Step } from "../prepare/step.ts";
import { missingCount, type Column, type NumberColumn } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { headingsFor } from "./spellings.ts";

const readings = z.array(columnReadingSchema);

export const gatheringSchema = z.strictObject({
  /** Of the main file. */
  inputs: readings,
  /** Settled. */
  steps: z.array(stepSchema),
  /** `matched` is the share of the main rows that matched in training. */
  tables: z.array(
    z.strictObject({ name: z.string(), dialect: dialectSchema, inputs: readings, matched: z.number() }),
  ),
});

export type Gathering = z.infer<typeof gatheringSchema>;

/** Gives the sought columns of a table, typed. */
export type TableReader = (
  sought: Pick<Gathering["tables"][number], "inputs" | "dialect">,
  signal?: AbortSignal,
) => Promise<{ typed: Table; notices: Notice[] }>;

export type GivenTables = ReadonlyMap<string, TableReader>;

interface Model {
  inputs: readonly ColumnReading[];
  /** To be had too, where they can be. */
  optional?: readonly ColumnReading[];
  gathering?: Gathering;
  seed?: number;
}

const NOTHING: Gathering = { inputs: [], steps: [], tables: [] };

const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name);

/** The other table's columns that these steps read. */
export function columnsJoined(steps: readonly Step[], name: string): string[] {
  return joinsIn(steps)
    .filter(({ table }) => table === name)
    .flatMap(({ on, otherOn = on, otherTime, columns = [] }) => [
      ...otherOn,
      ...[otherTime, ...columns.map(({ of }) => of)].filter((column) => column !== undefined),
    ]);
}

/** Only what it takes to make those of the columns that it makes. */
export function narrowedTo(gathering: Gathering, columns: readonly string[]): Gathering {
  const made = new Set(gatheredNames(gathering.steps));
  const wanted = columns.filter((name) => made.has(name));
  const { steps, inputs } = gatheringFor(wanted, gathering.steps, namesOf(gathering.inputs));
  const among = (all: ColumnReading[], names: string[]) => all.filter(({ name }) => names.includes(name));
  const tables = gathering.tables
    .map((table) => ({ ...table, inputs: among(table.inputs, columnsJoined(steps, table.name)) }))
    .filter((table) => table.inputs.length > 0);
  return { inputs: among(gathering.inputs, inputs), steps, tables };
}

/** Of the last group, if there is one. */
export const groupKeys = ({ steps }: Gathering = NOTHING) =>
  steps.map((step) => lineageOf(step)).findLast(({ rows }) => rows === "grouped")?.gathers!.keys;

/** The columns that a raw file must have, and the further tables. */
export function needsOf({ inputs, gathering }: Model) {
  if (!gathering) return { inputs: [...inputs], tables: [] };
  const [needs, made] = [narrowedTo(gathering, namesOf(inputs)), gatheredNames(gathering.steps)];
  const own = inputs.filter(({ name }) => !made.includes(name));
  const keys = needs.inputs.filter(({ name }) => !namesOf(own).includes(name));
  return { inputs: [...keys, ...own], tables: needs.tables };
}

/** What can be gathered from a file with these `headings`, and the inputs that must be taken as it has them. */
function divide(model: Model, headings: readonly string[], given: GivenTables) {
  const { inputs, optional = [], gathering = NOTHING } = model;
  const made = new Set(gatheredNames(gathering.steps));
  const madeAmong = (all: readonly ColumnReading[]) => namesOf(all).filter((name) => made.has(name));
  const needed = madeAmong(inputs);
  const present = headingsFor([...new Set([...namesOf(gathering.inputs), ...needed])], headings);

  function obstacleTo(column: string): string | undefined {
    const needs = narrowedTo(gathering, [column]);
    const table = needs.tables.find(({ name }) => !given.has(name));
    if (table) return lackingTable(table.name, given.keys());
    const absent = namesOf(needs.inputs).filter((name) => !present.has(name));
    if (absent.length === 0) return undefined;
    const purpose = needs.tables.length > 0 ? `join ${quoteList(namesOf(needs.tables))}` : "group the rows";
    return `The model needs ${quoteList(absent)} to ${purpose}, which the data lacks.${suggestion(absent[0], headings)}`;
  }

  const blocked = needed.filter(obstacleTo);
  const keys = groupKeys(gathering);
  // Rows that are grouped already are not grouped again.
  const asGiven = keys && blocked.length > 0 ? needed : blocked;
  if (asGiven.some((name) => !present.has(name))) throw new InputError(obstacleTo(blocked[0]));
  const possible = [...(keys ?? []), ...needed, ...madeAmong(optional)].filter((name) => !obstacleTo(name));
  return { asGiven, toMake: keys && blocked.length > 0 ? [] : possible };
}

const asText = ({ name, missing }: ColumnReading): ColumnReading => ({ name, type: "text", missing });

/** A key that was a whole number in training is read as text if it no longer is, as `A9`, or has too many digits. */
async function readKeyed(
  read: TableReader,
  { inputs, dialect }: Gathering["tables"][number],
  keys: readonly string[],
  signal?: AbortSignal,
) {
  const usual = await read({ inputs, dialect }, signal);
  const doubtful = keys.filter((name) => {
    const column = usual.typed.column(name);
    return column.type === "integer" && !column.values.every(Number.isSafeInteger);
  });
  if (doubtful.length === 0) return usual;
  const respelt = inputs.map((input) => (doubtful.includes(input.name) ? asText(input) : input));
  const spelt = await read({ inputs: respelt, dialect }, signal);
  const isOnlyBlank = (name: string) => {
    const { values } = usual.typed.column(name) as NumberColumn;
    return (
      values.filter((value) => !Number.isSafeInteger(value)).length === missingCount(spelt.typed.column(name))
    );
  };
  return doubtful.every(isOnlyBlank) ? usual : spelt;
}

/** The main file's whole-number keys that now face text, unless a step computes with them. */
function textKeysOf({ inputs, steps }: Gathering, tables: ReadonlyMap<string, Table>): ColumnReading[] {
  const facing = joinsIn(steps).flatMap(({ table, on, otherOn = on }) =>
    on.filter((_, at) => tables.get(table)!.typeOf(otherOn[at]) === "text"),
  );
  const computed = steps.flatMap((step) => (step.step === "join" ? [] : lineageOf(step).reads));
  return inputs
    .filter(({ name, type }) => type === "integer" && facing.includes(name) && !computed.includes(name))
    .map(asText);
}

async function readTables(
  { tables, steps }: Gathering,
  given: GivenTables,
  notices: Notice[],
  signal?: AbortSignal,
) {
  const read = new Map<string, Table>();
  for (const sought of tables) {
    const { name } = sought;
    const keys = joinsIn(steps).flatMap(({ table, on, otherOn = on }) => (table === name ? otherOn : []));
    const own = await inTableNamed(name, readKeyed(given.get(name)!, sought, keys, signal));
    read.set(name, own.typed);
    const told = own.notices.filter(({ code }) => code !== "empty-rows");
    notices.push(...told.map((notice) => inTable(name, notice)));
  }
  return read;
}

function matchNotice(
  { table, on }: JoinPlan,
  counts: { rows: number; matched: number },
  usual: number,
): Notice {
  const message = matchesText(table, counts);
  const expected = usual * counts.rows;
  // Among a few rows, chance may halve it.
  const least = Math.min(expected / 2, expected - 2 * Math.sqrt(expected * (1 - usual)));
  if (counts.matched >= least) return { code: "joined", message };
  const advice = `In training ${Math.round(100 * usual)}% did. Check that it is the right file, and that both write the key ${quoteList(on)} alike.`;
  return { code: "few-matches", serious: true, message: `${message} ${advice}` };
}

/** Lasts for one file. It reads the other tables at once, and hands on untouched the batches of a model that has none. */
export async function gathererFor(
  model: Model,
  headings: readonly string[],
  given: GivenTables = new Map(),
  signal?: AbortSignal,
) {
  const { inputs, optional = [], gathering = NOTHING, seed = 0 } = model;
  const { asGiven, toMake } = divide(model, headings, given);
  const own = narrowedTo(gathering, toMake);
  const keys = groupKeys(own);
  const notices = [...given.keys()]
    .filter((name) => !namesOf(gathering.tables).includes(name))
    .map(unusedTable);
  if (asGiven.length > 0) {
    const message = `Took ${quoteList(asGiven, 3)} as the data has them, and did not work them out again.`;
    notices.push({ code: "gathered-already", message });
  }
  const tables = await readTables(own, given, notices, signal);
  const counts = new Map(joinsIn(own.steps).map((step) => [step, { rows: 0, matched: 0 }]));
  const unmade = (all: readonly ColumnReading[]) => all.filter(({ name }) => !keys && !toMake.includes(name));
  const textKeys = keys ? [] : textKeysOf(own, tables);
  return {
    /** What to read of the file. Of two readings of a column, the later holds. */
    sought: { inputs: [...own.inputs, ...textKeys, ...unmade(inputs)], optional: unmade(optional) },
    /** To be read apart for `gather`, as the model may take the same columns as numbers. */
    textKeys,
    /** A batch costs as much as the largest other table, so it should be no smaller. */
    leastBatchRows: keys ? Infinity : Math.max(0, ...[...tables.values()].map(({ rowCount }) => rowCount)),

    /** A group has none of the file's cells, so its own are shown. */
    async gather(
      batch: { typed: Table; spelt: Table; headings?: ReadonlyMap<string, string> },
      keyColumns: ReadonlyMap<string, Column> = new Map(),
    ) {
      const raw = batch.typed
        .select(namesOf(own.inputs))
        .withColumns([...keyColumns])
        .withRelated(tables);
      const stages: Stage[] = [];
      for await (const stage of stagesOf(raw, own.steps, { seed, signal })) stages.push(stage);
      for (const [step, sums] of counts) {
        const { rows, matched } = stages[own.steps.indexOf(step)].matches!;
        counts.set(step, { rows: sums.rows + rows, matched: sums.matched + matched });
      }
      const typed = await intakeOf(batch.typed, stages);
      return keys ? { typed, spelt: typed } : { ...batch, typed };
    },

    notices: () => [
      ...notices,
      ...[...counts].map(([step, sums]) =>
        matchNotice(step, sums, own.tables.find(({ name }) => name === step.table)!.matched),
      ),
    ],
  };
}
