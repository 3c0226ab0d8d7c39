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

fn isBounded() -> bool {
  return any(abs(bounds) < vec2f(NO_BOUND));
}

fn within(means: vec2f, limits: vec2f) -> vec2f {
  return min(max(means, limits.xx), limits.yy);
}

// What is left of the sides' spread when their means must stay within the node's bounds.
fn boundedSpread(spread: f32, means: vec2f, sides: vec2f) -> f32 {
  let limits = bounds - f32(centre);
  let held = within(means, limits);
  if (all(held == means)) { return spread; }
  if (held.x == held.y) { return 0.0; }
  let pooled = within(vec2f(dot(sides / (sides.x + sides.y), means)), limits);
  return min(spread, dot(sides, (held - pooled) * (2.0 * means - held - pooled)));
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
  if (isBounded()) {
    let held = within(vec2f(mean, signedFloat(total[0]) / (weight + 2.0 * l2)), bounds);
    penalty = l2 * held.x * held.y;
  }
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
  if (gap <= noise.x + noise.y || direction * (means.y - means.x) < 0.0) { return 0.0; }
  var spread = min(sides.x, sides.y) * (max(sides.x, sides.y) / (sides.x + sides.y)) * gap * gap;
  if (isBounded()) { spread = boundedSpread(spread, means, sides); }
  return select(0.0, spread - penalty, beats(spread, penalty));
}

fn orderCount() -> u32 {
  return 1u;
}

fn prepareOrder(order: u32) {}

fn orderKey(bin: u32) -> f32 {
  return centredMean(sumOf(bin, 0u), sumOf(bin, 1u), smoothing);
}
