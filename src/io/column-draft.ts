import type { Notice } from "../base/notice.ts";
import type { Column, TextColumn } from "../table/column.ts";
import { levelCounts } from "../table/levels.ts";
import { CellReader } from "./cells/cell-reader.ts";
import { collectorFor, TextCollector, typedColumn, ValueCollector } from "./cells/collectors.ts";
import type { Conventions } from "./cells/conventions.ts";
import { dateNumberNotices } from "./cells/date-numbers.ts";
import { guessFrom } from "./cells/guess.ts";
import { inferReading, type ColumnChoices } from "./cells/infer.ts";
import { asWritten } from "./cells/spellings.ts";
import { strayWordNotice } from "./cells/stray-words.ts";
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
  private drained?: Column;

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

  /** Once every row has come: the numbers or dates, or else the cells as they are spelt. */
  get cells(): Column {
    const { collector } = this;
    if (collector instanceof TextCollector) return (this.drained ??= collector.drain());
    if (this.drained) return this.drained;
    const { values, spellings } = collector.drain();
    const type = collector.reader.reading.type === "datetime" ? "datetime" : "number";
    return (this.drained = { type, values, ...asWritten(spellings) });
  }

  finish(): ReadColumn {
    const { collector, cells } = this;
    this.drained = undefined;
    const read =
      collector instanceof ValueCollector
        ? this.parsed(collector, cells)
        : this.inferred(cells as TextColumn);
    const { column, reading, notices } = read;
    notices.push(...similarLevelNotices(reading.name, column));
    if (!this.choices.type) notices.push(...dateNumberNotices(reading.name, column));
    if (column.type !== "number" || this.choices.type || !areWhole(column.values)) return read;
    return { ...read, column: { ...column, type: "integer" }, reading: { ...reading, type: "integer" } };
  }

  private parsed({ reader, guess }: ValueCollector, column: Column): ReadColumn {
    return { column, reading: reader.reading, reader, notices: [...guess.notices, ...reader.notices()] };
  }

  private inferred(spelt: TextColumn): ReadColumn {
    const { choices, conventions } = this;
    const { reading, notices, strays } = inferReading(spelt.levels, choices, conventions, levelCounts(spelt));
    const reader = new CellReader(reading);
    const column = typedColumn(spelt, reader);
    const told = reader
      .notices()
      .map((notice) =>
        strays && notice.code === "unreadable-cells" ? strayWordNotice(reading, spelt, strays) : notice,
      );
    return { column, reading, reader, notices: [...notices, ...told] };
  }
}
