/** One of several text files or sheets as a single batch. Each may have its own encoding, delimiter and titles. */
import type { Notice } from "../../base/notice.ts";
import type { Batch, Batches } from "../batches.ts";
import { TextCollector } from "../cells/collectors.ts";
import { columnNames } from "../column-names.ts";
import { detectLayout } from "../csv/layout.ts";
import { scanRows } from "../csv/rows.ts";
import { withText } from "../csv/text.ts";
import type { Source, SourceRequest } from "../source.ts";

export async function batchesOfText(
  source: Source,
  { options, needed, signal }: SourceRequest,
): Promise<Batches> {
  const { content, settled } = source;
  const chosen = { ...options, ...settled };
  let notices: Notice[] = [];
  const first = await withText(content, chosen.encoding, async (text) => detectLayout(text.sample, chosen));
  const names = columnNames(first.header, first.width);

  const load = () =>
    withText(content, chosen.encoding, async (text): Promise<Batch> => {
      const layout = detectLayout(text.sample, chosen);
      const collectors = names.map((_, position) => new TextCollector({ position }));
      const scan = await scanRows(text, layout, collectors, { signal, keepEmptyRows: needed !== undefined });
      notices = scan.notices;
      return { rowCount: scan.rowCount, columns: collectors.map((collector) => collector.drain()) };
    });
  const isHeadless = !first.header;
  const guessed = isHeadless && options.header === undefined;
  const message = "The first line looks like data, so the columns are named c1, c2 and so on.";
  return {
    format: source.format,
    names,
    isHeadless,
    delimiter: settled ? undefined : /^[;|\t]$/.test(first.delimiter) ? first.delimiter : ",",
    // Spark writes a header alone for an empty partition.
    parts: first.rows.length > 0 ? [{ bytes: content.size, load }] : [],
    notices: () => [...source.notices(), ...notices, ...(guessed ? [{ code: "no-header", message }] : [])],
  };
}
