import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { pause } from "../../base/pause.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import type { ReadControl } from "../reading.ts";
import { isBlank, type Layout } from "./layout.ts";
import { recordBatches, type RecordBatch } from "./records.ts";
import { textPieces, type TextFile } from "./text.ts";

const LISTED_LINES = 5;

/** Counts rows of one kind, and keeps the first few lines. */
class Oddity {
  private total = 0;
  private readonly lines: number[] = [];

  constructor(
    private readonly code: string,
    private readonly describe: (total: number) => string,
  ) {}

  add(batch: RecordBatch, index: number): void {
    if (this.total++ < LISTED_LINES) this.lines.push(batch.lineOf(index));
  }

  notices(): Notice[] {
    if (this.total === 0) return [];
    const lines = `line${this.total > 1 ? "s" : ""} ${this.lines.join(", ")}`;
    const more = this.total > LISTED_LINES ? " and others" : "";
    return [{ code: this.code, message: `${this.describe(this.total)} (${lines}${more}).` }];
  }
}

function layoutNotices({ encoding }: TextFile, { skipped }: Layout): Notice[] {
  const notices: Notice[] = [];
  if (encoding !== "utf-8") notices.push({ code: "encoding", message: `Read as ${encoding} text.` });
  if (skipped.length > 0) {
    const titles = skipped.flat().filter((cell) => cell.trim() !== "");
    const shown = titles.length > 0 ? `: ${quoteList(titles, 3)}` : "";
    const message = `Left out ${count(skipped.length, "line")} above the table${shown}.`;
    notices.push({ code: "title-lines", message });
  }
  return notices;
}

function totalNotices(lastRow: readonly string[]): Notice[] {
  const label = lastRow.find((cell) => cell.trim() !== "")?.trim() ?? "";
  if (lastRow.length < 2 || !/^(grand )?(totals?|sum):?$/i.test(label)) return [];
  const message = `The last row starts with ${quote(label)}. It was kept; filter it out if it sums the others.`;
  return [{ code: "total-row", message }];
}

interface Scan extends ReadControl {
  /** Whether `,,` is a row. A blank line is one only in a table of one column. */
  keepEmptyRows?: boolean;
  /** Every row has at least the layout's width. */
  onRows(rows: string[][]): void;
}

/** One pass over the table's rows. */
export async function scanRows(text: TextFile, layout: Layout, scan: Scan) {
  const { width } = layout;
  const columns = count(width, "column");
  const blank = new Oddity("blank-rows", (total) => `Left out ${count(total, "empty row")}`);
  const short = new Oddity(
    "short-rows",
    (total) => `The table has ${columns}; the cells lacking from ${count(total, "short row")} are missing`,
  );
  const long = new Oddity(
    "long-rows",
    (total) => `The table has ${columns}; the extra cells of ${count(total, "long row")} were left out`,
  );
  let above = layout.skipped.length + (layout.header ? 1 : 0);
  let rowCount = 0;
  let lastRow: string[] = [];

  for await (const batch of recordBatches(textPieces(text, scan.onProgress), layout)) {
    const { records } = batch;
    const rows: string[][] = [];
    for (let index = Math.min(above, records.length); index < records.length; index++) {
      const record = records[index];
      const mayBeBlank = width > 1 && !(record[0].charCodeAt(0) > 32);
      if (mayBeBlank && isBlank(record) && (record.length === 1 || !scan.keepEmptyRows)) {
        blank.add(batch, index);
        continue;
      }
      if (record.length < width) short.add(batch, index);
      else if (record.length > width && !isBlank(record.slice(width))) long.add(batch, index);
      while (record.length < width) record.push("");
      rows.push(record);
    }
    above = Math.max(0, above - records.length);
    rowCount += rows.length;
    lastRow = rows.at(-1) ?? lastRow;
    scan.onRows(rows);
    await pause(scan.signal);
  }
  if (rowCount === 0) throw new InputError("The file has a header but no rows.");
  const oddities = [blank, short, long].flatMap((oddity) => oddity.notices());
  return { rowCount, notices: [...layoutNotices(text, layout), ...oddities, ...totalNotices(lastRow)] };
}
