/** The console's database: its copies of Tabfit's tables, and one job at a time. */
import { InputError, messageOf } from "../base/errors.ts";
import type { Table } from "../table/table.ts";
import { Database } from "./database.ts";
import { quoted } from "./names.ts";
import { runQuery, type Answer, type Limits } from "./query.ts";
import { arrowStreams } from "./to-arrow.ts";

export interface Source {
  name: string;
  /** Changes whenever the rows do. A table is copied in once for each key. */
  key: string;
  load(signal: AbortSignal): Promise<Table>;
}

export interface SqlName {
  name: string;
  /** As it must be written in a query: in quotes if need be. */
  spelling: string;
}

export interface SqlTable extends SqlName {
  columns: (SqlName & { type: string })[];
  /** Absent for a table or view that a query made. */
  rowCount?: number;
  /** Why it could not be loaded. */
  problem?: string;
}

interface Copy {
  name: string;
  rowCount: number;
}

/** The copies are here, and queries see them through views, which cannot be written to. */
const SCHEMA = "tabfit";

/** How long DuckDB has to heed a Stop before its thread is ended. */
const PATIENCE_MS = 2000;

const RESTARTED =
  "Stopped. DuckDB had to be restarted: your files are still here, but tables and views made by queries are gone.";

export class Session {
  private database?: Database;
  private readonly copies = new Map<string, Copy>();
  private readonly views = new Set<string>();
  private copiesMade = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private jobs = new AbortController();
  private impatience?: ReturnType<typeof setInterval>;
  private busy = false;
  private listing = { keys: "", control: new AbortController() };

  /** Brings the database up to date with `sources`, and lists what is in it. */
  tables(sources: readonly Source[]): Promise<SqlTable[]> {
    // Nobody waits any longer for other sources, one of which may never load.
    const keys = JSON.stringify(sources.map(({ key }) => key));
    if (keys !== this.listing.keys) {
      this.listing.control.abort(new InputError("The tables have changed."));
      this.listing = { keys, control: new AbortController() };
    }
    const outdated = this.listing.control.signal;
    return this.inTurn(async (database, signal) => {
      const problems = await this.update(database, sources, AbortSignal.any([signal, outdated]));
      const listed = await listTables(database);
      const loaded = sources.map(({ name, key }): SqlTable => {
        const problem = problems.get(name);
        if (problem !== undefined) return { name, spelling: name, columns: [], problem };
        return { ...listed.get(name)!, rowCount: this.copies.get(key)!.rowCount };
      });
      return [...loaded, ...[...listed.values()].filter(({ name }) => !this.views.has(name))];
    });
  }

  query(sql: string, sources: readonly Source[], limits?: Limits): Promise<Answer & { seconds: number }> {
    return this.inTurn(async (database, signal) => {
      await this.update(database, sources, signal);
      const start = performance.now();
      const answer = await runQuery(database, sql, signal, limits);
      return { ...answer, seconds: (performance.now() - start) / 1000 };
    });
  }

  /** Stops the job under way and those that wait. */
  stop(): void {
    this.jobs.abort(new InputError("Stopped."));
    this.jobs = new AbortController();
    if (!this.busy) return;
    this.impatience ??= setInterval(() => {
      if (this.database?.isWorking) this.database.close(RESTARTED);
    }, PATIENCE_MS);
  }

  private inTurn<Result>(job: (database: Database, signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const { signal } = this.jobs;
    const result = this.queue.then(async () => {
      signal.throwIfAborted();
      const database = await this.started();
      signal.throwIfAborted();
      this.busy = true;
      try {
        return await job(database, signal);
      } finally {
        clearInterval(this.impatience);
        [this.busy, this.impatience] = [false, undefined];
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async started(): Promise<Database> {
    if (this.database && !this.database.closed) return this.database;
    this.copies.clear();
    this.views.clear();
    return (this.database = await Database.start());
  }

  /** A source that fails is left out, and its problem returned, so that the others can still be queried. */
  private async update(database: Database, sources: readonly Source[], signal: AbortSignal) {
    // A transaction left open by an earlier query would take these changes with it, or refuse them.
    await database.rows("ROLLBACK").catch(() => undefined);
    await database.rows(`USE memory.main; CREATE SCHEMA IF NOT EXISTS ${SCHEMA}`);
    for (const name of this.views) await database.rows(`DROP VIEW ${quoted(name)}`).catch(() => undefined);
    this.views.clear();
    for (const [key, { name }] of this.copies) {
      if (sources.some((source) => source.key === key)) continue;
      await database.rows(`DROP TABLE IF EXISTS ${SCHEMA}.${name}`);
      this.copies.delete(key);
    }

    const problems = new Map<string, string>();
    for (const { name, key, load } of sources) {
      try {
        const copy = this.copies.get(key) ?? (await this.copy(database, await load(signal), signal));
        this.copies.set(key, copy);
        await database.rows(`CREATE VIEW ${quoted(name)} AS FROM ${SCHEMA}.${copy.name}`);
        this.views.add(name);
      } catch (error) {
        if (signal.aborted || database.closed) throw error;
        problems.set(name, messageOf(error));
      }
    }
    return problems;
  }

  private async copy(database: Database, table: Table, signal: AbortSignal): Promise<Copy> {
    const name = `copy_${++this.copiesMade}`;
    let create = true;
    try {
      for (const stream of arrowStreams(table)) {
        signal.throwIfAborted();
        await database.insert(stream, { schema: SCHEMA, name, create });
        create = false;
      }
    } catch (error) {
      if (!database.closed) await database.rows(`DROP TABLE IF EXISTS ${SCHEMA}.${name}`);
      throw error;
    }
    return { name, rowCount: table.rowCount };
  }
}

async function listTables(database: Database): Promise<Map<string, SqlTable>> {
  const keywords = await database.rows<{ word: string }>(
    "SELECT keyword_name AS word FROM duckdb_keywords() WHERE keyword_category <> 'unreserved'",
  );
  const reserved = new Set(keywords.map(({ word }) => word));
  const named = (name: string): SqlName => ({
    name,
    spelling: /^[a-z_]\w*$/i.test(name) && !reserved.has(name.toLowerCase()) ? name : quoted(name),
  });
  const columns = await database.rows<{ owner: string; name: string; type: string }>(
    `SELECT table_name AS owner, column_name AS name, data_type AS type FROM duckdb_columns()
     WHERE schema_name = 'main' AND NOT internal ORDER BY table_oid, column_index`,
  );
  const tables = new Map<string, SqlTable>();
  for (const { owner, name, type } of columns) {
    if (!tables.has(owner)) tables.set(owner, { ...named(owner), columns: [] });
    tables.get(owner)!.columns.push({ ...named(name), type });
  }
  return tables;
}
