// The periodic embedding of one number, as in compute/neural/network.ts: 8 waves in two vectors, mixed into 4 values.
import { addProduct, transposeBlock } from "./block";

const TURNS: f32 = 0.5 / Mathf.PI;

function turnOf(x: v128, frequencies: v128, phases: v128): v128 {
  const turns = f32x4.mul(addProduct(phases, x, frequencies), f32x4.splat(TURNS));
  return f32x4.sub(turns, f32x4.nearest(turns));
}

function waveOf(turn: v128): v128 {
  return f32x4.mul(turn, addProduct(f32x4.splat(8), f32x4.abs(turn), f32x4.splat(-16)));
}

/** sum + the four vectors at `vectors`, each times its lane of `lanes`. */
function addMixed(sum: v128, lanes: v128, vectors: usize): v128 {
  sum = addProduct(sum, f32x4.shuffle(lanes, lanes, 0, 0, 0, 0), v128.load(vectors));
  sum = addProduct(sum, f32x4.shuffle(lanes, lanes, 1, 1, 1, 1), v128.load(vectors, 16));
  sum = addProduct(sum, f32x4.shuffle(lanes, lanes, 2, 2, 2, 2), v128.load(vectors, 32));
  return addProduct(sum, f32x4.shuffle(lanes, lanes, 3, 3, 3, 3), v128.load(vectors, 48));
}

export function embed(
  out: usize,
  outRow: usize,
  numbers: usize,
  numberRow: usize,
  rows: usize,
  frequencies: usize,
  phases: usize,
  mixing: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const x = v128.load32_splat(numbers + row * numberRow);
    let sum = f32x4.splat(0);
    for (let half: usize = 0; half < 32; half += 16)
      sum = addMixed(
        sum,
        waveOf(turnOf(x, v128.load(frequencies + half), v128.load(phases + half))),
        mixing + 4 * half,
      );
    v128.store(out + row * outRow, sum);
  }
}

const TRANSPOSED = memory.data(64, 16);

/** Sets each parameter's gradient, which lies `gradients` bytes after it. */
export function embedBackward(
  deltas: usize,
  deltaRow: usize,
  numbers: usize,
  numberRow: usize,
  rows: usize,
  frequencies: usize,
  phases: usize,
  mixing: usize,
  gradients: usize,
): void {
  const zero = f32x4.splat(0);
  for (let half: usize = 0; half < 32; half += 16) {
    transposeBlock(TRANSPOSED, 16, mixing + 4 * half, 16);
    // prettier-ignore
    let byFrequency = zero, byPhase = zero, a = zero, b = zero, c = zero, d = zero;
    for (let row: usize = 0; row < rows; row++) {
      const x = v128.load32_splat(numbers + row * numberRow);
      const delta = v128.load(deltas + row * deltaRow);
      const turn = turnOf(x, v128.load(frequencies + half), v128.load(phases + half));
      const wave = waveOf(turn);
      const slope = addProduct(f32x4.splat(8 * TURNS), f32x4.abs(turn), f32x4.splat(-32 * TURNS));
      const byAngle = f32x4.mul(slope, addMixed(zero, delta, TRANSPOSED));
      byPhase = f32x4.add(byPhase, byAngle);
      byFrequency = addProduct(byFrequency, byAngle, x);
      a = addProduct(a, delta, f32x4.shuffle(wave, wave, 0, 0, 0, 0));
      b = addProduct(b, delta, f32x4.shuffle(wave, wave, 1, 1, 1, 1));
      c = addProduct(c, delta, f32x4.shuffle(wave, wave, 2, 2, 2, 2));
      d = addProduct(d, delta, f32x4.shuffle(wave, wave, 3, 3, 3, 3));
    }
    v128.store(frequencies + gradients + half, byFrequency);
    v128.store(phases + gradients + half, byPhase);
    const to = mixing + gradients + 4 * half;
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
}
