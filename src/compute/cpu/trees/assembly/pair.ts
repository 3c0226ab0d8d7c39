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

  /** For x ≤ 0; never quite 0. With x = k ln 2 + r, e^r is the [6/6] Padé fraction, good to 1e-16. */
  @inline static exp(x: v128): v128 {
    x = f64x2.pmax(x, f64x2.splat(-700));
    // Adding 1.5 × 2⁵² rounds to a whole number and leaves it in the low bits.
    const shifted = Pair.line(x, 6755399441055744.0, Math.LOG2E);
    const k = Pair.plus(shifted, -6755399441055744.0);
    const r = f64x2.sub(
      f64x2.sub(x, Pair.times(k, 0.6931471803691238)),
      Pair.times(k, 1.9082149292705877e-10),
    );
    const r2 = f64x2.mul(r, r);
    const r4 = f64x2.mul(r2, r2);
    const even = Pair.join(r4, Pair.line(r2, 665280, 75600), Pair.plus(r2, 840));
    const odd = f64x2.mul(r, f64x2.add(Pair.line(r2, 332640, 10080), Pair.times(r4, 42)));
    return i64x2.add(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), i64x2.shl(shifted, 52));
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
