// The gain of regression and boosting, whose channels are a value G, a weight H and the count.
//
// With a = H_L + λ and b = H_R + λ, the gain G_L²/a + G_R²/b − G²/(H + λ) equals
// ab/(a + b) × (G_L/a − G_R/b)² − λG²/((a + b)(H + λ)), which has no large terms that cancel.

var<private> l2: f32;
var<private> penalty: f32;
var<private> minChildWeight: f32;
var<private> smoothing: f32;
// How far quantising may have moved a row's value from the node's mean × the row's weight.
var<private> rowError: f32;
// A whole number near the node's mean. It is taken away in integers, so that float32 keeps the digits that differ.
var<private> centre: i32;

fn centredMean(value: Wide, weight: Wide, added: f32) -> f32 {
  let centred = signedFloat(minus(value, times(weight, widen(centre))));
  return (centred - f32(centre) * added) / (unsignedFloat(weight) + added);
}

fn cappedProduct(a: f32, b: f32) -> f32 {
  return min(a, 1e36 / max(b, 1.0)) * b;
}

// Returns the least gain that the node may split for.
fn prepareGain(scales: vec2f) -> f32 {
  l2 = job.l2 * scales.y;
  minChildWeight = job.minChildWeight * scales.y;
  smoothing = job.categorySmoothing * scales.y;
  let weight = unsignedFloat(total[1]);
  let mean = signedFloat(total[0]) / (weight + l2);
  rowError = 0.5 + f32(job.roundedWeights) * abs(mean);
  centre = i32(round(mean));
  penalty = mean * signedFloat(total[0]) * (l2 / (weight + 2.0 * l2));
  // One factor at a time, and capped above any real gain, because the product may overflow.
  let ratio = scales.x / scales.y;
  let size = select(scales.y, weight, job.gainPerWeight == 1u);
  return cappedProduct(cappedProduct(cappedProduct(job.minGain, ratio), size), ratio);
}

fn gainOfLeft() -> f32 {
  let rightWeight = minus(total[1], left[1]);
  let weights = vec2f(unsignedFloat(left[1]), unsignedFloat(rightWeight));
  if (min(weights.x, weights.y) < minChildWeight) { return 0.0; }
  let sides = weights + l2;
  let means = vec2f(centredMean(left[0], left[1], l2), centredMean(minus(total[0], left[0]), rightWeight, l2));
  let gap = abs(means.x - means.y);
  let counts = vec2f(f32(left[COUNT].x), f32(total[COUNT].x - left[COUNT].x));
  let noise = rowError * counts / sides + 1e-6 * abs(means);
  if (gap <= noise.x + noise.y) { return 0.0; }
  let spread = min(sides.x, sides.y) * (max(sides.x, sides.y) / (sides.x + sides.y)) * gap * gap;
  return select(0.0, spread - penalty, beats(spread, penalty));
}

fn orderCount() -> u32 {
  return 1u;
}

fn prepareOrder(order: u32) {}

fn orderKey(bin: u32) -> f32 {
  return centredMean(sumOf(bin, 0u), sumOf(bin, 1u), smoothing);
}
