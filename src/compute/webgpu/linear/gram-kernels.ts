/** Columns of Gram matrices, to about 14 digits. With float32's 7, rounding would decide between collinear columns. */
import { FACTS, PAIRS, totalsKernel, type Kernel } from "./kernels.ts";

export const GRAM_KERNELS = {
  /** Σ weight × the piece's slot × the query's slot. A query is its fold, its slot, and that slot's category. */
  pieces: {
    name: "LinearGramPieces",
    inputs: { dense: 1, remainders: 1, facts: 1, members: 1, pieces: 4, queries: 4 },
    result: "sums",
    code: () => /* wgsl */ `
      ${FACTS}
      ${PAIRS}

      // Twelve bits, so that a product of two is exact.
      fn upperHalf(x: vec4<f32>) -> vec4<f32> {
        return bitcast<vec4<f32>>((bitcast<vec4<i32>>(x) + vec4(2048)) & vec4(-4096));
      }

      fn times(a: Pair, b: Pair) -> Pair {
        let aUpper = upperHalf(a.high);
        let bUpper = upperHalf(b.high);
        let aLower = rounded(a.high - aUpper);
        let bLower = rounded(b.high - bUpper);
        let high = rounded(a.high * b.high);
        let lost = rounded(rounded(rounded(aUpper * bUpper - high) + aUpper * bLower) + aLower * bUpper);
        return Pair(high, lost + rounded(aLower * bLower + a.high * b.low + a.low * b.high));
      }

      fn valueAt(row: i32, slot: i32, category: i32) -> vec2<f32> {
        if (slot >= uniforms.denseCount) { return vec2(f32(fact(row, CATEGORIES + category) == slot), 0.0); }
        return vec2(dense[tiled(row, slot)], remainders[tiled(row, slot)]);
      }

      fn run(index: i32) {
        let place = index % uniforms.pieceCount;
        let quad = index / uniforms.pieceCount;
        let piece = pieces[place];
        let slot = queries[uniforms.quads + quad];
        let category = queries[2 * uniforms.quads + quad];
        let isDense = piece.x < uniforms.denseCount;
        var sum = Pair();
        // The matrix is symmetric, so one triangle is enough.
        let isWanted = piece.x < uniforms.slotCount && any(slot <= vec4(piece.x));
        for (var at = piece.y; isWanted && at < piece.z; at += piece.w) {
          var row = at;
          if (!isDense) { row = members[at]; }
          let values = transpose(mat4x2(
            valueAt(row, slot.x, category.x), valueAt(row, slot.y, category.y),
            valueAt(row, slot.z, category.z), valueAt(row, slot.w, category.w)));
          let weight = select(vec4(0.0), vec4(weightOf(row)), isInFolds(row, queries[quad]));
          var term = times(Pair(values[0], values[1]), Pair(weight, vec4(0.0)));
          if (isDense) {
            let own = valueAt(row, piece.x, 0);
            term = times(term, Pair(vec4(own.x), vec4(own.y)));
          }
          sum = plus(sum, term);
        }
        result[place * uniforms.quads + quad] = sum.high;
        result[place * uniforms.quads + quad + uniforms.threads] = sum.low;
      }`,
  },

  totals: totalsKernel("LinearGramTotals", "sums[at + uniforms.pieceCount * width]"),
} satisfies Record<string, Kernel>;
