/** The bins of the latest job stay on the device, because the cells of a search come one after another on them. */
import { pause } from "../../../base/pause.ts";
import type { BinnedRows } from "../../../features/binned-rows.ts";
import type { Gpu } from "../gpu.ts";
import { createBuffer, type Session, upload } from "../session.ts";

interface Resident {
  rows: WeakRef<BinnedRows>;
  shardRows: number;
  shards: GPUBuffer[];
}

const residents = new WeakMap<Gpu, Resident>();

export function dropBins(gpu: Gpu): void {
  for (const shard of residents.get(gpu)?.shards ?? []) shard.destroy();
  residents.delete(gpu);
}

/** A buffer for each `shardRows` rows. Call `dropBins` if this throws. */
export async function residentBins({ gpu, signal }: Session, rows: BinnedRows, shardRows: number) {
  const known = residents.get(gpu);
  if (known?.rows.deref() === rows && known.shardRows === shardRows) return known.shards;
  dropBins(gpu);
  const shards: GPUBuffer[] = [];
  residents.set(gpu, { rows: new WeakRef(rows), shardRows, shards });
  for (let first = 0; first < rows.rowCount; first += shardRows) {
    const bins = rows.bins.subarray(
      first * rows.stride,
      Math.min(first + shardRows, rows.rowCount) * rows.stride,
    );
    const buffer = createBuffer(gpu, "bins", bins.length);
    shards.push(buffer);
    upload(gpu, buffer, bins);
    await pause(signal);
  }
  return shards;
}
