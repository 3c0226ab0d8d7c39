import type { Notice } from "../base/notice.ts";
import type { Column } from "../table/column.ts";
import { parseDatetime, yearFirstDatetime } from "../table/datetime-text.ts";
import { CellReader } from "./cells/cell-reader.ts";
import { TextCollector, typedColumn, ValueCollector } from "./cells/collectors.ts";
import type { Conventions } from "./cells/conventions.ts";
import { inferReading, type ColumnChoices } from "./cells/infer.ts";
import { quantity } from "./cells/numbers.ts";
import type { ColumnReading } from "./reading.ts";

export interface ReadColumn {
  column: Column;
  reading: ColumnReading;
  reader: CellReader;
  notices: Notice[];
}

function areWhole(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) {
    if (!Number.isSafeInteger(values[row]) && !Number.isNaN(values[row])) return false;
  }
  return true;
}

/**
 * A column being read. Where its first cells are plainly numbers or dates, the rest are parsed as they come.
 * Otherwise, or if a later cell disagrees, it is collected as text and its type is chosen from all its distinct cells.
 */
export class ColumnDraft {
  private collector: TextCollector | ValueCollector;

  constructor(
    firstCells: readonly string[],
    private readonly choices: ColumnChoices,
    private readonly conventions: Conventions,
  ) {
    const guess = this.guess([...new Set(firstCells)]);
    this.collector = guess ? new ValueCollector(guess) : new TextCollector();
  }

  add(rows: readonly string[][], position: number): void {
    this.collector.add(rows, position);
  }

  /** If the guess failed, empties the draft and returns true: it needs every row again. */
  restartIfWrong(): boolean {
    const wrong = this.collector instanceof ValueCollector && this.collector.failed;
    if (wrong) this.collector = new TextCollector();
    return wrong;
  }

  finish(): ReadColumn {
    const read =
      this.collector instanceof ValueCollector ? this.parsed(this.collector) : this.inferred(this.collector);
    const { column, reading } = read;
    if (column.type !== "number" || this.choices.type || !areWhole(column.values)) return read;
    return { ...read, column: { ...column, type: "integer" }, reading: { ...reading, type: "integer" } };
  }

  private guess(cells: readonly string[]): CellReader | undefined {
    const { reading, notices } = inferReading(cells, this.choices, this.conventions);
    if (notices.length > 0) return undefined;
    if (reading.type === "datetime") {
      // First cells such as 01/01/2024 settle no order of day and month, so then only ISO dates are safe.
      const settled = cells.some((cell) => {
        const text = cell.trim();
        return Number.isNaN(parseDatetime(text, true)) !== Number.isNaN(parseDatetime(text, false));
      });
      return new CellReader(reading, settled ? undefined : yearFirstDatetime);
    }
    if (reading.type !== "number") return undefined;
    const { decimal = "." } = reading;
    return new CellReader(reading, (text) => quantity(text, decimal));
  }

  private parsed(collector: ValueCollector): ReadColumn {
    const { reader } = collector;
    const type = reader.reading.type === "datetime" ? "datetime" : "number";
    const column: Column = { type, values: collector.drain() };
    return { column, reading: reader.reading, reader, notices: reader.notices() };
  }

  private inferred(collector: TextCollector): ReadColumn {
    const spelt = collector.drain();
    const { reading, notices } = inferReading(spelt.levels, this.choices, this.conventions);
    const reader = new CellReader(reading);
    const column = typedColumn(spelt, reader);
    return { column, reading, reader, notices: [...notices, ...reader.notices()] };
  }
}
