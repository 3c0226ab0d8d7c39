import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { preparedTable } from "../../experiment/plan/prepared.ts";
import type { Experiment } from "../../experiment/spec/schema.ts";
import { readTable } from "../../io/read-table.ts";
import { joinedTables } from "../../prepare/related/tables.ts";
import type { Session, Source } from "../../sql/session.ts";
import type { EngineState, TableSummary } from "../engine-state.ts";

/** One of the console's tables: a file, as it is read or after steps. */
export interface SqlSource extends Pick<Experiment, "read" | "prepare" | "seed"> {
  name: string;
  file: File;
  /** Changes whenever the file's bytes do. */
  content: string;
  /** The file's table from `open`, if it has one: then the file is not read again. */
  table?: string;
  /** The tables that the steps join. */
  related?: { name: string; file: File; content: string }[];
}

export interface SqlResult {
  /** Release it after use. Absent after a statement that gives no rows. */
  table?: TableSummary;
  notices: Notice[];
  seconds: number;
}

export function sqlCalls(state: EngineState) {
  const { patternPool } = state.cancellation;
  let loading: Promise<Session> | undefined;
  const session = () =>
    (loading ??= import("../../sql/session.ts").then(
      ({ Session }) => new Session(),
      () => {
        loading = undefined;
        throw new InputError("The SQL console could not be downloaded. Try again, or reload the page.");
      },
    ));

  const sourceOf = ({
    name,
    file,
    content,
    table: id,
    read,
    prepare,
    seed,
    related = [],
  }: SqlSource): Source => ({
    name,
    key: JSON.stringify([content, read, prepare, seed, related]),
    async load(signal) {
      const control = { signal, pool: state.host.pool };
      let { table } = id === undefined ? await readTable(file, read, control) : state.sourceOf(id);
      for (const other of related.filter((one) => !table.related.has(one.name))) {
        const joined = await readTable(other.file, joinedTables(prepare).get(other.name), control);
        table = table.withRelated(new Map(table.related).set(other.name, joined.table));
      }
      return prepare ? (await preparedTable(table, { prepare, seed }, { signal, patternPool })).table : table;
    },
  });

  return {
    /** Starts DuckDB if need be, makes `sources` its tables, and lists them before any that queries made. */
    sqlTables: async (sources: SqlSource[]) => (await session()).tables(sources.map(sourceOf)),

    async sqlQuery(sql: string, sources: SqlSource[]): Promise<SqlResult> {
      const { table, notices, seconds } = await (await session()).query(sql, sources.map(sourceOf));
      return { table: table && (await state.registerTable(table, [])), notices, seconds };
    },

    sqlStop: async () => (await loading)?.stop(),

    /** Any table as an Arrow file, which reads back with the same types. */
    asDataFile: async (id: string) =>
      (await import("../../sql/to-arrow.ts")).arrowFile(state.tables.get(id).table),
  };
}
