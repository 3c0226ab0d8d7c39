/** Collectors take one column out of batches of rows, and keep no cell's string but a text column's levels. */
import type { Column, TextColumn } from "../../table/column.ts";
import { Dictionary, levelCounts, renameLevels, valuesByLevel } from "../../table/levels.ts";
import type { CellReader } from "./cell-reader.ts";
import { readDecimals } from "./decimals.ts";

type Numbers = Float64Array | Int32Array;

const MOST_BLOCK_LENGTH = 1 << 16;

/** Grows by blocks, so that nothing is copied until the length is known. */
class Blocks<Block extends Numbers> {
  private blocks: Block[] = [];
  private block: Block;
  private used = 0;
  private length = 0;

  constructor(private readonly Make: new (length: number) => Block) {
    this.block = new Make(0);
  }

  /** Room for the next `size` values. */
  extend(size: number): Block {
    if (this.used + size > this.block.length) {
      this.blocks.push(this.block.subarray(0, this.used) as Block);
      this.block = new this.Make(Math.max(size, Math.min(this.length, MOST_BLOCK_LENGTH)));
      this.used = 0;
    }
    this.length += size;
    return this.block.subarray(this.used, (this.used += size)) as Block;
  }

  /** Hands everything over, and lets the blocks go. */
  drain(): Block {
    const whole = new this.Make(this.length);
    let offset = 0;
    for (const block of [...this.blocks, this.block.subarray(0, this.used)]) {
      whole.set(block, offset);
      offset += block.length;
    }
    [this.blocks, this.block, this.used, this.length] = [[], new this.Make(0), 0, 0];
    return whole;
  }
}

/** Keeps cells as they are spelt. */
export class TextCollector {
  private dictionary = new Dictionary();
  private readonly codes = new Blocks(Int32Array);

  add(rows: readonly string[][], position: number): void {
    const codes = this.codes.extend(rows.length);
    for (let row = 0; row < rows.length; row++) {
      const cell = rows[row][position];
      codes[row] = cell === "" ? -1 : this.dictionary.codeOf(cell);
    }
  }

  drain(): TextColumn {
    const { levels } = this.dictionary;
    this.dictionary = new Dictionary();
    return { type: "text", codes: this.codes.drain(), levels };
  }
}

/** Parses cells as they come, on a guess, and gives up at the first that does not fit it. */
export class ValueCollector {
  private readonly values = new Blocks(Float64Array);

  constructor(readonly reader: CellReader) {}

  get failed(): boolean {
    return this.reader.unread > 0;
  }

  add(rows: readonly string[][], position: number): void {
    if (this.failed) return;
    const { reader } = this;
    const values = this.values.extend(rows.length);
    const { decimal } = reader.reading;
    const isQuick = decimal !== undefined && reader.keepsEveryNumber;
    if (isQuick) readDecimals(rows, position, decimal, values);
    for (let row = 0; row < rows.length; row++) {
      if (!isQuick || Number.isNaN(values[row])) values[row] = reader.value(rows[row][position], 1);
    }
    if (this.failed) this.values.drain();
  }

  drain(): Float64Array {
    return this.values.drain();
  }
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
  return type === "boolean" ? { type, values, spellings } : { type, values };
}
