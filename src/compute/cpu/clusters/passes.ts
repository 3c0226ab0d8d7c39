/** Passes over the rows with the SIMD kernels. */
import { createMemory, FIRST_FREE_BYTE, instantiate, reserve } from "../../../platform/wasm.ts";
import type { WeightedPoints } from "../../clusters/jobs.ts";
import binary from "./assembly/index.ts?wasm";

type Rows = [rows: number, rowCount: number, width: number];

interface Kernels {
  nearest(...args: [...Rows, centres: number, count: number, groups: number, distances: number]): void;
  addRows(...args: [...Rows, weights: number, groups: number, sums: number, sizes: number]): void;
}

export interface Assignment {
  inertia: number;
  sizes: number[];
  /** Of each group's rows. */
  sums: Float64Array[];
  /** The first of the rows that are farthest from their centres, unless every row is on one. */
  farthest?: number;
}

/** A table up to this size stays in the kernels' memory. A larger one passes through it in chunks that a cache holds. */
const [RESIDENT_VALUES, CHUNK_VALUES] = [2 ** 22, 2 ** 16];

let machine: { memory: WebAssembly.Memory; kernels: Kernels } | undefined;

/** A thread has one memory for these, so only the newest may be used. */
export class Passes {
  private readonly kernels: Kernels;
  private readonly chunkRows: number;
  private readonly paddedWidth: number;
  private readonly views;
  private loaded?: number;

  constructor(
    private readonly points: WeightedPoints,
    mostCentres: number,
  ) {
    const { rowCount, width } = points;
    const memory = machine?.memory ?? createMemory(FIRST_FREE_BYTE);
    this.kernels = (machine ??= { memory, kernels: instantiate<Kernels>(binary, memory) }).kernels;
    this.chunkRows = rowCount * width <= RESIDENT_VALUES ? rowCount : Math.ceil(CHUNK_VALUES / width);
    this.paddedWidth = 4 * Math.ceil(width / 4);
    const rows = 4 * Math.ceil(this.chunkRows / 4) + 4;
    const cells = mostCentres * this.paddedWidth;
    reserve(memory, FIRST_FREE_BYTE + 4 * rows * (width + 3) + 12 * cells + 8 * mostCentres);
    let top = FIRST_FREE_BYTE;
    function next<View extends ArrayBufferView>(
      Kind: new (buffer: ArrayBuffer, first: number, length: number) => View,
      length: number,
    ): View {
      const view = new Kind(memory.buffer, top, length);
      top += view.byteLength;
      return view;
    }
    this.views = {
      values: next(Float32Array, rows * width),
      weights: next(Float32Array, rows).fill(1),
      groups: next(Int32Array, rows),
      distances: next(Float32Array, rows),
      centres: next(Float32Array, cells).fill(0),
      sums: next(Float64Array, cells),
      sizes: next(Float64Array, mostCentres),
    };
  }

  /** Writes each row's squared distance to the centre. */
  measure(centre: Float32Array, out: Float32Array): void {
    this.eachChunk(centre, (first, count) => out.set(this.views.distances.subarray(0, count), first));
  }

  assign(centres: Float32Array): Assignment {
    const { width } = this.points;
    const { values, weights, groups, distances, sums, sizes } = this.views;
    sums.fill(0);
    sizes.fill(0);
    const addresses = [weights.byteOffset, groups.byteOffset, sums.byteOffset, sizes.byteOffset] as const;
    const found = { inertia: 0, distance: 0, row: 0 };
    this.eachChunk(centres, (first, count) => {
      this.kernels.addRows(values.byteOffset, count, width, ...addresses);
      for (let row = 0; row < count; row++) {
        found.inertia += weights[row] * distances[row];
        if (distances[row] <= found.distance) continue;
        found.distance = distances[row];
        found.row = first + row;
      }
    });
    return {
      inertia: found.inertia,
      sizes: [...sizes],
      sums: Array.from(sizes, (_, group) =>
        sums.slice(group * this.paddedWidth, group * this.paddedWidth + width),
      ),
      farthest: found.distance > 0 ? found.row : undefined,
    };
  }

  /** Visits each chunk once its rows' nearest centres are known. */
  private eachChunk(centres: Float32Array, visit: (first: number, count: number) => void): void {
    const { points, views, chunkRows } = this;
    const { rowCount, width } = points;
    const centreCount = centres.length / width;
    for (let group = 0; group < centreCount; group++)
      views.centres.set(centres.subarray(group * width, (group + 1) * width), group * this.paddedWidth);
    for (let first = 0; first < rowCount; first += chunkRows) {
      const count = Math.min(chunkRows, rowCount - first);
      if (this.loaded !== first) {
        views.values.set(points.values.subarray(first * width, (first + count) * width));
        if (points.weights) views.weights.set(points.weights.subarray(first, first + count));
        this.loaded = first;
      }
      const rows: Rows = [views.values.byteOffset, count, width];
      const results = [views.groups.byteOffset, views.distances.byteOffset] as const;
      this.kernels.nearest(...rows, views.centres.byteOffset, centreCount, ...results);
      visit(first, count);
    }
  }
}
