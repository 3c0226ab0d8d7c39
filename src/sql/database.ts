/** DuckDB on a thread of its own, shut off from everything outside it. Browser only. */
import { AsyncDuckDB, TokenType, VoidLogger } from "@duckdb/duckdb-wasm";
// As text: the development server would rewrite a script that is asked for by its URL.
import threadScript from "@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?raw";
import wasmUrl from "@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url";
import { tableFromIPC } from "@uwdata/flechette";
import { InputError, messageOf } from "../base/errors.ts";
import { keptOrDownloaded } from "../platform/kept-files.ts";

const threadUrl = URL.createObjectURL(new Blob([threadScript], { type: "text/javascript" }));

/** The memory limit leaves room within WebAssembly's 4 GB, so that a greedy query fails and the database lives. */
const SETTINGS = `
  SET autoinstall_known_extensions = false;
  SET autoload_known_extensions = false;
  SET allow_community_extensions = false;
  SET memory_limit = '2GB';
  SET temp_directory = '';
  SET enable_external_access = false;
  SET lock_configuration = true;`;

/** After one of these the thread cannot be trusted. */
const FATAL =
  /^(FATAL Error|Aborted\(|memory access out of bounds|unreachable|Maximum call stack|.*database has been invalidated)/;

/** DuckDB's own words, without the wrapping of an error in a stream, or advice that cannot be followed here. */
function explain(error: unknown): string {
  const message = messageOf(error);
  const inner: string = message.startsWith('{"exception_type"')
    ? JSON.parse(message).exception_message
    : message;
  return inner
    .replace(/^Attempting to execute an unsuccessful or closed pending query result\nError: /, "")
    .replace(/Please try installing and loading[^]*/, "This console cannot load extensions.")
    .replace(/\n+Database is launched in in-memory mode[^]*/, "");
}

/** DuckDB never reports a download that fails, and needs a media type that not every host sends. */
async function downloadWasm(): Promise<Blob> {
  try {
    const response = await fetch(wasmUrl);
    if (!response.ok) throw new Error(`status ${response.status}`);
    const bytes = new Blob([await response.blob()], { type: "application/wasm" });
    if ((await bytes.slice(0, 4).text()) !== "\0asm") throw new Error("the file is not WebAssembly");
    return bytes;
  } catch (error) {
    throw new InputError(
      `DuckDB could not be downloaded (${messageOf(error)}). The SQL console needs a connection the first time it is used. Check the connection, and try again.`,
    );
  }
}

export class Database {
  closed = false;
  private readonly thread = new Worker(threadUrl);
  private readonly duckdb = new AsyncDuckDB(new VoidLogger(), this.thread);
  private readonly waiting = new Set<(error: Error) => void>();
  private connection = 0;

  static async start(): Promise<Database> {
    const wasm = URL.createObjectURL(await keptOrDownloaded(wasmUrl, downloadWasm));
    const database = new Database();
    const { duckdb, thread } = database;
    thread.onerror = ({ message }) =>
      database.close(`DuckDB stopped: ${message ?? "it could not be loaded"}.`);
    try {
      await database.ask(() => duckdb.instantiate(wasm));
      await database.ask(() => duckdb.open({}));
      database.connection = await database.ask(() => duckdb.connectInternal());
      await database.rows(SETTINGS);
      return database;
    } catch (error) {
      database.close(messageOf(error));
      throw error;
    } finally {
      URL.revokeObjectURL(wasm);
    }
  }

  get isWorking(): boolean {
    return this.waiting.size > 0;
  }

  /** Calls under way reject with `reason`. */
  close(reason: string): void {
    this.closed = true;
    this.thread.terminate();
    for (const reject of this.waiting) reject(new InputError(reason));
  }

  /** For short statements with small results. */
  async rows<Row>(sql: string): Promise<Row[]> {
    return tableFromIPC(await this.ask(() => this.duckdb.runQuery(this.connection, sql))).toArray() as Row[];
  }

  /** Pieces of an Arrow stream: the schema, then batches for as long as they are asked for. */
  async *stream(sql: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const { duckdb, connection } = this;
    const poll = async (next: () => Promise<Uint8Array | null>) => {
      for (;;) {
        signal?.throwIfAborted();
        const bytes = await this.ask(next);
        if (bytes) return bytes;
      }
    };
    try {
      yield (
        (await this.ask(() => duckdb.startPendingQuery(connection, sql, true))) ??
        (await poll(() => duckdb.pollPendingQuery(connection)))
      );
      for (;;) {
        const batch = await poll(() => duckdb.fetchQueryResults(connection));
        if (batch.length === 0) return;
        yield batch;
      }
    } finally {
      if (!this.closed) await this.ask(() => duckdb.cancelPendingQuery(connection));
    }
  }

  insert(arrow: Uint8Array, into: { schema: string; name: string; create: boolean }): Promise<void> {
    return this.ask(() => this.duckdb.insertArrowFromIPCStream(this.connection, arrow, into));
  }

  /** Split by DuckDB's own tokeniser. Each is padded to stay on its lines, which errors cite. */
  async statements(sql: string): Promise<string[]> {
    const { offsets, types } = await this.ask(() => this.duckdb.tokenize(sql));
    const bytes = new TextEncoder().encode(sql);
    const text = (from: number, to?: number) => new TextDecoder().decode(bytes.subarray(from, to));
    const statements: string[] = [];
    let start = 0;
    let isEmpty = true;
    const end = (at?: number) => statements.push(text(0, start).replace(/[^\n]/g, "") + text(start, at));
    offsets.forEach((offset, index) => {
      if (types[index] === TokenType.OPERATOR && text(offset, offset + 1) === ";") {
        if (!isEmpty) end(offset);
        [start, isEmpty] = [offset + 1, true];
      } else if (types[index] !== TokenType.COMMENT) isEmpty = false;
    });
    // The tokeniser gives up at an unclosed quote, which the parser must still see.
    if (
      !isEmpty ||
      text(start)
        .replace(/--.*|\/\*[^]*?\*\//g, "")
        .trim()
    )
      end();
    return statements;
  }

  private ask<Answer>(request: () => Promise<Answer>): Promise<Answer> {
    if (this.closed) return Promise.reject(new InputError("DuckDB has stopped. Run the query again."));
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      request()
        .then(resolve, (error: unknown) => {
          const message = explain(error);
          if (FATAL.test(message))
            this.close(`DuckDB failed, and starts afresh for the next query: ${message}`);
          reject(new InputError(message));
        })
        .finally(() => this.waiting.delete(reject));
    });
  }
}
