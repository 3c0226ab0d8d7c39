/** Parquet, a row group at a time, and within it a column at a time. */
import { parquetMetadataAsync, parquetSchema } from "hyparquet";
import type { AsyncBuffer, RowGroup } from "hyparquet";
import { total } from "../../base/arrays.ts";
import { isInputError, messageOf } from "../../base/errors.ts";
import { pause } from "../../base/pause.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import { memoryBudget } from "../../platform/memory.ts";
import { spellingsIn } from "../arrow/meanings.ts";
import { lossNotices, type Batch, type Batches } from "../batches.ts";
import type { StoredColumn } from "../cells/stored.ts";
import { FileFault } from "../file-fault.ts";
import { converterFor } from "./columns.ts";
import { readChunk } from "./pages.ts";

async function blamingFile<Result>(where: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (isInputError(error)) throw error;
    const cause = messageOf(error);
    const fault = /unsupported(?!.*undefined)/.test(cause)
      ? "uses a feature that Tabfit lacks"
      : "is damaged or cut short";
    const sign = cause.includes("checksum") ? "has the wrong checksum" : "cannot be read";
    throw new FileFault(`The Parquet file ${fault}: ${where} ${sign}.`);
  }
}

function numbersAt(stored: Float64Array, places: Int32Array): Float64Array {
  let same = 0;
  while (same < places.length && places[same] === same) same++;
  if (same === places.length) return stored.subarray(0, same);
  const values = new Float64Array(places.length);
  for (let row = 0; row < places.length; row++) values[row] = places[row] < 0 ? NaN : stored[places[row]];
  return values;
}

function codesAt(stored: Int32Array, places: Int32Array): Int32Array {
  const codes = new Int32Array(places.length);
  for (let row = 0; row < places.length; row++) codes[row] = places[row] < 0 ? -1 : stored[places[row]];
  return codes;
}

/** While a column is decoded, each of its values may be an object on the heap. */
const HEAP_PER_VALUE = 40;

function requireRoom(groups: readonly RowGroup[], width: number): void {
  const { bytes, textBytes, holder } = memoryBudget();
  const rows = groups.reduce((most, group) => Math.max(most, Number(group.num_rows)), 0);
  if (8 * rows * width <= bytes && rows * HEAP_PER_VALUE <= textBytes) return;
  throw new FileFault(
    `The Parquet file has ${count(rows, "row")} in one row group, more than ${holder} can hold. Write it again with smaller row groups.`,
  );
}

/** Returns how many times it changed. */
function cutToMilliseconds(column: StoredColumn): number {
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
  const { metadata, schema, spellings } = await blamingFile("the index at its end", async () => {
    const metadata = await parquetMetadataAsync(file, { initialFetchSize: 2 ** 16 });
    const arrow = metadata.key_value_metadata?.find(({ key }) => key === "ARROW:schema")?.value;
    return { metadata, schema: parquetSchema(metadata), spellings: spellingsIn(arrow) };
  });
  const all = schema.children.map(({ element }) => ({ element, convert: converterFor(element) }));
  const fields = all.flatMap(({ element, convert }) => (convert ? { element, convert } : []));
  const names = fields.map(({ element }) => element.name);
  const nested = all.flatMap(({ element, convert }) => (convert ? [] : element.name));
  if (fields.length === 0) {
    throw new FileFault(
      `The Parquet file has only nested columns (${quoteList(nested)}). Flatten them first.`,
    );
  }
  const groups = metadata.row_groups.filter((group) => group.num_rows > 0n);
  const rowCount = groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  requireRoom(groups, fields.length);
  /** By group, as one may be loaded twice. */
  const cutTimes = new Map<RowGroup, number>();

  async function load(group: RowGroup): Promise<Batch> {
    const chunks = new Map(group.columns.map(({ meta_data: chunk }) => [chunk?.path_in_schema[0], chunk]));
    const columns: StoredColumn[] = [];
    const places = new Int32Array(Number(group.num_rows));
    for (const { element, convert } of fields) {
      await blamingFile(`the column ${quote(element.name)}`, async () => {
        const chunk = chunks.get(element.name)!;
        const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
        const bytes = await file.slice(start, start + Number(chunk.total_compressed_size));
        const pages = readChunk(bytes, chunk, element, places);
        const spell = spellings.get(element.name);
        const stored = { ...convert(pages, spell), spell };
        columns.push(
          stored.type === "text"
            ? { ...stored, codes: codesAt(stored.codes, places) }
            : { ...stored, values: numbersAt(stored.values, places) },
        );
      });
      await pause(signal);
    }
    cutTimes.set(
      group,
      columns.reduce((sum, column) => sum + cutToMilliseconds(column), 0),
    );
    return { rowCount: Number(group.num_rows), columns };
  }

  const notices = () => lossNotices(nested, total([...cutTimes.values()]));
  const parts = groups.map((group) => ({
    bytes: (blob.size * Number(group.num_rows)) / rowCount,
    load: () => load(group),
  }));
  return { format: "parquet", names, parts, notices };
}
