// Each takes one row's float32 scores, replaces them with `weight` times the loss's derivatives, and returns the loss.

/** Keeps the derivatives clear of slow subnormal numbers. */
const LEAST_EXPONENT: f32 = -30;

/** Labels are near 1, so a loss there is huge, and Adam's square of its derivative is still finite. */
const MOST_EXPONENT: f32 = 20;
/** Stands for a label of 0 under a logarithm. */
const LEAST_LABEL: f32 = 1e-30;

function expOf(x: f32): f32 {
  return Mathf.exp(min(max(x, LEAST_EXPONENT), MOST_EXPONENT));
}

export function squared(scores: usize, _outputs: usize, label: f32, weight: f32): f32 {
  const residual = load<f32>(scores) - label;
  store<f32>(scores, weight * residual);
  return (residual * residual) / 2;
}

export function poisson(scores: usize, _outputs: usize, label: f32, weight: f32): f32 {
  const score = load<f32>(scores);
  const slope = expOf(score) - label;
  store<f32>(scores, weight * slope);
  return slope + label * (Mathf.log(max(label, LEAST_LABEL)) - score);
}

export function gamma(scores: usize, _outputs: usize, label: f32, weight: f32): f32 {
  const gap = Mathf.log(max(label, LEAST_LABEL)) - load<f32>(scores);
  const slope: f32 = 1 - expOf(gap);
  store<f32>(scores, weight * slope);
  return -slope - gap;
}

export function tweedie(scores: usize, _outputs: usize, label: f32, weight: f32, power: f32): f32 {
  const score = load<f32>(scores);
  const rising = expOf((2 - power) * score);
  const falling = label * expOf((1 - power) * score);
  const least = Mathf.pow(label, 2 - power);
  store<f32>(scores, weight * (rising - falling));
  return (rising - least) / (2 - power) + (falling - least) / (power - 1);
}

export function absolute(scores: usize, outputs: usize, label: f32, weight: f32): f32 {
  return 2 * quantile(scores, outputs, label, 2 * weight, 0.5);
}

export function quantile(scores: usize, _outputs: usize, label: f32, weight: f32, share: f32): f32 {
  const residual = load<f32>(scores) - label;
  const slope: f32 = residual > 0 ? 1 - share : -share;
  store<f32>(scores, weight * slope);
  return slope * residual;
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
