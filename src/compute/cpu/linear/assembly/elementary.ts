// exp and log for two values at once, to about 1e-15. WebAssembly has neither.
import { addProduct } from "./tile";

/** Adding 1.5 × 2⁵² rounds to a whole number and leaves it in the low bits. */
const ROUNDER = 6755399441055744.0;

/** a + b × x. */
function line(a: f64, b: f64, x: v128): v128 {
  return addProduct(f64x2.splat(a), f64x2.splat(b), x);
}

/** For x ≤ 700. It stops at e⁻¹⁰⁰, which keeps later products clear of slow subnormal numbers. */
export function exp(x: v128): v128 {
  x = f64x2.pmax(x, f64x2.splat(-100));
  const rounder = f64x2.splat(ROUNDER);
  const shifted = addProduct(rounder, x, f64x2.splat(Math.LOG2E));
  const r = addProduct(x, f64x2.sub(shifted, rounder), f64x2.splat(-Math.LN2));
  // Taylor's series to r¹¹, in Estrin's order.
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const low = addProduct(line(1, 1, r), line(1.0 / 2, 1.0 / 6, r), r2);
  const middle = addProduct(line(1.0 / 24, 1.0 / 120, r), line(1.0 / 720, 1.0 / 5040, r), r2);
  const high = addProduct(line(1.0 / 40320, 1.0 / 362880, r), line(1.0 / 3628800, 1.0 / 39916800, r), r2);
  const series = addProduct(low, addProduct(middle, high, r4), r4);
  return f64x2.mul(series, i64x2.add(i64x2.shl(shifted, 52), f64x2.splat(1)));
}

/** For x ≥ 10⁻³⁰⁰. */
export function log(x: v128): v128 {
  // x = 2ᵏ m, with m from √½ to √2.
  const k = i64x2.shr_s(i64x2.sub(x, f64x2.splat(Math.SQRT1_2)), 52);
  const m = i64x2.sub(x, i64x2.shl(k, 52));
  const rounder = f64x2.splat(ROUNDER);
  const exponent = f64x2.sub(i64x2.add(k, rounder), rounder);
  // log m = 2 artanh s.
  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  const s2 = f64x2.mul(s, s);
  const s4 = f64x2.mul(s2, s2);
  const low = addProduct(line(2, 2.0 / 3, s2), line(2.0 / 5, 2.0 / 7, s2), s4);
  const high = addProduct(line(2.0 / 9, 2.0 / 11, s2), line(2.0 / 13, 2.0 / 15, s2), s4);
  const series = addProduct(low, high, f64x2.mul(s4, s4));
  return addProduct(f64x2.mul(s, series), exponent, f64x2.splat(Math.LN2));
}
