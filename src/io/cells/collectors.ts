/**
 * Collectors take one column out of batches of rows, and keep no cell's string but a text column's levels.
 * Each piece of a file has its own, whose parts the file's collectors join in order.
 * `share` is how much of the input has come, from which the length is forecast.
 */
import type { Column, TextColumn } from "../../table/column.ts";
import { Dictionary, levelCounts, renameLevels, valuesByLevel } from "../../table/levels.ts";
import type { CellReader, Tally } from "./cell-reader.ts";
import { readDecimals } from "./decimals.ts";
import { GrowingArray } from "./growing-array.ts";
import { readerFor, type Guess } from "./guess.ts";
import { asWritten, Spellings } from "./spellings.ts";

interface ValuePart {
  values: Float64Array;
  tally: Tally;
  spellings: Spellings["byValue"];
}

export type Part = TextColumn | ValuePart;

/** How to collect a column. Without a guess, as text. */
export interface Order {
  position: number;
  guess?: Guess;
}

export interface Collector {
  /** Nothing once no more rows are wanted. */
  readonly order: Order | undefined;
  add(rows: readonly string[][], share: number): void;
  /** The part comes from a collector of the same order. */
  join(part: Part, share: number): void;
  drain(): Part;
}

/** Keeps cells as they are spelt. */
export class TextCollector implements Collector {
  private dictionary = new Dictionary();
  private readonly codes = new GrowingArray(Int32Array);

  constructor(readonly order: Order) {}

  get textBytes(): number {
    return this.dictionary.textBytes;
  }

  add(rows: readonly string[][], share: number): void {
    const { dictionary } = this;
    const { position } = this.order;
    const codes = this.codes.extend(rows.length, share);
    for (let row = 0; row < rows.length; row++) {
      const cell = rows[row][position];
      codes[row] = cell.length === 0 ? -1 : dictionary.codeOf(cell);
    }
  }

  join({ codes, levels }: TextColumn, share: number): void {
    const recoded = new Int32Array(levels.length + 1).fill(-1);
    for (let code = 0; code < levels.length; code++) recoded[code + 1] = this.dictionary.codeOf(levels[code]);
    const joined = this.codes.extend(codes.length, share);
    for (let row = 0; row < codes.length; row++) joined[row] = recoded[codes[row] + 1];
  }

  drain(): TextColumn {
    const { levels } = this.dictionary;
    this.dictionary = new Dictionary();
    return { type: "text", codes: this.codes.drain(), levels };
  }
}

/** Parses cells as they come, on a guess, and gives up at the first that does not fit it. */
export class ValueCollector implements Collector {
  readonly reader: CellReader;
  private readonly values = new GrowingArray(Float64Array);
  private readonly spellings = new Spellings();

  constructor(
    private readonly position: number,
    readonly guess: Guess,
  ) {
    this.reader = readerFor(guess);
  }

  get failed(): boolean {
    return this.reader.tally.unread > 0;
  }

  get order(): Order | undefined {
    return this.failed ? undefined : { position: this.position, guess: this.guess };
  }

  add(rows: readonly string[][], share: number): void {
    if (this.failed) return;
    const { reader, position } = this;
    const values = this.values.extend(rows.length, share);
    const { decimal } = reader.reading;
    const isQuick = decimal !== undefined && reader.keepsEveryNumber;
    if (!isQuick || readDecimals(rows, position, decimal, values, this.guess.unit) > 0) {
      for (let row = 0; row < rows.length; row++) {
        if (!isQuick || Number.isNaN(values[row])) values[row] = reader.value(rows[row][position], 1);
      }
    }
    if (decimal) this.spellings.noteRows(rows, position, values);
  }

  join({ values, tally, spellings }: ValuePart, share: number): void {
    this.reader.count(tally);
    this.spellings.join(spellings);
    if (this.failed) this.values.drain();
    else this.values.extend(values.length, share).set(values);
  }

  drain(): ValuePart {
    return { values: this.values.drain(), tally: this.reader.tally, spellings: this.spellings.byValue };
  }
}

export function collectorFor(order: Order): TextCollector | ValueCollector {
  return order.guess ? new ValueCollector(order.position, order.guess) : new TextCollector(order);
}

/** Reads each distinct spelling once. */
export function typedColumn(spelt: TextColumn, reader: CellReader): Column {
  const { type, spellings = ["false", "true"] } = reader.reading;
  const counts = levelCounts(spelt);
  if (type === "text") {
    const names = spelt.levels.map((level, code) => reader.text(level, counts[code]));
    return renameLevels(spelt, names);
  }
  const ofLevel = spelt.levels.map((level, code) => reader.value(level, counts[code]));
  const values = valuesByLevel(spelt, ofLevel);
  if (type === "boolean") return { type, values, spellings };
  const seen = new Spellings();
  if (type !== "datetime") ofLevel.forEach((value, code) => seen.note(value, spelt.levels[code]));
  return { type, values, ...asWritten(seen.byValue) };
}
