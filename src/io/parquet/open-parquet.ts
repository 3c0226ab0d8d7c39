/** Parquet, a row group at a time, and within it a column at a time. */
import { parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet";
import type { AsyncBuffer, FileMetaData, RowGroup } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { isInputError, messageOf } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { pause } from "../../base/pause.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import { memoryBudget } from "../../platform/memory.ts";
import type { Column } from "../../table/column.ts";
import type { Batch, Batches } from "../batches.ts";
import { FileFault } from "../file-fault.ts";
import { PARSERS, planColumn, type ColumnPlan, type Pages } from "./columns.ts";

async function blamingFile<Result>(where: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (isInputError(error)) throw error;
    const cause = messageOf(error);
    const fault = /unsupported(?!.*undefined)/.test(cause)
      ? "uses a feature that Tabfit lacks"
      : "is damaged or cut short";
    throw new FileFault(`The Parquet file ${fault}: ${where} cannot be read (${cause}).`);
  }
}

async function readColumn(file: AsyncBuffer, whole: FileMetaData, group: RowGroup, plan: ColumnPlan) {
  const { element, isRaw } = plan;
  const columns = group.columns.filter(({ meta_data }) => meta_data?.path_in_schema[0] === element.name);
  // Shown a file of just this column and group, the library fetches and plans nothing else.
  const metadata = {
    ...whole,
    schema: [{ ...whole.schema[0], num_children: 1 }, element],
    num_rows: group.num_rows,
    row_groups: [{ ...group, columns }],
  };
  const pages: Pages = [];
  const onPage = ({ columnData }: { columnData: Pages[number] }) => void pages.push(columnData);
  await parquetRead({ file, metadata, compressors, parsers: PARSERS, utf8: !isRaw, onPage });
  const [found, rowCount] = [pages.reduce((sum, page) => sum + page.length, 0), Number(group.num_rows)];
  if (found !== rowCount) throw new Error(`it has ${count(found, "value")} for ${count(rowCount, "row")}`);
  return plan.build(pages, rowCount);
}

/** While a column is decoded, each of its values may be an object on the heap. */
const HEAP_PER_VALUE = 40;

function requireRoom(groups: readonly RowGroup[], width: number): void {
  const { bytes, textBytes, holder } = memoryBudget();
  const rows = groups.reduce((most, group) => Math.max(most, Number(group.num_rows)), 0);
  // The first group is kept beside the one being read.
  if (2 * 8 * rows * width <= bytes && rows * HEAP_PER_VALUE <= textBytes) return;
  throw new FileFault(
    `The Parquet file has ${count(rows, "row")} in one row group, more than ${holder} can hold. Write it again with smaller row groups.`,
  );
}

/** Returns how many times it changed. */
function cutToMilliseconds(column: Column): number {
  if (column.type !== "datetime") return 0;
  const { values } = column;
  let cut = 0;
  for (let row = 0; row < values.length; row++) {
    if (values[row] > Math.floor(values[row])) cut++;
    values[row] = Math.floor(values[row]);
  }
  return cut;
}

export async function openParquet(blob: Blob, signal?: AbortSignal): Promise<Batches> {
  const file: AsyncBuffer = {
    byteLength: blob.size,
    slice: (start, end) => blob.slice(start, end).arrayBuffer(),
  };
  const { metadata, fields } = await blamingFile("the index at its end", async () => {
    const metadata = await parquetMetadataAsync(file, { initialFetchSize: 2 ** 16 });
    return { metadata, fields: parquetSchema(metadata).children.map(({ element }) => element) };
  });
  const plans = fields.flatMap((element) => planColumn(element) ?? []);
  const names = plans.map(({ element }) => element.name);
  const nested = fields.filter((element) => !planColumn(element)).map(({ name }) => name);
  if (plans.length === 0) {
    throw new FileFault(
      `The Parquet file has only nested columns (${quoteList(nested)}). Flatten them first.`,
    );
  }
  const groups = metadata.row_groups.filter((group) => group.num_rows > 0n);
  const rowCount = groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  requireRoom(groups, plans.length);
  /** By group, as one may be loaded twice. */
  const cutTimes = new Map<RowGroup, number>();

  async function load(group: RowGroup): Promise<Batch> {
    const columns: Column[] = [];
    for (const plan of plans) {
      const where = `the column ${quote(plan.element.name)}`;
      columns.push(await blamingFile(where, () => readColumn(file, metadata, group, plan)));
      await pause(signal);
    }
    cutTimes.set(
      group,
      columns.reduce((sum, column) => sum + cutToMilliseconds(column), 0),
    );
    return { rowCount: Number(group.num_rows), columns };
  }

  function notices(): Notice[] {
    const found: Notice[] = [];
    if (nested.length > 0) {
      const message = `Left out ${count(nested.length, "nested column")}, whose cells are not single values: ${quoteList(nested)}.`;
      found.push({ code: "nested-columns", message });
    }
    const cut = [...cutTimes.values()].reduce((sum, times) => sum + times, 0);
    if (cut > 0)
      found.push({ code: "times-cut", message: `Cut ${count(cut, "time")} to whole milliseconds.` });
    return found;
  }

  const parts = groups.map((group) => ({
    bytes: (blob.size * Number(group.num_rows)) / rowCount,
    load: () => load(group),
  }));
  return { format: "parquet", names, parts, notices };
}
