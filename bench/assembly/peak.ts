/**
 * 48 operations a turn, in six chains of multiplications and six of additions: enough to hide their latency, and few enough
 * for the registers. The chains start from memory and end there, so that no compiler merges or drops them.
 */
export function multiplyAndAdd(at: usize, turns: u32, factor: f32, term: f32): void {
  const by = f32x4.splat(factor);
  const more = f32x4.splat(term);
  // prettier-ignore
  let a = v128.load(at), b = v128.load(at, 16), c = v128.load(at, 32), d = v128.load(at, 48), e = v128.load(at, 64), f = v128.load(at, 80),
    g = v128.load(at, 96), h = v128.load(at, 112), i = v128.load(at, 128), j = v128.load(at, 144), k = v128.load(at, 160), l = v128.load(at, 176);
  do {
    a = f32x4.mul(a, by);
    b = f32x4.add(b, more);
    c = f32x4.mul(c, by);
    d = f32x4.add(d, more);
    e = f32x4.mul(e, by);
    f = f32x4.add(f, more);
    g = f32x4.mul(g, by);
    h = f32x4.add(h, more);
    i = f32x4.mul(i, by);
    j = f32x4.add(j, more);
    k = f32x4.mul(k, by);
    l = f32x4.add(l, more);
  } while (--turns);
  v128.store(at, v128.or(v128.or(v128.or(a, b), v128.or(c, d)), v128.or(e, f)));
  v128.store(at, v128.or(v128.or(v128.or(g, h), v128.or(i, j)), v128.or(k, l)), 16);
}
