/** One pass over a source's rows, into collectors. */
import { InputError } from "../base/errors.ts";
import { requireWithinLimits } from "../base/limits.ts";
import { pause } from "../base/pause.ts";
import type { Collector } from "./cells/collectors.ts";
import type { ReadControl } from "./reading.ts";
import type { KeepRow } from "./row-sample.ts";
import type { Source } from "./source.ts";
import { memoryWatch, type ScanState } from "./watch.ts";

interface Scan extends ReadControl {
  keep?: KeepRow;
  mayBeEmpty?: boolean;
  /** For a caller that drains the collectors as it goes. The scan waits for it, and keeps no watch on memory. */
  afterPiece?(state: ScanState): Promise<void>;
}

/** Gives the number of rows that were kept, and of all. */
export async function scanRows(source: Source, collectors: readonly Collector[], scan: Scan) {
  const { signal, pool, pieceBytes, keep, afterPiece } = scan;
  requireWithinLimits({ columns: source.names.length });
  const watch = afterPiece ?? memoryWatch(collectors, scan.budget);
  let [rowCount, rowsSeen] = [0, 0];
  const keeps = keep && (() => keep(rowsSeen++));
  const orders = collectors.map(({ order }) => order);
  for await (const piece of source.pieces({ orders, keeps, signal, pool, pieceBytes })) {
    const { bytesRead, size } = piece;
    rowCount += piece.rowCount;
    if (!keep) rowsSeen = rowCount;
    requireWithinLimits({ rows: rowsSeen });
    const share = bytesRead < size ? bytesRead / size : 1;
    collectors.forEach((collector, at) => collector.join(piece.parts[at], afterPiece ? 0.5 : share));
    await watch({ rowCount, bytesRead, size });
    scan.onProgress?.(share);
    await pause(signal);
  }
  if (rowsSeen === 0 && !scan.mayBeEmpty) throw new InputError("The file has a header but no rows.");
  scan.onProgress?.(1);
  return { rowCount, rowsSeen };
}
