// Each takes one row's float32 scores, replaces them with `weight` times the loss's derivatives, and returns the loss.

/** Keeps the derivatives clear of slow subnormal numbers. */
const LEAST_EXPONENT: f32 = -30;

export function squared(scores: usize, _outputs: usize, label: f32, weight: f32): f32 {
  const residual = load<f32>(scores) - label;
  store<f32>(scores, weight * residual);
  return (residual * residual) / 2;
}

export function logistic(scores: usize, _outputs: usize, label: f32, weight: f32): f32 {
  // Towards the wrong class, so that a small derivative is never a difference of two numbers near 1.
  const side: f32 = 1 - 2 * label;
  const margin = side * load<f32>(scores);
  const odds = Mathf.exp(max(-abs(margin), LEAST_EXPONENT));
  store<f32>(scores, (side * weight * (margin < 0 ? odds : 1)) / (1 + odds));
  return max<f32>(margin, 0) + Mathf.log1p(odds);
}

export function softmax(scores: usize, outputs: usize, label: f32, weight: f32): f32 {
  const end = scores + 4 * outputs;
  const own = scores + 4 * usize(label);
  let top = load<f32>(scores);
  for (let at = scores; at < end; at += 4) top = max(top, load<f32>(at));
  const gap = top - load<f32>(own);
  let sum: f32 = 0;
  for (let at = scores; at < end; at += 4) {
    store<f32>(at, Mathf.exp(max(load<f32>(at) - top, LEAST_EXPONENT)));
    sum += load<f32>(at);
  }
  store<f32>(own, load<f32>(own) - sum);
  for (let at = scores; at < end; at += 4) store<f32>(at, (load<f32>(at) * weight) / sum);
  return gap + Mathf.log(sum);
}
