/** Passes over a fold's rows with the SIMD kernels. Everything here is over slots, not coefficients. */
import { indices } from "../../../base/arrays.ts";
import { TILE_ROWS } from "../../../features/design-matrix.ts";
import { lossNamed } from "../../../losses/catalogue.ts";
import { createMemory, FIRST_FREE_BYTE, instantiate, reserve } from "../../../platform/wasm.ts";
import { weighRows } from "../../../features/terms.ts";
import type { MiniBatch } from "../../linear/batches.ts";
import type { LinearJob, Evaluation } from "../../linear/jobs.ts";
import binary from "./assembly/index.ts?wasm";
import { gatherTile } from "./gather.ts";

type Tile = [dense: number, denseCount: number, indicators: number, categoryCount: number];
type Sparse = [starts: number, slots: number, values: number];
/** The address of the tile's rows' numbers in the table, and how many there are. */
type Rows = [rows: number, rowCount: number];
type TileVisitor = (tile: Tile, rowWeights: number, rows: Rows) => void;
type LossKernel = (
  margins: number,
  weights: number,
  residuals: number,
  labels: number,
  outputs: number,
  lossParameter: number,
) => number;

interface Kernels extends Record<LinearJob["loss"], LossKernel> {
  margins(...args: [...Tile, weights: number, out: number]): void;
  addGradient(...args: [...Tile, residuals: number, gradient: number]): void;
  addSparseMargins(...args: [...Sparse, ...Rows, rowWeights: number, weights: number, out: number]): void;
  addSparseGradient(...args: [...Sparse, ...Rows, residuals: number, gradient: number]): void;
  addGram(...args: [...Tile, rowWeights: number, scratch: number, gram: number, stride: number]): void;
  drawPlaces(ids: number, first: number, end: number, key: number, limit: number, out: number): number;
  curvatures(first: number, second: number, rowWeights: number, out: number): void;
}

const COLUMN_BYTES = TILE_ROWS * 8;
/** A table up to this size stays in the kernels' memory. */
const RESIDENT_BYTES = 64 * 2 ** 20;

/** Above this share of the rows, masking the others costs less than gathering a batch. */
const MOST_GATHERED = 0.25;

let machine: { memory: WebAssembly.Memory; kernels: Kernels } | undefined;

function startMachine() {
  const memory = createMemory(FIRST_FREE_BYTE);
  return { memory, kernels: instantiate<Kernels>(binary, memory) };
}

/** A thread has one memory for these, so only the newest may be used. */
export class Passes {
  private readonly machine = (machine ??= startMachine());
  /** 0 outside the fold. */
  private readonly rowWeights: Float64Array;
  private readonly totalWeight: number;
  private readonly tileBytes: number;
  /** A larger table is copied in a tile at a time, so that a thread's memory stays small. */
  private readonly isResident: boolean;
  /** These always stay in the kernels' memory. */
  private readonly sparse: Sparse[];
  private readonly at;
  private hasBatched = false;

  constructor(
    private readonly job: Pick<LinearJob, "table" | "loss" | "lossParameter" | "outputs">,
    rows: Int32Array,
    residentBytes = RESIDENT_BYTES,
  ) {
    const { table, outputs } = job;
    this.rowWeights = new Float64Array(table.weights.length);
    for (let index = 0; index < rows.length; index++)
      this.rowWeights[rows[index]] = table.weights[rows[index]];
    this.totalWeight = weighRows(rows, table.weights).totalWeight;
    this.tileBytes = (2 + table.denseCount + table.categoryCount / 2) * COLUMN_BYTES;
    this.isResident = table.tileCount * this.tileBytes <= residentBytes;
    let end = FIRST_FREE_BYTE;
    const take = (bytes: number) => (end += bytes) - bytes;
    const keep = (array: Int32Array | Float32Array) => {
      const address = take(16 * Math.ceil(array.byteLength / 16));
      reserve(this.machine.memory, end);
      new Int32Array(this.machine.memory.buffer, address).set(new Int32Array(array.buffer, 0, array.length));
      return address;
    };
    this.sparse = table.sparse.map(({ starts, slots, values }) => [keep(starts), keep(slots), keep(values)]);
    this.at = {
      tiles: take((this.isResident ? table.tileCount : 1) * this.tileBytes),
      rowIds: keep(table.rowIds),
      rows: keep(indices(this.sparse.length > 0 ? table.rowIds.length : 0)),
      drawn: take(TILE_ROWS * 4),
      batch: take(this.tileBytes),
      margins: take(outputs * COLUMN_BYTES),
      residuals: take(outputs * COLUMN_BYTES),
      curvatures: take(COLUMN_BYTES),
      scratch: take(COLUMN_BYTES),
      weights: take(outputs * table.slotCount * 8),
      gradient: take(outputs * table.slotCount * 8),
      hessian: end,
    };
    reserve(this.machine.memory, end);
    if (this.isResident) for (let tile = 0; tile < table.tileCount; tile++) this.copyTile(tile);
  }

