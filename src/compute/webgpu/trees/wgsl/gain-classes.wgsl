// The gain of classification, whose channels are the weight of each class and the count. Both impurities are
// written as sums of terms that are never negative, so nothing cancels.

var<private> nodeWeight: f32;
// The class whose rate orders the levels.
var<private> orderClass: u32;

// Returns the least gain that the node may split for.
fn prepareGain(scales: vec2f) -> f32 {
  var weight = Wide();
  for (var label = 0u; label < CLASSES; label++) { weight = plus(weight, total[label]); }
  nodeWeight = unsignedFloat(weight);
  return job.minGain * nodeWeight;
}

// x ln x − x + 1. WGSL's log has few digits near 1, where the series has many.
fn divergence(x: f32) -> f32 {
  let u = x - 1.0;
  if (abs(u) > 0.3) { return x * log(max(x, 1e-30)) - u; }
  var series = 0.0;
  for (var power = 12.0; power >= 2.0; power -= 1.0) { series = 1.0 / (power * (power - 1.0)) - u * series; }
  return u * u * series;
}

fn sidesOf(label: u32) -> vec2f {
  return vec2f(unsignedFloat(left[label]), unsignedFloat(minus(total[label], left[label])));
}

fn gainOfLeft() -> f32 {
  var sides = vec2f();
  for (var label = 0u; label < CLASSES; label++) { sides += sidesOf(label); }
  var distance = 0.0;
  var nats = vec2f();
  var differs = false;
  for (var label = 0u; label < CLASSES; label++) {
    let rates = sidesOf(label) / sides;
    let gap = rates.x - rates.y;
    distance += gap * gap;
    differs |= abs(gap) > 1e-6 * (rates.x + rates.y);
    if (job.entropy == 1u && any(total[label] != Wide())) {
      let rate = unsignedFloat(total[label]) / nodeWeight;
      nats += rate * vec2f(divergence(rates.x / rate), divergence(rates.y / rate));
    }
  }
  if (!differs) { return 0.0; }
  if (job.entropy == 1u) { return dot(sides, nats) / log(2.0); }
  return sides.x * sides.y / nodeWeight * distance;
}

fn orderCount() -> u32 {
  return select(1u, 3u, CLASSES > 2u);
}

fn comesBefore(label: u32, other: u32) -> bool {
  return i32(minus(total[other], total[label]).y) < 0 || (all(total[label] == total[other]) && label < other);
}

// The positive class, or the heaviest that has not had its turn.
fn prepareOrder(order: u32) {
  if (CLASSES <= 2u) {
    orderClass = CLASSES - 1u;
    return;
  }
  var next = NONE;
  for (var label = 0u; label < CLASSES; label++) {
    if (order > 0u && !comesBefore(orderClass, label)) { continue; }
    if (next == NONE || comesBefore(label, next)) { next = label; }
  }
  orderClass = next;
}

fn orderKey(bin: u32) -> f32 {
  var weight = Wide();
  for (var label = 0u; label < CLASSES; label++) { weight = plus(weight, sumOf(bin, label)); }
  return unsignedFloat(sumOf(bin, orderClass)) / unsignedFloat(weight);
}
