/** Collects a table's rows of data: those that are asked for, without any that sum others. */
import { indicesWhere } from "../base/arrays.ts";
import { likelyContentSize } from "./bytes.ts";
import type { Conventions } from "./cells/conventions.ts";
import type { ColumnChoices } from "./cells/infer.ts";
import { ColumnDraft } from "./column-draft.ts";
import type { Layout } from "./csv/layout.ts";
import { scannerFor } from "./csv/sampled-rows.ts";
import type { TextFile } from "./csv/text.ts";
import type { ReadOptions } from "./read-options.ts";
import type { ReadControl } from "./reading.ts";
import type { Sample } from "./row-sample.ts";
import { findSumRows, sumRowNotices, type SumRows } from "./sum-rows.ts";

/** A file to be sampled is searched whole for sums up to this size. Of a larger one, only the sample is. */
const MOST_SEARCHED_BYTES = 2 ** 23;

interface Job {
  text: TextFile;
  layout: Layout;
  choices: ColumnChoices[];
  conventions: Conventions;
  control: ReadControl;
}

async function collect({ text, layout, choices, conventions, control }: Job, sample?: Sample) {
  const drafts = choices.map((chosen, position) => {
    const firstCells = layout.rows.map((row) => row[position] ?? "");
    return new ColumnDraft(position, firstCells, chosen, conventions);
  });
  const scanRows = scannerFor(sample);
  const fill = (some: ColumnDraft[]) =>
    scanRows(
      text,
      layout,
      some.map(({ collector }) => collector),
      control,
    );
  const scanned = await fill(drafts);
  const wrong = drafts.filter((draft) => draft.restartIfWrong());
  if (wrong.length > 0) await fill(wrong);
  return { ...scanned, drafts };
}

type Collected = Awaited<ReturnType<typeof collect>>;

function sumRowsIn({ drafts, rowCount, rowsSeen, keep }: Collected, { decimal }: Conventions): SumRows {
  const cells = drafts.map((draft) => draft.cells);
  const { sums, notes } = findSumRows(cells, rowCount, keep ? rowsSeen : rowCount, decimal);
  if (!keep || sums.length === 0) return { sums, notes };
  const places = indicesWhere(rowsSeen, keep);
  return { sums: sums.map((row) => places[row]), notes: notes.map((row) => places[row]) };
}

export async function draftColumns(job: Job, { sample, skipRows }: ReadOptions): Promise<Collected> {
  if (skipRows?.last !== undefined) return collect(job, sample);
  const searchesMore = sample && (await likelyContentSize(job.text.file)) <= MOST_SEARCHED_BYTES;
  const quiet = { ...job, control: { ...job.control, onProgress: undefined, budget: undefined } };
  let searched: Collected | undefined = await (searchesMore ? collect(quiet) : collect(job, sample));
  const found = sumRowsIn(searched, job.conventions);
  if (found.sums.length === 0) return searchesMore ? collect(job, sample) : searched;

  // Read again, the table is just what a file without those rows gives. The first reading is freed before.
  searched = undefined;
  const leftOut = new Set([...found.sums, ...found.notes]);
  const rows = job.layout.rows.filter((_, row) => !leftOut.has(row));
  const collected = await collect({ ...job, layout: { ...job.layout, leftOut, rows } }, sample);
  return { ...collected, notices: [...sumRowNotices(found), ...collected.notices] };
}
