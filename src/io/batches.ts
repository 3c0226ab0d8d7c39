/** Rows that come a batch at a time, and the text that they are read from. */
import type { Notice } from "../base/notice.ts";
import { datetimeText, type Column } from "../table/column.ts";
import { FileFault } from "./file-fault.ts";
import type { DecimalMark } from "./reading.ts";
import type { Source, SourceRequest } from "./source.ts";

export interface Batch {
  rowCount: number;
  /** One for each name. Text is as the file spelt it. */
  columns: Column[];
}

export interface Batches {
  format?: Source["format"];
  names: string[];
  /** Whether the names are only c1, c2 and so on. */
  isHeadless?: boolean;
  /** Of rows that came from text alone. Numbers are then spelt as that text spelt them. */
  delimiter?: string;
  /** `bytes` is the batch's share of the file, from which progress and size are forecast. */
  parts: { bytes: number; load(): Promise<Batch> }[];
  notices(): Notice[];
}

const CELLS_PER_CHUNK = 1 << 13;
/** As far from 1970 as a `Date` goes. */
const LAST_MOMENT = 8.64e15;

export function field(text: string): string {
  return /[",;|\t\r\n\ufeff]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Stored numbers are spelt with the mark that the user chose for those in text cells, so both read rightly. */
export function markFor({ decimal = "." }: SourceRequest["options"]): DecimalMark {
  return (typeof decimal === "string" ? [decimal] : Object.values(decimal)).includes(",") ? "," : ".";
}

export function numberField(value: number, mark: DecimalMark): string {
  // With all its digits, so large a number would be taken for an identifier.
  const text = Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
  return mark === "." ? text : field(text.replace(".", mark));
}

/** A blank line might be passed over, so a lone empty cell is quoted. */
export function line(fields: readonly string[], delimiter = ","): string {
  return `${fields.join(delimiter) || '""'}\n`;
}

function fieldWriter(column: Column, mark: DecimalMark): (row: number) => string {
  if (column.type === "text") {
    const [fields, codes] = [column.levels.map(field), column.codes];
    return (row) => (codes[row] < 0 ? "" : fields[codes[row]]);
  }
  const { values, type } = column;
  return (row) => {
    const value = values[row];
    if (Number.isNaN(value)) return "";
    return type === "datetime" && Math.abs(value) <= LAST_MOMENT
      ? datetimeText(value)
      : numberField(value, mark);
  };
}

function* linesOf({ rowCount, columns }: Batch, delimiter: string, mark: DecimalMark) {
  const writers = columns.map((column) => fieldWriter(column, mark));
  const step = Math.ceil(CELLS_PER_CHUNK / columns.length);
  for (let row = 0; row < rowCount;) {
    let text = "";
    for (const end = Math.min(row + step, rowCount); row < end; row++) {
      text += line(
        writers.map((write) => write(row)),
        delimiter,
      );
    }
    yield { text, rowsDone: row };
  }
}

/** Holds the first batch, which the reader looks at several times, and one other. */
export async function sourceOfBatches(batches: Batches, { options }: SourceRequest): Promise<Source> {
  const { names, parts, isHeadless, delimiter = "," } = batches;
  if (parts.length === 0) throw new FileFault("The file has columns but no rows.");
  const mark = markFor(options);
  const first = await parts[0].load();
  const total = parts.reduce((sum, { bytes }) => sum + bytes, 0);
  const [start = { text: "", rowsDone: 1 }] = linesOf(first, delimiter, mark);
  const size = Math.ceil((start.text.length / start.rowsDone) * first.rowCount * (total / parts[0].bytes));

  async function* chunks(onProgress?: (fraction: number) => void) {
    const encoder = new TextEncoder();
    if (!isHeadless) yield encoder.encode(line(names.map(field), delimiter));
    let done = 0;
    for (const part of parts) {
      const batch = part === parts[0] ? first : await part.load();
      for (const { text, rowsDone } of linesOf(batch, delimiter, mark)) {
        yield encoder.encode(text);
        onProgress?.((done + part.bytes * (rowsDone / batch.rowCount)) / total);
      }
      done += part.bytes;
    }
    onProgress?.(1);
  }
  const decimal = batches.delimiter ? options.decimal : mark;
  return {
    content: { size: Math.max(1, size), isOwnText: true, chunks },
    settled: { delimiter, decimal, encoding: "utf-8", quotes: undefined, titleLines: 0, header: !isHeadless },
    format: batches.format,
    keepEmptyRows: true,
    notices: batches.notices,
  };
}
