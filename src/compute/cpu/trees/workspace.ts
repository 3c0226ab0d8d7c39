/** Lays out a thread's rows and the kernels' scratch space. The structures are in assembly/workspace.ts. */
import { slotCount, type BinnedFeature, type BinnedRows } from "../../../features/binned-rows.ts";
import { STRUCT_BYTES, type Arena } from "./arena.ts";
import type { Shard } from "./shard.ts";

/** Addresses of 32-bit row or feature numbers. */
export interface Range {
  begin: number;
  end: number;
}

export const lengthOf = ({ begin, end }: Range) => (end - begin) / 4;

export function histogramBytes({ features }: BinnedRows, classCount: number): number {
  return features.reduce((slots, feature) => slots + slotsKept(feature), 0) * slotBytesFor(classCount);
}

const slotBytesFor = (classCount: number) => 8 * (classCount > 0 ? classCount + 1 : 2);

/** They are copied in pairs. */
const slotsKept = (feature: BinnedFeature) => 2 * Math.ceil(slotCount(feature) / 2);

/** Copies the shard's part of an array that has `width` entries a row. Padding rows are zero. */
export function copyShard(arena: Arena, shard: Shard, source: Uint8Array | Float64Array, width = 1): number {
  const rowBytes = width * source.BYTES_PER_ELEMENT;
  const address = arena.allocate(shard.rowCount * rowBytes);
  for (const { firstInJob, first, count } of [...shard.fitted, ...shard.evaluated]) {
    arena.write(
      address + first * rowBytes,
      source.subarray(firstInJob * width, (firstInJob + count) * width),
    );
    if (count % 2) arena.bytes(address + (first + count) * rowBytes, rowBytes).fill(0);
  }
  return address;
}

export class Workspace {
  readonly address: number;
  readonly slotBytes: number;
  readonly totalsBytes: number;
  readonly histogramBytes: number;
  /** Where each feature's slots start in a histogram, in bytes, and then where the last ends. */
  readonly offsets = [0];

  /** With `classCount` 0 a node sums [value, weight, count]. */
  constructor(
    readonly arena: Arena,
    readonly rows: BinnedRows,
    readonly shard: Shard,
    readonly classCount: number,
  ) {
    const { kernels } = arena;
    const { features, stride } = rows;
    this.slotBytes = slotBytesFor(classCount);
    this.totalsBytes = classCount > 0 ? this.slotBytes : 24;
    this.histogramBytes = histogramBytes(rows, classCount);
    const table = features.flatMap((feature, index) => {
      const offset = this.offsets[index];
      this.offsets.push(offset + slotsKept(feature) * this.slotBytes);
      const { valueBins, categorical, monotone = 0 } = feature;
      return [valueBins, Number(categorical), offset / this.slotBytes, slotCount(feature), monotone];
    });
    this.address = arena.allocate(STRUCT_BYTES);
    kernels.setRows(
      this.address,
      copyShard(arena, shard, rows.bins, stride),
      stride,
      arena.allocate(shard.rowCount * features.length),
      shard.rowCount,
      arena.copyOf(Int32Array.from(table)),
      arena.allocate(shard.rowCount * 8),
      classCount,
    );
    kernels.setScratch(
      this.address,
      arena.zeros(classCount > 0 ? 0 : kernels.GROUP_BYTES.value),
      arena.allocate(kernels.GATHERED_BYTES.value),
      arena.zeros(256 * this.slotBytes),
      arena.allocate(this.slotBytes),
      arena.zeros(kernels.LIST_BYTES.value),
      arena.allocate(kernels.BOUNDS_BYTES.value),
    );
    kernels.transpose(this.address, features.length);
  }

  /** Gives each row its value or class and its weight, with one repeat. */
  setRecords(values: Int32Array, weights: Int32Array): void {
    const { arena } = this;
    const { top } = arena;
    arena.kernels.packRecords(this.address, arena.copyOf(values), arena.copyOf(weights), values.length);
    arena.top = top;
  }
}
