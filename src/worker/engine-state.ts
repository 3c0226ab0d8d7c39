/** What the engine holds for the page, shared by every group of calls. */
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { quote } from "../base/words.ts";
import type { Discovery } from "../discover/run.ts";
import { deliver } from "../experiment/run/deliver.ts";
import type { Plan } from "../experiment/plan/plan.ts";
import type { StoredRun } from "../experiment/stored/run-file.ts";
import type { Run } from "../experiment/run/run.ts";
import type { ForecastResult } from "../forecast/result.ts";
import type { ReadResult } from "../io/read-table.ts";
import type { Scorer } from "../pipeline/finder.ts";
import type { Pipeline } from "../pipeline/pipeline.ts";
import { forDelivery } from "../pipeline/trim.ts";
import type { Host } from "../platform/host.ts";
import type { ColumnType } from "../table/column.ts";
import { glanceAt, type ColumnProfile } from "../table/profile.ts";
import type { Table } from "../table/table.ts";
import { Hardware } from "../hardware/hardware.ts";
import { Cancellation } from "./cancellation.ts";
import { budgetBeside } from "./held-memory.ts";
import { Registry } from "./registry.ts";

export interface TableSummary {
  /** For `rows` and `release`. */
  id: string;
  rowCount: number;
  columns: ColumnProfile[];
  notices: Notice[];
  /** How it was read, if it comes straight from a file. */
  dialect?: ReadResult["dialect"];
  readings?: ReadResult["readings"];
  format?: ReadResult["format"];
  /** The sheets or files that could be read instead. */
  contents?: ReadResult["contents"];
  /** The tables that its steps may join. */
  related?: { name: string; columns: { name: string; type: ColumnType }[] }[];
}

/** A run that came from its file has a plan only where the data is still the same. */
export type HeldRun = Run | (StoredRun & { file: Blob; plan?: Plan });

export class EngineState {
  readonly tables = new Registry<{ table: Table; source?: ReadResult }>("table");
  readonly runs = new Registry<HeldRun>("run");
  readonly models = new Registry<Scorer>("model");
  readonly discoveries = new Registry<Discovery>("result");
  readonly forecasts = new Registry<ForecastResult>("forecast");
  readonly cancellation: Cancellation;
  /** The id of the run that is going. It is held from its start, with the models that have finished so far. */
  going?: string;
  private readonly hardware: Hardware;
  private hardwareUsers = 0;

  constructor(readonly host: Host) {
    this.cancellation = new Cancellation(host.pool);
    this.hardware = new Hardware(host);
  }

  async registerTable(table: Table, notices: Notice[], source?: ReadResult): Promise<TableSummary> {
    const columns: ColumnProfile[] = [];
    for (const name of table.names) {
      columns.push(glanceAt(name, table.column(name)));
      await pause();
    }
    const { dialect, readings, format, contents } = source ?? {};
    const how = source && { dialect, readings, format, contents };
    const related = [...table.related].map(([name, other]) => ({
      name,
      columns: other.names.map((own) => ({ name: own, type: other.typeOf(own) })),
    }));
    const id = this.tables.put({ table, source });
    return { id, rowCount: table.rowCount, columns, notices, ...how, ...(related.length > 0 && { related }) };
  }

  /** A file may take the memory that is not held already. */
  readControl() {
    const held = [this.tables.all(), this.runs.all(), this.models.all()];
    return { pool: this.host.pool, signal: this.cancellation.fileSignal, budget: budgetBeside(held) };
  }

  finished(run: string, name: string) {
    const { plan, trained } = this.runs.get(run);
    const model = trained.get(name);
    if (!model) throw new InputError(`The model ${quote(name)} did not finish training.`);
    return { plan, model };
  }

  /** The threads and the GPU's buffers are let go when the last such work ends. */
  async withHardware<Result>(work: (hardware: Hardware) => Promise<Result>): Promise<Result> {
    this.hardwareUsers++;
    try {
      return await work(this.hardware);
    } finally {
      if (--this.hardwareUsers === 0) this.hardware.rest();
    }
  }

  /** A run may keep every thread for minutes, so this work gets a few of its own. */
  private besideRun<Result>(work: (hardware: Hardware) => Promise<Result>): Promise<Result> {
    const { pool } = this.host;
    const hardware = new Hardware({ ...this.host, pool: pool.another(Math.ceil(pool.size / 2)) });
    return work(hardware).finally(() => hardware.close());
  }

  /** The model to save and to score with. The first to ask for it starts its refit on all rows. */
  async delivered(id: string, name: string): Promise<Pipeline> {
    const { plan, model } = this.finished(id, name);
    const run = this.runs.get(id);
    if (!run.delivered.has(name)) {
      if (!plan?.refits) return forDelivery(model.pipeline);
      const unwanted = new AbortController();
      const onProgress = () =>
        this.runs.has(id) || unwanted.abort(new InputError("That run is no longer open."));
      const work = (hardware: Hardware) =>
        deliver({ ...run, plan }, name, { hardware, signal: unwanted.signal, onProgress });
      const refit = id === this.going ? this.besideRun(work) : this.withHardware(work);
      run.delivered.set(name, refit);
      refit.catch(() => run.delivered.delete(name));
    }
    return run.delivered.get(name)!;
  }

  finishedWithData(run: string, name: string) {
    const { plan, model } = this.finished(run, name);
    if (!plan) throw new InputError("This cannot be shown without the data that the run was trained on.");
    return { plan, model };
  }

  sourceOf(id: string): ReadResult {
    const { source } = this.tables.get(id);
    if (!source) throw new TypeError("Only a table that was read from a file can be prepared or trained on.");
    return source;
  }
}
