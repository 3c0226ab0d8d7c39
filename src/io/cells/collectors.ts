/**
 * Collectors take one column out of batches of rows, and keep no cell's string but a text column's levels.
 * Each piece of a file has its own, whose parts the file's collectors join in order.
 * `share` is how much of the input has come, from which the length is forecast.
 */
import { missingCount, takeRows, type Column, type ColumnType } from "../../table/column.ts";
import { Dictionary, levelCounts, renameLevels, valuesByLevel } from "../../table/levels.ts";
import type { DecimalMark } from "../reading.ts";
import type { CellReader, Tally } from "./cell-reader.ts";
import type { Cells, Coded } from "./cells.ts";
import { GrowingArray } from "./growing-array.ts";
import { readerFor, type Guess } from "./guess.ts";
import { asWritten, Spellings } from "./spellings.ts";
import { speltColumn, type StoredColumn } from "./stored.ts";

interface ValuePart {
  values: Float64Array;
  tally: Tally;
  spellings: Spellings["byValue"];
}

export type Part = StoredColumn | ValuePart;

/** How to collect a column. Without a guess, as text. */
export interface Order {
  position: number;
  guess?: Guess;
  /** For delimited text only: the plain decimals with this mark are wanted as numbers, and only other cells as text. */
  mark?: DecimalMark;
}

export interface Collector {
  readonly order: Order;
  add(cells: Cells, share: number): void;
  /** The part comes from a collector of the same order. */
  join(part: Part, share: number): void;
  drain(): Part;
}

const NO_TEXT: StoredColumn = { type: "text", codes: new Int32Array(), levels: [] };
const rowCountOf = (column: Column) => (column.type === "text" ? column.codes : column.values).length;

/** Keeps cells as the file has them: as they are spelt, or in the one type that all its parts store. */
export class CellCollector implements Collector {
  private dictionary = new Dictionary();
  private readonly codes = new GrowingArray(Int32Array);
  private readonly values = new GrowingArray<Float64Array>(Float64Array);
  /** The parts' type, in a column with no rows. */
  private kind?: StoredColumn;

  constructor(readonly order: Order) {}

  get isText(): boolean {
    return (this.kind?.type ?? "text") === "text";
  }

  get textBytes(): number {
    return this.dictionary.textBytes;
  }

  add(cells: Cells, share: number): void {
    this.append(cells.coded(this.order.position), share);
  }

  join(part: StoredColumn, share: number): void {
    const kind: StoredColumn = (this.kind ??= takeRows(part, new Int32Array()));
    const isAlike = kind.type === part.type && kind.unit === part.unit;
    if (part.type !== "text" && isAlike) return this.values.append(part.values, share);
    if (kind.type !== "text") {
      if (missingCount(part) === rowCountOf(part))
        return void this.values.extend(rowCountOf(part), share).fill(NaN);
      this.join(speltColumn(this.drain()), share);
    } else if (!part.isDeclared && missingCount(part) < rowCountOf(part)) this.kind = NO_TEXT;
    this.append(speltColumn(part), share);
  }

  append({ codes, levels }: Coded, share: number): void {
    const recoded = new Int32Array(levels.length + 1).fill(-1);
    for (let code = 0; code < levels.length; code++) recoded[code + 1] = this.dictionary.codeOf(levels[code]);
    const joined = this.codes.extend(codes.length, share);
    for (let row = 0; row < codes.length; row++) joined[row] = recoded[codes[row] + 1];
  }

  drain(): StoredColumn {
    const { kind = NO_TEXT } = this;
    const { levels } = this.dictionary;
    [this.kind, this.dictionary] = [undefined, new Dictionary()];
    if (kind.type !== "text") return { ...kind, values: this.values.drain() };
    return { ...kind, codes: this.codes.drain(), levels };
  }
}

/** Parses cells as they come, on a guess, and gives up at the first that does not fit it. */
export class ValueCollector implements Collector {
  readonly reader: CellReader;
  private readonly values = new GrowingArray<Float64Array>(Float64Array);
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

  get order(): Order {
    return { position: this.position, guess: this.guess };
  }

