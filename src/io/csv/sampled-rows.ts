import type { Collector } from "../cells/collectors.ts";
import type { ReadControl } from "../reading.ts";
import { rowKeeper, sampleNotice, type KeepRow, type Sample } from "../row-sample.ts";
import type { Layout } from "./layout.ts";
import { scanRows } from "./rows.ts";
import type { TextFile } from "./text.ts";

/** The part of the progress for counting the rows, which types no cell. */
const COUNTING_SHARE = 0.4;

type Scanner = (
  ...scan: Parameters<typeof scanRows>
) => Promise<Awaited<ReturnType<typeof scanRows>> & { keep?: KeepRow }>;

/** `scanRows`, or with a sample one that collects only the rows that `keep` says, the same ones each time. */
export function scannerFor(sample: Sample | undefined): Scanner {
  if (!sample) return scanRows;
  let keep: KeepRow | undefined;
  return async (text: TextFile, layout: Layout, collectors: readonly Collector[], control: ReadControl) => {
    const counting = sample.rows === undefined ? 0 : COUNTING_SHARE;
    const between = (from: number, to: number) => ({
      ...control,
      onProgress: (fraction: number) => control.onProgress?.(to - (1 - fraction) * (to - from)),
    });
    const countRows = async () => (await scanRows(text, layout, [], between(0, counting))).rowCount;
    keep ??= await rowKeeper(sample, countRows, control.signal);
    const scanned = await scanRows(text, layout, collectors, { ...between(counting, 1), keep });
    scanned.notices.unshift(
      sampleNotice(sample, scanned.rowCount, scanned.rowsSeen - (layout.leftOut?.size ?? 0)),
    );
    return { ...scanned, keep };
  };
}
