import { gather, indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { quote, quoteList, suggestion } from "../base/words.ts";
import { takeRows, type Column, type ColumnType } from "./column.ts";

/** A column seen through a row selection, which is copied out only when it is first read. */
interface Slot {
  column: Column;
  selection?: Int32Array;
}

/** Named columns of one length. Immutable: every change gives a new table that shares what it can. */
export class Table {
  private constructor(
    readonly rowCount: number,
    private readonly slots: ReadonlyMap<string, Slot>,
    private readonly origin?: Int32Array,
    /** By name: the further tables that a step may join to it, or to any table that is made from it. */
    readonly related: ReadonlyMap<string, Table> = new Map(),
  ) {}

  /** `firstRow` is the place in its file of a batch that does not start the file. */
  static of(rowCount: number, columns: Iterable<readonly [string, Column]>, firstRow = 0): Table {
    const origin = firstRow > 0 ? indices(rowCount).map((row) => firstRow + row) : undefined;
    return new Table(rowCount, new Map([...columns].map(([name, column]) => [name, { column }])), origin);
  }

  get names(): string[] {
    return [...this.slots.keys()];
  }

  has(name: string): boolean {
    return this.slots.has(name);
  }

  typeOf(name: string): ColumnType {
    return this.slot(name).column.type;
  }

  column(name: string): Column {
    const slot = this.slot(name);
    if (slot.selection) {
      slot.column = takeRows(slot.column, slot.selection);
      slot.selection = undefined;
    }
    return slot.column;
  }

  /** Each row's place, from 0, in the table that was read from the file. */
  get sourceRows(): Int32Array {
    return this.origin ?? indices(this.rowCount);
  }

  /** Adds the column at the end, or replaces it in its place. */
  withColumn(name: string, column: Column): Table {
    return this.withColumns([[name, column]]);
  }

  withColumns(columns: Iterable<readonly [string, Column]>): Table {
    const slots = new Map(this.slots);
    for (const [name, column] of columns) slots.set(name, { column });
    return new Table(this.rowCount, slots, this.origin, this.related);
  }

  withRelated(related: ReadonlyMap<string, Table>): Table {
    return new Table(this.rowCount, this.slots, this.origin, related);
  }

  /** These columns, in this order. */
  select(names: readonly string[]): Table {
    const slots = new Map(names.map((name) => [name, this.slot(name)]));
    return new Table(this.rowCount, slots, this.origin, this.related);
  }

  take(rows: Int32Array): Table {
    const composed = new Map<Int32Array | undefined, Int32Array>([[undefined, rows]]);
    const through = (selection?: Int32Array) => {
      if (!composed.has(selection)) composed.set(selection, gather(selection!, rows));
      return composed.get(selection);
    };
    const slots = new Map<string, Slot>();
    for (const [name, slot] of this.slots)
      slots.set(name, { column: slot.column, selection: through(slot.selection) });
    return new Table(rows.length, slots, through(this.origin), this.related);
  }

  private slot(name: string): Slot {
    const slot = this.slots.get(name);
    if (slot) return slot;
    const hint = suggestion(name, this.names) || ` The columns are ${quoteList(this.names, 8)}.`;
    throw new InputError(`There is no column ${quote(name)}.${hint}`);
  }
}
