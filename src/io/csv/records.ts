import Papa from "papaparse";
import { InputError } from "../../base/errors.ts";

export interface Separators {
  delimiter: string;
  /** With "\n", a "\r" before it is dropped too, so that mixed line ends work. */
  newline: "\n" | "\r";
}

export interface RecordBatch {
  records: string[][];
  /** The line of the file, from 1, on which a record starts. */
  lineOf(index: number): number;
}

function occurrences(text: string, character: string, end = text.length): number {
  let found = 0;
  for (let at = text.indexOf(character); at >= 0 && at < end; at = text.indexOf(character, at + 1)) found++;
  return found;
}

/** PapaParse takes a quote as one only when it is a cell's first character, so `a, "b, c"` loses its space. */
function closeUpQuotes(text: string, { delimiter, newline }: Separators): string {
  if (!text.includes('"') || !text.includes(' "')) return text;
  const edge = `${delimiter.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}|${newline}`;
  const quoted = `"[^"]*(?:""[^"]*)*"?`;
  const padded = ` +("[^"\n]*(?:""[^"\n]*)*")(?= *\r?(?:${edge}))`;
  const cells = new RegExp(`(?<=^|${edge})(?:${quoted}|${padded})`, "g");
  return text.replace(cells, (cell, unpadded?: string) => unpadded ?? cell);
}

/** Splits whole lines. `rest` is a last record whose quote is still open. */
export function splitRecords(lines: string, separators: Separators) {
  const text = closeUpQuotes(lines, separators);
  const parser = new Papa.Parser({ delimiter: separators.delimiter, newline: separators.newline });
  const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(text, 0, true);
  if (text.includes("\r")) {
    for (const record of data) {
      const last = record[record.length - 1];
      if (last.charCodeAt(last.length - 1) === 13) record[record.length - 1] = last.slice(0, -1);
    }
  }
  const linesBefore = (end: number) => occurrences(text, separators.newline, end);
  return {
    records: data,
    rest: text.slice(meta.cursor),
    lineCount: text.includes('"') ? linesBefore(meta.cursor) : data.length,
    linesBeforeBadQuote: errors.length > 0 ? linesBefore(errors[0].index ?? 0) : undefined,
  };
}

function quoteError(line: number, fault: string): InputError {
  return new InputError(
    `Line ${line}: a cell opens with a quote (") ${fault}. ` +
      `To keep a quote in a cell, put the cell in quotes and double the one inside, as in "12"" pipe".`,
  );
}

export async function* recordBatches(
  pieces: AsyncIterable<string>,
  separators: Separators,
): AsyncGenerator<RecordBatch> {
  const { newline } = separators;
  let pending = "";
  let line = 1;

  const takeLines = (): RecordBatch => {
    const end = pending.lastIndexOf(newline) + 1;
    const { records, rest, lineCount, linesBeforeBadQuote } = splitRecords(pending.slice(0, end), separators);
    if (linesBeforeBadQuote !== undefined) {
      throw quoteError(line + linesBeforeBadQuote, "that is not closed at the cell's end");
    }
    const firstLine = line;
    pending = rest + pending.slice(end);
    line += lineCount;
    return {
      records,
      lineOf: (index) => firstLine + index + occurrences(records.slice(0, index).join(), newline),
    };
  };

  // An unfinished record is tried again only when the text has doubled, or a huge cell would take quadratic time.
  let enough = 0;
  for await (const piece of pieces) {
    pending += piece;
    if (pending.length < enough) continue;
    yield takeLines();
    enough = 2 * pending.length;
  }
  if (pending !== "" && !pending.endsWith(newline)) pending += newline;
  yield takeLines();
  if (pending !== "") throw quoteError(line, "that is never closed");
}
