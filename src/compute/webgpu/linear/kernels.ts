/**
 * Fused kernels for TensorFlow.js, which has no product with a sparse matrix that adds in a fixed order.
 * Each thread works on a quad: four fits side by side in a vec4. Neighbouring threads have neighbouring rows, so that
 * their loads are coalesced. `chunks.ts` has the inputs' layouts.
 */
import type { WebGPUProgram } from "@tensorflow/tfjs-backend-webgpu";
import { TILE_ROWS } from "../../../features/design-matrix.ts";
import { LOSSES, type JobLoss, type LinearLossName } from "../../../losses/catalogue.ts";
import { ROW_FACTS } from "./chunks.ts";

const SIZES = [
  "threads",
  "quads",
  "outputs",
  "rows",
  "pieceCount",
  "denseCount",
  "categoryCount",
  "slotCount",
] as const;
const WORKGROUP = 64;

export type KernelSettings = Record<(typeof SIZES)[number], number> & JobLoss<LinearLossName>;

export interface Kernel {
  name: string;
  /** Each input's name, and how many of its numbers make one element. */
  inputs: Record<string, 1 | 4>;
  /** The tensor that it writes in place. */
  result: "residuals" | "sums" | "totals";
  code(loss: LinearLossName): string;
}

const SHARED = /* wgsl */ `
  const TILE = ${TILE_ROWS};

  fn tiled(row: i32, slot: i32) -> i32 {
    return ((row / TILE) * uniforms.denseCount + slot) * TILE + row % TILE;
  }

  // Residuals are (outputs, then the loss) × quad × row.
  fn residualAt(row: i32, output: i32, quad: i32) -> i32 {
    return (output * uniforms.quads + quad) * uniforms.rows + row;
  }`;

/** A number as a pair of float32s whose sum it is (Dekker, 1971). */
export const PAIRS = /* wgsl */ `
  struct Pair { high: vec4<f32>, low: vec4<f32> }

  // A compiler that reorders sums would cancel the rounding errors away. It cannot see through this.
  fn rounded(x: vec4<f32>) -> vec4<f32> {
    return bitcast<vec4<f32>>(bitcast<vec4<i32>>(x) ^ vec4(uniforms.rows >> 31));
  }

  fn plus(a: Pair, b: Pair) -> Pair {
    let sum = rounded(a.high + b.high);
    let ofB = rounded(sum - a.high);
    let lost = rounded(rounded(a.high - rounded(sum - ofB)) + rounded(b.high - ofB));
    let low = rounded(lost + rounded(a.low + b.low));
    let high = rounded(sum + low);
    return Pair(high, low - rounded(high - sum));
  }`;

export const FACTS = /* wgsl */ `
  const CATEGORIES = ${ROW_FACTS};

  fn fact(row: i32, column: i32) -> i32 { return facts[column * uniforms.rows + row]; }

  fn weightOf(row: i32) -> f32 { return bitcast<f32>(fact(row, 1)); }

  fn isIn(row: i32, fold: i32) -> bool {
    return (fact(row, CATEGORIES + uniforms.categoryCount + fold / 32) & (1i << u32(fold % 32))) != 0;
  }

  fn isInFolds(row: i32, fold: vec4<i32>) -> vec4<bool> {
    return vec4(isIn(row, fold.x), isIn(row, fold.y), isIn(row, fold.z), isIn(row, fold.w));
  }`;

/** `queries` holds every query's fold, then its mini-batch's key, then its limit. The draw is that of base/random.ts. */
const BATCHES = /* wgsl */ `
  fn mixed(word: vec4<u32>) -> vec4<u32> {
    let once = (word ^ (word >> vec4(16u))) * 0x7feb352du;
    let twice = (once ^ (once >> vec4(15u))) * 0x846ca68bu;
    return twice ^ (twice >> vec4(16u));
  }

  fn isInBatch(row: i32, quad: i32) -> vec4<bool> {
    let key = bitcast<vec4<u32>>(queries[uniforms.quads + quad]);
    let limit = bitcast<vec4<u32>>(queries[2 * uniforms.quads + quad]);
    let drawn = mixed(key ^ mixed(vec4(u32(fact(row, 2)) + 0x9e3779b9u)));
    return isInFolds(row, queries[quad]) & (drawn <= limit);
  }`;

/** Rounding grows with the length of a running sum, so a piece's terms are added in runs of 16. */
const sumOf = (term: string) => /* wgsl */ `
  for (var run = piece.y; run < piece.z; run += 16 * piece.w) {
    var part = vec4(0.0);
    for (var at = run; at < min(run + 16 * piece.w, piece.z); at += piece.w) { part += ${term}; }
    sum += part;
  }`;

/** Adds each slot's pieces to its totals, which are (high, low) × slot × output × quad. `low` is a piece's low half. */
export const totalsKernel = (name: string, low: string): Kernel => ({
  name,
  inputs: { firstPieces: 1, sums: 4 },
  result: "totals",
  code: () => /* wgsl */ `
    ${PAIRS}

    fn run(index: i32) {
      let width = uniforms.outputs * uniforms.quads;
      let slot = index / width;
      var sum = Pair(result[index], result[index + uniforms.threads]);
      for (var piece = firstPieces[slot]; piece < firstPieces[slot + 1]; piece++) {
        let at = piece * width + index % width;
        sum = plus(sum, Pair(sums[at], ${low}));
      }
      result[index] = sum.high;
      result[index + uniforms.threads] = sum.low;
    }`,
});

