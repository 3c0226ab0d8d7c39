import type { Notice } from "../base/notice.ts";
import type { Column } from "../table/column.ts";
import { CellReader } from "./cells/cell-reader.ts";
import { collectorFor, TextCollector, typedColumn, ValueCollector } from "./cells/collectors.ts";
import type { Conventions } from "./cells/conventions.ts";
import { dateNumberNotices } from "./cells/date-numbers.ts";
import { guessFrom } from "./cells/guess.ts";
import { inferReading, type ColumnChoices } from "./cells/infer.ts";
import { asWritten } from "./cells/spellings.ts";
import type { ColumnReading } from "./reading.ts";
import { similarLevelNotices } from "./similar-levels.ts";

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
  collector: TextCollector | ValueCollector;

  constructor(
    private readonly position: number,
    firstCells: readonly string[],
    private readonly choices: ColumnChoices,
    private readonly conventions: Conventions,
  ) {
    this.collector = collectorFor({ position, guess: guessFrom(firstCells, choices, conventions) });
  }

  /** If the guess failed, empties the draft and returns true: it needs every row again. */
  restartIfWrong(): boolean {
    const wrong = this.collector instanceof ValueCollector && this.collector.failed;
    if (wrong) this.collector = new TextCollector({ position: this.position });
    return wrong;
  }

  finish(): ReadColumn {
    const read =
      this.collector instanceof ValueCollector ? this.parsed(this.collector) : this.inferred(this.collector);
    const { column, reading, notices } = read;
    notices.push(...similarLevelNotices(reading.name, column));
    if (!this.choices.type) notices.push(...dateNumberNotices(reading.name, column));
    if (column.type !== "number" || this.choices.type || !areWhole(column.values)) return read;
    return { ...read, column: { ...column, type: "integer" }, reading: { ...reading, type: "integer" } };
  }

  private parsed(collector: ValueCollector): ReadColumn {
    const { reader } = collector;
    const type = reader.reading.type === "datetime" ? "datetime" : "number";
    const { values, spellings } = collector.drain();
    const column: Column = { type, values, ...asWritten(spellings) };
    return {
      column,
      reading: reader.reading,
      reader,
      notices: [...collector.guess.notices, ...reader.notices()],
    };
  }

  private inferred(collector: TextCollector): ReadColumn {
    const spelt = collector.drain();
    const { reading, notices } = inferReading(spelt.levels, this.choices, this.conventions);
    const reader = new CellReader(reading);
    const column = typedColumn(spelt, reader);
    return { column, reading, reader, notices: [...notices, ...reader.notices()] };
  }
}