  /** `weights` and the gradient are output × slot. */
  evaluate(weights: Float64Array, batch?: MiniBatch): Evaluation {
    return this.pass(weights, (visit) =>
      batch ? this.forEachTileOf(batch, visit) : this.forEachTile(visit),
    );
  }

  /** With the Hessian, of a loss whose kernel `leaves` something. */
  expand(weights: Float64Array): Evaluation & { hessian: Float64Array } {
    const { outputs, table, loss } = this.job;
    const { kernels } = this.machine;
    const { at } = this;
    const stride = weights.length * 8;
    const hessian = this.emptyMatrix(weights.length);
    const hasCurvatures = lossNamed(loss).linear!.leaves === "curvatures";
    const addCurvatures: TileVisitor = (tile, rowWeights) => {
      if (hasCurvatures) return kernels.addGram(...tile, at.margins, at.scratch, at.hessian, stride);
      for (let a = 0; a < outputs; a++) {
        for (let b = a; b < outputs; b++) {
          kernels.curvatures(
            at.margins + a * COLUMN_BYTES,
            at.margins + b * COLUMN_BYTES,
            rowWeights,
            at.curvatures,
          );
          const block = at.hessian + table.slotCount * (a * stride + b * 8);
          kernels.addGram(...tile, at.curvatures, at.scratch, block, stride);
        }
      }
    };
    const evaluation = this.pass(weights, (visit) => this.forEachTile(visit), addCurvatures);
    return { ...evaluation, hessian: this.mean(mirror(hessian, outputs, table.slotCount)) };
  }

  /** The weighted mean of slot × slot. */
  gram(): Float64Array {
    const { slotCount } = this.job.table;
    const gram = this.emptyMatrix(slotCount);
    this.forEachTile((tile, rowWeights) =>
      this.machine.kernels.addGram(...tile, rowWeights, this.at.scratch, this.at.hessian, slotCount * 8),
    );
    return this.mean(mirror(gram, 1, slotCount));
  }

  /** `walk` visits tiles, and returns their rows' total weight. */
  private pass(
    weights: Float64Array,
    walk: (visit: TileVisitor) => number,
    afterTile?: TileVisitor,
  ): Evaluation {
    const { outputs, table, loss: kind, lossParameter } = this.job;
    const { kernels } = this.machine;
    const { at } = this;
    const outputBytes = table.slotCount * 8;
    this.view(at.weights, weights.length).set(weights);
    const gradient = this.view(at.gradient, weights.length).fill(0);
    let loss = 0;
    const total = walk((tile, rowWeights, rows) => {
      for (let output = 0; output < outputs; output++) {
        const [own, out] = [at.weights + output * outputBytes, at.margins + output * COLUMN_BYTES];
        kernels.margins(...tile, own, out);
        for (const sparse of this.sparse) kernels.addSparseMargins(...sparse, ...rows, rowWeights, own, out);
      }
      loss += kernels[kind](
        at.margins,
        rowWeights,
        at.residuals,
        rowWeights + COLUMN_BYTES,
        outputs,
        lossParameter,
      );
      for (let output = 0; output < outputs; output++) {
        const [own, out] = [at.residuals + output * COLUMN_BYTES, at.gradient + output * outputBytes];
        kernels.addGradient(...tile, own, out);
        for (const sparse of this.sparse) kernels.addSparseGradient(...sparse, ...rows, own, out);
      }
      afterTile?.(tile, rowWeights, rows);
    });
    return { loss: loss / total, gradient: this.mean(gradient.slice(), total), isEmpty: total === 0 };
  }