export const KERNELS = {
  /** Margins, losses and their derivatives: a thread for each row and quad. */
  residuals: {
    name: "LinearResiduals",
    inputs: { dense: 1, facts: 1, weights: 4, queries: 4 },
    result: "residuals",
    code: (loss) => /* wgsl */ `
      ${FACTS}
      ${BATCHES}

      fn marginOf(row: i32, output: i32, quad: i32, inFold: vec4<bool>) -> vec4<f32> {
        let stride = uniforms.outputs * uniforms.quads;
        let column = output * uniforms.quads + quad;
        let first = tiled(row, 0);
        var margin = vec4(0.0);
        for (var slot = 0; slot < uniforms.denseCount; slot++) {
          margin += dense[first + slot * TILE] * weights[slot * stride + column];
        }
        for (var category = 0; category < uniforms.categoryCount; category++) {
          margin += weights[fact(row, CATEGORIES + category) * stride + column];
        }
        return select(vec4(0.0), margin, inFold);
      }

      // WGSL's log is only accurate to an absolute error near 1.
      fn logOnePlus(x: vec4<f32>) -> vec4<f32> {
        let series = x * (1.0 - x * (0.5 - x * (1.0 / 3.0 - x * (0.25 - x * 0.2))));
        return select(log(1.0 + x), series, x < vec4(0.05));
      }

      // Past e⁴⁰ a loss is so large that any line search turns back, and sums of it are still finite.
      fn expOf(x: vec4<f32>) -> vec4<f32> { return exp(clamp(x, vec4(-60.0), vec4(40.0))); }

      fn run(index: i32) {
        // A tile's quads follow each other, while its values are in the cache.
        let row = index / (TILE * uniforms.quads) * TILE + index % TILE;
        let quad = index / TILE % uniforms.quads;
        let inFold = isInBatch(row, quad);
        let label = bitcast<f32>(fact(row, 0));
        let lossParameter = uniforms.lossParameter;
        let weight = select(vec4(0.0), vec4(weightOf(row)), inFold);
        ${LOSSES[loss].linear.wgsl}
        result[residualAt(row, uniforms.outputs, quad)] = weight * loss;
      }`,
  },

  /** Σ slot × residual over one piece, which is at most a tile's worth of a slot's rows. */
  pieces: {
    name: "LinearPieces",
    inputs: { dense: 1, members: 1, pieces: 4, residuals: 4, facts: 1, queries: 4 },
    result: "sums",
    code: () => /* wgsl */ `
      ${FACTS}
      ${BATCHES}

      fn run(index: i32) {
        let place = index % uniforms.pieceCount;
        let column = index / uniforms.pieceCount;
        let piece = pieces[place];
        let slot = piece.x;
        let first = column * uniforms.rows;
        var sum = vec4(0.0);
        if (slot < uniforms.denseCount) {
          ${sumOf("dense[tiled(at, slot)] * residuals[first + at]")}
        } else if (slot < uniforms.slotCount) {
          ${sumOf("residuals[first + members[at]]")}
        } else if (column < uniforms.quads && slot > uniforms.slotCount) {
          ${sumOf("select(vec4(0.0), vec4(weightOf(at)), isInBatch(at, column))")}
        } else if (column < uniforms.quads) {
          ${sumOf("residuals[residualAt(at, uniforms.outputs, column)]")}
        }
        result[place * uniforms.outputs * uniforms.quads + column] = sum;
      }`,
  },

  /** The tallies follow the slots. */
  totals: totalsKernel("LinearTotals", "vec4(0.0)"),
} satisfies Record<string, Kernel>;

export function programOf(kernel: Kernel, settings: KernelSettings) {
  const program: WebGPUProgram = {
    shaderKey: `${kernel.name}_${settings.loss}`,
    variableNames: Object.keys(kernel.inputs),
    variableComponents: Object.values(kernel.inputs),
    outputShape: [settings.threads * 4],
    outputComponent: 4,
    uniforms: `lossParameter : f32, ${SIZES.map((name) => `${name} : i32,`).join(" ")}`,
    workgroupSize: [WORKGROUP, 1, 1],
    dispatchLayout: { x: [0] },
    dispatch: [Math.ceil(settings.threads / WORKGROUP), 1, 1],
    getUserCode: () => /* wgsl */ `
      ${SHARED}
      ${kernel.code(settings.loss)}
      fn main(index: i32) { if (index < uniforms.threads) { run(index); } }`,
  };
  // TensorFlow.js labels a pipeline with the name of its program's constructor.
  Object.assign(program, { constructor: { name: kernel.name } });
  const sizes = SIZES.map((name) => ({ type: "int32", data: [settings[name]] }));
  return { program, uniforms: [{ type: "float32", data: [settings.lossParameter] }, ...sizes] };
}
