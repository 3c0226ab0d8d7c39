/** Which of the scored rows are written, and which of their columns. */
import { concatenate, gather, indices, indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { DISCOVERY_TASKS, isDiscovery } from "../base/task.ts";
import { count, quote } from "../base/words.ts";
import type { NumberColumn } from "../table/column.ts";
import { Table } from "../table/table.ts";
import type { Finder } from "./finder.ts";
import type { Pipeline } from "./pipeline.ts";
import { joinBatches } from "./join-batches.ts";
import { freeName } from "./prediction-columns.ts";

export interface ColumnChoice {
  name: string;
  /** Where it is to be written under another name. */
  heading?: string;
}

type Ranked = Pick<Pipeline, "task" | "classes"> | Pick<Finder, "task">;

/** The column that tells how high a row ranks. Several classes, or groups, have no such order. */
export function scoreColumn(model: Ranked): string | undefined {
  if (isDiscovery(model))
    return DISCOVERY_TASKS[model.task].ranks ? DISCOVERY_TASKS[model.task].output : undefined;
  const { task, classes } = model;
  return { regression: "prediction", binary: `probability_${classes[1]}`, multiclass: undefined }[task];
}

export const rowNumberName = (names: readonly string[]) => freeName("row", "_number", new Set(names));

/** Puts each row's number in its file first. `places` count from 0. */
export function withRowNumbers(table: Table, places: Int32Array): Table {
  const name = rowNumberName(table.names);
  const values = new Float64Array(places).map((place) => place + 1);
  return table.withColumn(name, { type: "integer", values }).select([name, ...table.names]);
}

export function chosenColumns(table: Table, columns: readonly ColumnChoice[]): Table {
  if (columns.length === 0) throw new InputError("Choose at least one column.");
  const headings = new Set<string>();
  const chosen = columns.map(({ name, heading = name }) => {
    if (headings.has(heading)) throw new InputError(`The column ${quote(heading)} is asked for twice.`);
    headings.add(heading);
    return [heading, table.column(name)] as const;
  });
  return Table.of(table.rowCount, chosen);
}

/** The highest-scoring rows of a stream, in memory for about twice as many. Of equal rows, the earlier comes first. */
class TopRows {
  private batches: Table[] = [];
  private scores: Float64Array[] = [];
  private held = 0;
  /** What a later row must beat. */
  private bar = -Infinity;
  private readonly scoreName: string;

  constructor(
    model: Ranked,
    private readonly wanted: number,
  ) {
    const name = scoreColumn(model);
    if (name === undefined) {
      const own = isDiscovery(model)
        ? "finds groups"
        : `has ${count(model.classes.length, "class", "classes")}`;
      throw new InputError(
        `Only a model of a number or of two classes has top rows, or one of unusual rows; this one ${own}.`,
      );
    }
    this.scoreName = name;
  }

  /** `written` has the rows of `scored`, in the columns to keep. */
  add(scored: Table, written: Table): void {
    const { values } = scored.column(this.scoreName) as NumberColumn;
    const rows = indicesWhere(values.length, (row) => this.bar === -Infinity || values[row] > this.bar);
    this.held += rows.length;
    if (Math.min(this.held, this.wanted) * written.names.length > LIMITS.heldCells) {
      const most = Math.floor(LIMITS.heldCells / written.names.length);
      throw new InputError(
        `At most ${count(most, "row")} of ${count(written.names.length, "column")} can be ranked. Ask for fewer rows, or for fewer columns.`,
      );
    }
    if (rows.length === 0) return;
    this.batches.push(joinBatches([written.take(rows)]));
    this.scores.push(gather(values, rows));
    if (this.held >= 2 * this.wanted) this.highestFirst();
  }

  highestFirst(): Table {
    const scores = concatenate(this.scores);
    const best = indices(scores.length)
      .sort((a, b) => scores[b] - scores[a] || a - b)
      .slice(0, this.wanted);
    this.batches = [joinBatches([joinBatches(this.batches).take(best)])];
    this.scores = [gather(scores, best)];
    this.held = best.length;
    if (best.length === this.wanted) this.bar = scores[best[best.length - 1]];
    return this.batches[0];
  }
}

export interface RowChoice {
  /** From the scored rows, with their numbers first. Without it, every column but those numbers. */
  columns?: (numbered: Table) => Table;
  top?: number;
}

/** Passes a stream's chosen rows and columns on to `write`. The top rows are known only at its `end`. */
export function rowWriter(
  model: Ranked,
  { columns, top }: RowChoice,
  write: (rows: Table, isFirst: boolean) => Promise<void>,
) {
  const best = top === undefined ? undefined : new TopRows(model, top);
  return {
    async take({ table }: { table: Table }, firstRow: number) {
      const places = indices(table.rowCount).map((row) => firstRow + row);
      const written = columns ? columns(withRowNumbers(table, places)) : table;
      if (best) best.add(table, written);
      else await write(written, firstRow === 0);
    },
    end: async () => best && write(best.highestFirst(), true),
  };
}