  private mean(sums: Float64Array, totalWeight = this.totalWeight): Float64Array {
    for (let index = 0; index < sums.length; index++) sums[index] /= totalWeight;
    return sums;
  }

  private forEachTile(visit: TileVisitor): number {
    for (let tile = 0; tile < this.job.table.tileCount; tile++) {
      if (!this.isResident) this.copyTile(tile);
      this.visitAt(this.addressOf(tile), [this.at.rows + tile * TILE_ROWS * 4, TILE_ROWS], visit);
    }
    return this.totalWeight;
  }

  private forEachTileOf(batch: MiniBatch, visit: TileVisitor): number {
    // A batch's unused places keep what was there before, which must be valid slots and finite values.
    if (!this.hasBatched) this.view(this.at.batch, this.tileBytes / 8).fill(0);
    this.hasBatched = true;
    const { at, rowWeights } = this;
    const { table } = this.job;
    const scratch = this.view(at.batch, this.tileBytes / 8);
    let totalWeight = 0;
    if (batch.limit > MOST_GATHERED * 2 ** 32) {
      let first = 0;
      this.forEachTile((tile, _, rows) => {
        const end = first + TILE_ROWS;
        scratch.fill(0, 0, TILE_ROWS).set(table.labels.subarray(first, end), TILE_ROWS);
        const drawn = this.drawRows(batch, first, end);
        for (let index = 0; index < drawn.length; index++)
          totalWeight += scratch[drawn[index] - first] = rowWeights[drawn[index]];
        visit(tile, at.batch, rows);
        first = end;
      });
      return totalWeight;
    }
    for (let first = 0; first < rowWeights.length;) {
      const drawn = this.drawRows(batch, first, rowWeights.length);
      first = drawn.length < TILE_ROWS ? rowWeights.length : drawn[TILE_ROWS - 1] + 1;
      totalWeight += gatherTile(table, rowWeights, drawn, scratch);
      this.visitAt(at.batch, [at.drawn, drawn.length], visit);
    }
    return totalWeight;
  }

  /** At most a tile's worth, in the fold or not. */
  private drawRows({ key, limit }: MiniBatch, first: number, end: number): Int32Array {
    const { kernels, memory } = this.machine;
    const count = kernels.drawPlaces(this.at.rowIds, first, end, key, limit, this.at.drawn);
    return new Int32Array(memory.buffer, this.at.drawn, count);
  }

  private visitAt(start: number, rows: Rows, visit: TileVisitor): void {
    const { denseCount, categoryCount } = this.job.table;
    const dense = start + 2 * COLUMN_BYTES;
    visit([dense, denseCount, dense + denseCount * COLUMN_BYTES, categoryCount], start, rows);
  }

  private addressOf(tile: number): number {
    return this.at.tiles + (this.isResident ? tile * this.tileBytes : 0);
  }

  /** Row weights, labels, dense slots, indicators. */
  private copyTile(tile: number): void {
    const { tileCount, labels, dense, indicators } = this.job.table;
    const memory = new Uint8Array(this.machine.memory.buffer);
    let address = this.addressOf(tile);
    for (const { buffer, byteLength } of [this.rowWeights, labels, dense, indicators]) {
      const bytes = byteLength / tileCount;
      memory.set(new Uint8Array(buffer, tile * bytes, bytes), address);
      address += bytes;
    }
  }

  private emptyMatrix(side: number): Float64Array {
    reserve(this.machine.memory, this.at.hessian + side * side * 8);
    return this.view(this.at.hessian, side * side).fill(0);
  }

  private view(address: number, length: number): Float64Array {
    return new Float64Array(this.machine.memory.buffer, address, length);
  }
}

/** The whole of a symmetric matrix of symmetric blocks, from the upper triangles of its upper blocks. */
function mirror(upper: Float64Array, blocks: number, size: number): Float64Array {
  const side = blocks * size;
  const whole = new Float64Array(side * side);
  for (let a = 0; a < blocks; a++) {
    for (let b = 0; b < blocks; b++) {
      const source = size * (Math.min(a, b) * side + Math.max(a, b));
      const target = size * (a * side + b);
      for (let i = 0; i < size; i++) {
        for (let j = i; j < size; j++) {
          whole[target + i * side + j] = whole[target + j * side + i] = upper[source + i * side + j];
        }
      }
    }
  }
  return whole;
}
