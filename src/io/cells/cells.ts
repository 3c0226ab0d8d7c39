/** A batch of rows as UTF-8 in this thread's WebAssembly memory. Only the cells that need it ever become strings. */
import { createMemory, FIRST_FREE_BYTE, instantiate, reserve } from "../../platform/wasm.ts";
import type { DecimalMark } from "../reading.ts";
import { decoderFor } from "../text.ts";
import binary from "./assembly/index.ts?wasm";

type KernelName = "split" | "copyBeyondAscii" | "readDecimals" | "readDates" | "codeCells";
type Kernels = Record<KernelName, (...parameters: number[]) => number> & { breaks: WebAssembly.Global };

/** The kernels read and write whole vectors, so a little past an end. */
const PADDING = 64;
const TEXT = FIRST_FREE_BYTE;
const after = (address: number, bytes: number) => Math.ceil((address + bytes) / PADDING + 1) * PADDING;

const [encoder, decode] = [new TextEncoder(), decoderFor("utf-8")];

/** Of a UTF-8 byte: one that goes on with a character has none, and the first of four has two. */
const unitsOf = (byte: number) => (byte < 0x80 ? 1 : byte < 0xc0 ? 0 : byte < 0xf0 ? 1 : 2);

/** Of the character that starts with this byte. */
const lengthOf = (byte: number) => (byte < 0x80 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4);

let engine: { memory: WebAssembly.Memory; kernels: Kernels } | undefined;

function engineWith(bytes: number) {
  if (!engine) {
    const memory = createMemory(FIRST_FREE_BYTE);
    engine = { memory, kernels: instantiate<Kernels>(binary, memory) };
  }
  reserve(engine.memory, bytes);
  return engine;
}

/** One column's distinct cells. The codes last until the batch is next asked for some. */
export interface Coded {
  codes: Int32Array;
  levels: readonly string[];
}

/** A batch lasts until the next one is made. */
export class Cells {
  rowCount = 0;
  private readonly kernels: Kernels;
  private readonly bytes: Uint8Array;
  private readonly words: Int32Array;
  private readonly floats: Float64Array;
  private readonly at: Record<"spans" | "rowEnds" | "values" | "codes" | "slots" | "levels" | "copy", number>;
  /** Whether `""` stands for a quote. */
  private isEscaped = false;

  private constructor(
    size: number,
    private readonly width: number,
    mostRows: number,
  ) {
    const spans = after(TEXT, size);
    const rowEnds = after(spans, 8 * width * mostRows);
    const values = after(rowEnds, 4 * mostRows);
    const codes = after(values, 8 * mostRows);
    const slots = after(codes, 4 * mostRows);
    const levels = after(slots, 16 * mostRows);
    this.at = { spans, rowEnds, values, codes, slots, levels, copy: after(levels, 8 * mostRows) };
    const { memory, kernels } = engineWith(after(this.at.copy, size));
    this.kernels = kernels;
    this.bytes = new Uint8Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    this.floats = new Float64Array(memory.buffer);
  }

  /** Each row has at least `width` cells. */
  static of(rows: readonly (readonly string[])[], width: number): Cells {
    const text = rows.map((row) => (row.length > width ? row.slice(0, width) : row).join("")).join("");
    const encoded = encoder.encode(text);
    const cells = new Cells(encoded.length, width, rows.length);
    const { bytes, words } = cells;
    bytes.set(encoded, TEXT);
    const isAscii = encoded.length === text.length;
    let [span, end] = [cells.at.spans >> 2, TEXT];
    for (const row of rows) {
      for (let position = 0; position < width; position++) {
        words[span++] = end;
        if (isAscii) end += row[position].length;
        else
          for (let units = row[position].length; units > 0; end += lengthOf(bytes[end]))
            units -= unitsOf(bytes[end]);
        words[span++] = end;
      }
    }
    cells.rowCount = rows.length;
    return cells;
  }

