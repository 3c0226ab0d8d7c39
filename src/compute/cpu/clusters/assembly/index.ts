// Kernels over row-major float32 rows. They read up to three rows and three values past the last, and write up to three
// results past it. Centres and sums have their width rounded up to a multiple of four.

function addSquaredGap(sum: v128, values: v128, centre: v128): v128 {
  const gap = f32x4.sub(values, centre);
  return f32x4.add(sum, f32x4.mul(gap, gap));
}

/** a0 + a1, a2 + a3, b0 + b1, b2 + b3. */
function addPairs(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** Each row's nearest centre, the first of equals, and its squared distance. Four rows share each load of a centre. */
export function nearest(
  rows: usize,
  rowCount: usize,
  width: usize,
  centres: usize,
  count: i32,
  groups: usize,
  distances: usize,
): void {
  const stride = width << 2;
  const whole = stride & ~15;
  const ownLanes = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat((width & 3) as i32));
  for (let row: usize = 0; row < rowCount; row += 4) {
    const first = rows + row * stride;
    const second = first + stride;
    const third = second + stride;
    const fourth = third + stride;
    let least = f32x4.splat(Infinity);
    let best = i32x4.splat(0);
    for (let group = 0, centre = centres; group < count; group++, centre += (stride + 15) & ~15) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let at: usize = 0; at < whole; at += 16) {
        const part = v128.load(centre + at);
        a = addSquaredGap(a, v128.load(first + at), part);
        b = addSquaredGap(b, v128.load(second + at), part);
        c = addSquaredGap(c, v128.load(third + at), part);
        d = addSquaredGap(d, v128.load(fourth + at), part);
      }
      if (whole < stride) {
        const part = v128.load(centre + whole);
        a = addSquaredGap(a, v128.and(v128.load(first + whole), ownLanes), part);
        b = addSquaredGap(b, v128.and(v128.load(second + whole), ownLanes), part);
        c = addSquaredGap(c, v128.and(v128.load(third + whole), ownLanes), part);
        d = addSquaredGap(d, v128.and(v128.load(fourth + whole), ownLanes), part);
      }
      const distance = addPairs(addPairs(a, b), addPairs(c, d));
      best = v128.bitselect(i32x4.splat(group), best, f32x4.lt(distance, least));
      least = f32x4.pmin(least, distance);
    }
    v128.store(groups + (row << 2), best);
    v128.store(distances + (row << 2), least);
  }
}

/** Adds each row times its weight to its group's float64 sums, and the weight to its size. */
export function addRows(
  rows: usize,
  rowCount: usize,
  width: usize,
  weights: usize,
  groups: usize,
  sums: usize,
  sizes: usize,
): void {
  const sumBytes = ((width + 3) & ~3) << 3;
  for (let row: usize = 0; row < rowCount; row++) {
    const group = load<u32>(groups + (row << 2)) as usize;
    const weight = load<f32>(weights + (row << 2)) as f64;
    store<f64>(sizes + (group << 3), load<f64>(sizes + (group << 3)) + weight);
    const factor = f64x2.splat(weight);
    let values = rows + ((row * width) << 2);
    for (let sum = sums + group * sumBytes, end = sum + sumBytes; sum < end; sum += 32, values += 16) {
      const low = f64x2.promote_low_f32x4(v128.load64_zero(values));
      const high = f64x2.promote_low_f32x4(v128.load64_zero(values, 8));
      v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(factor, low)));
      v128.store(sum, f64x2.add(v128.load(sum, 16), f64x2.mul(factor, high)), 16);
    }
  }
}
