import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import { takeRows, type Column, type TextColumn } from "../table/column.ts";
import { levelCounts } from "../table/levels.ts";
import { CellReader } from "./cells/cell-reader.ts";
import { CellCollector, typedColumn, ValueCollector } from "./cells/collectors.ts";
import type { Conventions } from "./cells/conventions.ts";
import { dateNumberNotices } from "./cells/date-numbers.ts";
import { withCentury } from "./cells/dates.ts";
import { guessFrom } from "./cells/guess.ts";
import { inferReading } from "./cells/infer.ts";
import { asWritten } from "./cells/spellings.ts";
import { speltColumn, type StoredColumn } from "./cells/stored.ts";
import { strayWordNotice } from "./cells/stray-words.ts";
import { columnNotice } from "./option-hint.ts";
import type { ColumnChoices, ColumnReading } from "./reading.ts";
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

const PLURALS = { integer: "numbers", number: "numbers", datetime: "dates", boolean: "true and false" };

function declaredTextNotices(spelt: TextColumn, choices: ColumnChoices, file: Conventions): Notice[] {
  const { name, type } = inferReading(spelt.levels, choices, file, levelCounts(spelt)).reading;
  if (type === "text") return [];
  const advice = `${quote(name)} is text, as the file declares. To read it as ${PLURALS[type]}, set its type`;
  return [columnNotice("declared-text", name, advice, `Read as ${PLURALS[type]}`, "types", type)];
}

/**
 * A column being read. Where its first cells are plainly numbers or dates, the rest are parsed as they come.
 * Otherwise, or if a later cell disagrees, it is collected as text and its type is chosen from all its distinct cells.
 */
export class ColumnDraft {
  collector: CellCollector | ValueCollector;
  private drained?: StoredColumn;

  constructor(
    private readonly position: number,
    firstCells: readonly string[],
    private readonly choices: ColumnChoices,
    conventions: Conventions,
  ) {
    const guess = firstCells.length > 0 ? guessFrom(firstCells, choices, conventions) : undefined;
    this.collector = guess ? new ValueCollector(position, guess) : new CellCollector({ position });
  }

  /** If the guess failed, empties the draft and returns true: it needs every row again. */
  restartIfWrong(): boolean {
    const wrong = this.collector instanceof ValueCollector && this.collector.failed;
    if (wrong) this.collector = new CellCollector({ position: this.position });
    return wrong;
  }

  /** Once every row has come: the numbers or dates, or else the cells as they are spelt. */
  get cells(): StoredColumn {
    const { collector } = this;
    if (collector instanceof CellCollector) return (this.drained ??= collector.drain());
    if (this.drained) return this.drained;
    const { values, spellings } = collector.drain();
    const type = collector.reader.reading.type === "datetime" ? "datetime" : "number";
    return (this.drained = { type, values, ...asWritten(spellings) });
  }

  finish(conventions: Conventions): ReadColumn {
    const { collector, cells } = this;
    this.drained = undefined;
    const read =
      collector instanceof ValueCollector ? this.parsed(collector, cells) : this.inferred(cells, conventions);
    const { column, reading, notices } = read;
    notices.push(...similarLevelNotices(reading.name, column));
    if (!this.choices.type) notices.push(...dateNumberNotices(reading.name, column));
    if (column.type === "datetime") return { ...read, reading: withCentury(reading, column.values) };
    if (column.type !== "number" || this.choices.type || !areWhole(column.values)) return read;
    return { ...read, column: { ...column, type: "integer" }, reading: { ...reading, type: "integer" } };
  }

  private parsed({ reader, guess }: ValueCollector, column: Column): ReadColumn {
    return { column, reading: guess.reading, reader, notices: [...guess.notices, ...reader.notices()] };
  }

  private inferred(cells: StoredColumn, conventions: Conventions): ReadColumn {
    const { choices } = this;
    const stored =
      choices.type === "integer" || choices.type === "number" ? { ...cells, spell: undefined } : cells;
    const isTyped = stored.type !== "text" && stored.values.some((value) => !Number.isNaN(value));
    // The first value's spelling says all that a reading must know of a stored type.
    const staysTyped = isTyped && !stored.spell && (choices.type ?? stored.type) === stored.type;
    const spelt = speltColumn(
      staysTyped ? takeRows(stored, Int32Array.of(stored.values.findIndex(Number.isFinite))) : stored,
    );
    const settled: ColumnChoices = { ...choices };
    if (isTyped) settled.decimal = ".";
    if (staysTyped) settled.type = stored.type;
    if (stored.isDeclared) settled.type ??= "text";
    const { reading, notices, strays } = inferReading(spelt.levels, settled, conventions, levelCounts(spelt));
    if (stored.isDeclared && !choices.type) notices.push(...declaredTextNotices(spelt, choices, conventions));
    const reader = new CellReader(reading);
    const column = typedColumn(staysTyped ? stored : spelt, reader);
    const told = reader
      .notices()
      .map((notice) =>
        strays && notice.code === "unreadable-cells" ? strayWordNotice(reading, spelt, strays) : notice,
      );
    return { column, reading, reader, notices: [...notices, ...told] };
  }
}