  /** The rows from the start of `text` that have just `width` cells, and no quotes but standard ones. Separators are ASCII. */
  static split(text: Uint8Array, width: number, delimiter: string, newline: string, hasQuotes: boolean) {
    const cells = new Cells(text.length, width, Math.floor(text.length / width) + 1);
    const { bytes, words, kernels, at } = cells;
    bytes.set(text, TEXT);
    const marks = [delimiter, newline, hasQuotes ? '"' : delimiter].map((mark) => mark.charCodeAt(0));
    const splitTo = (end: number) => kernels.split(TEXT, end, ...marks, width, at.spans, at.rowEnds);
    const endOf = (rows: number) => (rows > 0 ? words[(at.rowEnds >> 2) + rows - 1] : TEXT);
    cells.rowCount = splitTo(TEXT + text.length);
    // It throws if the rows are not UTF-8.
    decode(bytes.subarray(at.copy, at.copy + kernels.copyBeyondAscii(TEXT, endOf(cells.rowCount), at.copy)));
    cells.isEscaped = hasQuotes;
    return {
      cells,
      /** Leaves out the rows from this one on, and tells what the others take of the text. */
      endBefore(row: number) {
        if (row < cells.rowCount) cells.rowCount = splitTo(endOf(row));
        return { size: endOf(row) - TEXT, lines: row + kernels.breaks.value };
      },
    };
  }

  /** `keeps` is asked once for each row, in order. */
  filter(keeps: () => boolean): void {
    const [first, step] = [this.at.spans >> 2, 2 * this.width];
    let kept = 0;
    for (let from = first; from < first + this.rowCount * step; from += step)
      if (keeps()) this.words.copyWithin(first + kept++ * step, from, from + step);
    this.rowCount = kept;
  }

  private spanOf(row: number, position: number): number {
    return (this.at.spans >> 2) + 2 * (row * this.width + position);
  }

  byteLength(row: number, position: number): number {
    const span = this.spanOf(row, position);
    return this.words[span + 1] - this.words[span];
  }

  /** Past the cell's end it is whatever follows. */
  byte(row: number, position: number, place: number): number {
    return this.bytes[this.words[this.spanOf(row, position)] + place];
  }

  text(row: number, position: number): string {
    const span = this.spanOf(row, position);
    return this.unescaped(decode(this.bytes.subarray(this.words[span], this.words[span + 1])));
  }

  row(row: number): string[] {
    const spans = this.words.subarray(this.spanOf(row, 0), this.spanOf(row + 1, 0));
    const line = this.bytes.subarray(spans[0], spans[spans.length - 1]);
    const text = decode(line);
    return Array.from({ length: this.width }, (_, position) =>
      text.length === line.length
        ? this.unescaped(text.slice(spans[2 * position] - spans[0], spans[2 * position + 1] - spans[0]))
        : this.text(row, position),
    );
  }

  private unescaped(cell: string): string {
    return this.isEscaped && cell.includes('"') ? cell.replaceAll('""', '"') : cell;
  }

  private get values(): Float64Array {
    return this.floats.subarray(this.at.values >> 3, (this.at.values >> 3) + this.rowCount);
  }

  private column(position: number) {
    return [this.at.spans + 8 * position, 8 * this.width, this.rowCount] as const;
  }

  /** Writes the ordinary decimals, and NaN elsewhere. True where cells are left for a closer look: see `assembly/decimals.ts`. */
  decimals(position: number, values: Float64Array, mark: DecimalMark, { unit = "", parts = false } = {}) {
    const sign = unit.length === 1 ? encoder.encode(unit).reduceRight((all, byte) => (all << 8) | byte) : 0;
    const style = [mark.charCodeAt(0), sign, Number(parts)];
    const left = this.kernels.readDecimals(...this.column(position), this.at.values, ...style);
    values.set(this.values);
    return left > 0;
  }

  /** The same for ISO dates. */
  dates(position: number, values: Float64Array) {
    const left = this.kernels.readDates(...this.column(position), this.at.values);
    values.set(this.values);
    return left > 0;
  }

  /** An empty cell has the code −1, and so has any that has a number in `read`. */
  coded(position: number, read?: Float64Array): Coded {
    if (read) this.values.set(read);
    const values = read ? this.at.values : 0;
    const { bytes, words, at } = this;
    const count = this.kernels.codeCells(
      ...this.column(position),
      values,
      at.codes,
      at.slots,
      at.levels,
      at.copy,
    );
    const spans = words.subarray(at.levels >> 2, (at.levels >> 2) + 2 * count);
    const size = count > 0 ? spans[2 * count - 1] - at.copy : 0;
    const text = decode(bytes.subarray(at.copy, at.copy + size));
    const levels: string[] = [];
    for (let span = 0, start = 0; span < spans.length; span += 2) {
      let end = start;
      if (text.length === size) end += spans[span + 1] - spans[span];
      else for (let place = spans[span]; place < spans[span + 1]; place++) end += unitsOf(bytes[place]);
      levels.push(this.unescaped(text.slice(start, end)));
      start = end;
    }
    return { codes: words.subarray(at.codes >> 2, (at.codes >> 2) + this.rowCount), levels };
  }
}
