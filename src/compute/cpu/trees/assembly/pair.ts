// In memory, because V8 builds a vector constant anew at each use, in three instructions.
/** The least x; 1.5 × 2⁵², adding which leaves a whole number in the low bits; log₂ e; and −ln 2 in two parts. */
const REDUCTION = memory.data<f64>([
  -700, 6755399441055744, 1.4426950408889634, -0.6931471803691238, -1.9082149292705877e-10,
]);
const PADE = memory.data<f64>([665280, 332640, 75600, 10080, 840, 42]);

/** Arithmetic on two float64 lanes. */
export class Pair {
  @inline static plus(a: v128, b: f64): v128 {
    return f64x2.add(a, f64x2.splat(b));
  }

  @inline static times(a: v128, b: f64): v128 {
    return f64x2.mul(a, f64x2.splat(b));
  }

  /** a + b x */
  @inline static line(x: v128, a: f64, b: f64): v128 {
    return Pair.plus(Pair.times(x, b), a);
  }

  /** a + b x */
  @inline static join(x: v128, a: v128, b: v128): v128 {
    return f64x2.add(a, f64x2.mul(b, x));
  }

  @inline static sum(pair: v128): f64 {
    return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  }

  @inline static largest(pair: v128): f64 {
    return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  }

  /** For x ≤ 700; never quite 0. With x = k ln 2 + r, e^r is the [6/6] Padé fraction, good to 1e-16. */
  @inline static exp(x: v128): v128 {
    x = f64x2.pmax(x, v128.load64_splat(REDUCTION));
    const rounder = v128.load64_splat(REDUCTION, 8);
    const shifted = Pair.join(x, rounder, v128.load64_splat(REDUCTION, 16));
    const k = f64x2.sub(shifted, rounder);
    const r = Pair.join(
      k,
      Pair.join(k, x, v128.load64_splat(REDUCTION, 24)),
      v128.load64_splat(REDUCTION, 32),
    );
    const r2 = f64x2.mul(r, r);
    const r4 = f64x2.mul(r2, r2);
    const low = Pair.join(r2, v128.load64_splat(PADE), v128.load64_splat(PADE, 16));
    const even = Pair.join(r4, low, f64x2.add(r2, v128.load64_splat(PADE, 32)));
    const slope = Pair.join(r2, v128.load64_splat(PADE, 8), v128.load64_splat(PADE, 24));
    const odd = f64x2.mul(r, Pair.join(r4, slope, v128.load64_splat(PADE, 40)));
    return i64x2.add(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), i64x2.shl(shifted, 52));
  }

  @inline static cappedExp(x: v128): v128 {
    return Pair.exp(f64x2.pmin(x, f64x2.splat(600)));
  }

  /** For normal x > 0. With x = 2^k m and m near 1, ln m = 2 artanh((m − 1) / (m + 1)), as a series. */
  @inline static log(x: v128): v128 {
    const exponent = i64x2.shr_u(i64x2.add(x, i64x2.splat(0x3ff0000000000000 - 0x3fe6a09e667f3bcd)), 52);
    const m = i64x2.add(i64x2.sub(x, i64x2.shl(exponent, 52)), f64x2.splat(1));
    const k = Pair.plus(Pair.ofIntegers(exponent), -1023);
    const s = f64x2.div(Pair.plus(m, -1), Pair.plus(m, 1));
    const s2 = f64x2.mul(s, s);
    const s4 = f64x2.mul(s2, s2);
    const low = Pair.join(s4, Pair.line(s2, 2, 2.0 / 3), Pair.line(s2, 2.0 / 5, 2.0 / 7));
    const top = f64x2.add(Pair.line(s2, 2.0 / 13, 2.0 / 15), Pair.times(s4, 2.0 / 17));
    const high = Pair.join(s4, Pair.line(s2, 2.0 / 9, 2.0 / 11), top);
    return Pair.join(s, Pair.times(k, Math.LN2), Pair.join(f64x2.mul(s4, s4), low, high));
  }

  /** sigmoid(x), given e = exp(−|x|). */
  @inline static sigmoid(x: v128, e: v128): v128 {
    const top = v128.bitselect(e, f64x2.splat(1), f64x2.lt(x, f64x2.splat(0)));
    return f64x2.div(top, Pair.plus(e, 1));
  }

  @inline static decay(x: v128): v128 {
    return Pair.exp(f64x2.neg(f64x2.abs(x)));
  }

  /** From 64-bit integers between 0 and 2⁵². */
  @inline static ofIntegers(integers: v128): v128 {
    return Pair.plus(v128.or(integers, f64x2.splat(4503599627370496.0)), -4503599627370496.0);
  }
}
