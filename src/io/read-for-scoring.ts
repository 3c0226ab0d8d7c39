/** Opens a file in which a model's columns are sought, and gives its cells as they are stored. */
import { isInputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { collectorFor } from "./cells/collectors.ts";
import type { StoredColumn } from "./cells/stored.ts";
import { openSource } from "./open-source.ts";
import { withoutOptionAdvice, withoutOptions } from "./option-hint.ts";
import type { Columns, Rows } from "./polls.ts";
import { onlyForwards, type DecimalMark, type Dialect, type ReadControl } from "./reading.ts";
import { scanRows } from "./scan.ts";
import type { Contents, SourceRequest } from "./source.ts";
import { isDetected } from "./text.ts";

export interface FileControl extends ReadControl {
  /** Left open, the model's columns choose. */
  chosen?: SourceRequest["options"];
  /** A file with only a header gives one batch of no rows. */
  mayBeEmpty?: boolean;
  /** Hears which sheets or files there are, before any row is read. */
  onContents?(contents: Contents[]): void;
}

export interface BatchReader {
  /** A batch ends with the piece of the file that reaches it. */
  mostRows: number;
  /** By heading: the columns to be given with their plain decimals as `numbers`. Only a file with a `start` has them. */
  marks: ReadonlyMap<string, DecimalMark>;
  /** Whether the text of such a column is wanted too. If it is not, `spelt` has only some of its cells. */
  isSpelt(heading: string): boolean;
  take(columns: Columns, spelt: Columns, rowCount: number, firstRow: number): Promise<void>;
  notices(): Notice[];
}

/** Ends a batch of long cells sooner. */
const MOST_BATCH_BYTES = 2 ** 25;
/** A smaller file costs little to read again. */
const LARGE_BYTES = 2 ** 23;

/** Hands the rows over in order, in bounded memory, and then gives the notices of them all. */
export async function readInBatches(
  file: Blob,
  scoring: { needed: readonly string[]; trained: Dialect },
  { chosen, onContents, mayBeEmpty, ...control }: FileControl,
  readerOf: (rows: Rows) => Promise<BatchReader>,
): Promise<Notice[]> {
  const { encoding, header, quotes } = scoring.trained;
  // An encoding that files do not show by themselves was chosen for the training file, and holds again.
  const held = { encoding: isDetected(encoding) ? undefined : encoding, header: header || undefined, quotes };
  const open = () => openSource(file, { options: { ...chosen, ...held }, scoring, signal: control.signal });
  try {
    const source = await open();
    const { names } = source;
    onContents?.(source.contents ?? []);
    const asText = names.map((_, position) => ({ position }));
    const byName = (parts: StoredColumn[]) => new Map(names.map((name, at) => [name, parts[at]]));
    let whole: Columns | undefined;
    async function* again(): AsyncGenerator<Columns> {
      if (whole) return yield* [whole];
      const request = { ...control, pool: undefined, orders: asText };
      for await (const { parts } of (await open()).pieces(request)) yield byName(parts as StoredColumn[]);
    }
    const start = source.size > LARGE_BYTES ? source.firstRows.flat() : [];
    const reader = await readerOf({ names, delimiter: source.dialect().delimiter, start, again });
    const isOneText = start.length > 0 && !source.format && !source.files;
    const orders = asText.map(({ position }) => ({
      position,
      mark: isOneText ? reader.marks.get(names[position]) : undefined,
    }));
    const twice = asText.filter(({ position }) => orders[position].mark && reader.isSpelt(names[position]));
    const collectors = [...orders, ...twice].map(collectorFor);

    let given = { rowCount: 0, bytesRead: 0 };
    const give = (rowCount: number, isLast: boolean) => {
      const parts = collectors.map((collector) => collector.drain() as StoredColumn);
      const columns = byName(parts);
      twice.forEach(({ position }, at) => (parts[position] = parts[names.length + at]));
      if (isLast && given.rowCount === 0 && !orders.some(({ mark }) => mark)) whole = columns;
      return reader.take(columns, byName(parts), rowCount - given.rowCount, given.rowCount);
    };
    const giveIfFull = async (now: typeof given) => {
      const [rows, bytes] = [now.rowCount - given.rowCount, now.bytesRead - given.bytesRead];
      if (rows === 0 || (rows < reader.mostRows && bytes < MOST_BATCH_BYTES)) return;
      await give(now.rowCount, false);
      given = now;
    };
    const afterPiece = reader.mostRows < Infinity ? giveIfFull : undefined;
    const { rowCount } = await scanRows(source, collectors, {
      ...onlyForwards(control),
      afterPiece,
      mayBeEmpty,
    });
    if (rowCount > given.rowCount || rowCount === 0) await give(rowCount, true);
    const own = source.notices().map((told) => ({ ...told, message: withoutOptionAdvice(told.message) }));
    return [...own, ...reader.notices()];
  } catch (error) {
    throw isInputError(error) ? withoutOptions(error) : error;
  }
}