  add(cells: Cells, share: number): void {
    if (this.failed) return;
    const { reader, position } = this;
    const values = this.values.extend(cells.rowCount, share);
    const { decimal } = reader.reading;
    let hasRest = true;
    if (!reader.keepsEveryNumber) values.fill(NaN);
    else if (decimal) hasRest = cells.decimals(position, values, decimal, this.guess);
    else hasRest = cells.dates(position, values);
    if (hasRest) {
      const rest = cells.coded(position, values);
      const counts = levelCounts(rest);
      const ofLevel = rest.levels.map((level, code) => reader.value(level, counts[code]));
      valuesByLevel(rest, ofLevel, values);
    }
    if (decimal) this.spellings.noteRows(values, (row) => cells.text(row, position));
  }

  join({ values, tally, spellings }: ValuePart, share: number): void {
    this.reader.count(tally);
    this.spellings.join(spellings);
    if (this.failed) this.values.drain();
    else this.values.append(values, share);
  }

  drain(): ValuePart {
    return { values: this.values.drain(), tally: this.reader.tally, spellings: this.spellings.byValue };
  }
}

/** A decimal that could have thousands instead, such as 1.234. */
const TORN = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

/** Keeps plain decimals as numbers, and any other cell as it is spelt. So is the first `TORN` one, for notices to quote. */
class DecimalCollector implements Collector {
  private readonly others: CellCollector;
  private readonly numbers = new GrowingArray<Float64Array>(Float64Array);
  private hasTorn = false;

  constructor(
    readonly order: Order,
    private readonly mark: DecimalMark,
  ) {
    this.others = new CellCollector(order);
  }

  add(cells: Cells, share: number): void {
    const { position } = this.order;
    const [numbers, mark] = [this.numbers.extend(cells.rowCount, share), this.mark.charCodeAt(0)];
    let hasRest = cells.decimals(position, numbers, this.mark);
    for (let row = 0; row < numbers.length && !this.hasTorn; row++) {
      const size = Math.abs(numbers[row]);
      if (
        cells.byte(row, position, cells.byteLength(row, position) - 4) !== mark ||
        !(size >= 1 && size < 1000)
      )
        continue;
      if (TORN.test(cells.text(row, position))) [numbers[row], this.hasTorn, hasRest] = [NaN, true, true];
    }
    this.others.append(
      hasRest
        ? cells.coded(position, numbers)
        : { codes: new Int32Array(numbers.length).fill(-1), levels: [] },
      share,
    );
  }

  join(part: StoredColumn, share: number): void {
    this.others.append(speltColumn(part), share);
    this.numbers.append(part.numbers!, share);
  }

  drain(): StoredColumn {
    return { ...this.others.drain(), numbers: this.numbers.drain() };
  }
}

export function collectorFor(order: Order): Collector {
  if (order.mark) return new DecimalCollector(order, order.mark);
  return order.guess ? new ValueCollector(order.position, order.guess) : new CellCollector(order);
}

const kindOf = (type: ColumnType) => (type === "integer" ? "number" : type);

/** Stored values of the reading's kind stay as they are. Of any others, each distinct spelling is read once. */
export function typedColumn(stored: StoredColumn, reader: CellReader): Column {
  const { type, spellings = ["false", "true"] } = reader.reading;
  const isZoned = type === "datetime" && stored.spell;
  if (stored.type !== "text" && type !== "text" && kindOf(stored.type) === kindOf(type) && !isZoned) {
    const values = reader.stored(stored.values);
    return type === "boolean" ? { type, values, spellings } : { type, values };
  }
  const spelt = speltColumn(stored);
  const counts = levelCounts(spelt);
  if (type === "text") {
    const names = spelt.levels.map((level, code) => reader.text(level, counts[code]));
    return renameLevels({ type, codes: spelt.codes, levels: spelt.levels }, names);
  }
  const ofLevel = spelt.levels.map((level, code) => reader.value(level, counts[code]));
  const values = valuesByLevel(spelt, ofLevel, stored.numbers);
  if (type === "boolean") return { type, values, spellings };
  if (stored.numbers) return { type, values };
  const seen = new Spellings();
  if (type !== "datetime") ofLevel.forEach((value, code) => seen.note(value, spelt.levels[code]));
  return { type, values, ...asWritten(seen.byValue) };
}
