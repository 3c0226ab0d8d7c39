// What the losses of src/losses share, for a kernel that binds `scores`.

// The gradients lie in their buffer as the scores do.
fn scoreAt(row: u32, output: u32) -> u32 {
  return job.firstAddend + output * sizes.shardRows + row;
}

fn scoreOf(row: u32, output: u32) -> f32 {
  return scores[scoreAt(row, output)];
}

fn logOnePlus(x: f32) -> f32 {
  return select(log(1.0 + x), x * (1.0 - x * (0.5 - x / 3.0)), x < 0.01);
}

fn softplus(x: f32) -> f32 {
  return max(x, 0.0) + logOnePlus(exp(-abs(x)));
}

fn sigmoid(x: f32) -> f32 {
  let small = exp(-abs(x));
  return select(small, 1.0, x >= 0.0) / (1.0 + small);
}

// (e^x − 1) / x − 1, with all its digits near 0.
fn excessGrowth(x: f32) -> f32 {
  if (abs(x) > 0.25) { return (exp(x) - 1.0) / x - 1.0; }
  return x * (1.0 / 2.0 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0 + x / 720.0))));
}

// A deviance's score and label are logarithms of ratios to the base score's mean. Within this, nothing overflows.
const MOST_LOG = 30.0;

fn limited(logarithm: f32) -> f32 {
  return clamp(logarithm, -MOST_LOG, MOST_LOG);
}

// The variance is the mean to this power. The two terms have opposite signs, so nothing cancels.
fn deviance(score: f32, label: f32, power: f32) -> f32 {
  let up = 2.0 - power;
  if (label == LOG_OF_ZERO) { return 2.0 * exp(up * limited(score)) / up; }
  let gap = limited(score) - limited(label);
  return 2.0 * exp(up * limited(label)) * gap * (excessGrowth(up * gap) - excessGrowth((1.0 - power) * gap));
}

fn devianceSlopes(score: f32, label: f32, power: f32) -> vec2f {
  let gap = limited(label) - limited(score);
  let excess = select(gap * (1.0 + excessGrowth(gap)), -1.0, label == LOG_OF_ZERO);
  let ratio = select(exp(gap), 0.0, label == LOG_OF_ZERO);
  return exp((2.0 - power) * limited(score)) * vec2f(-excess, 2.0 - power + (power - 1.0) * ratio);
}

// 1 for a row of the output's class, else −1.
fn signOf(label: f32, output: u32) -> f32 {
  return select(-1.0, 1.0, u32(label) == select(output, 1u, job.outputs == 1u));
}

// A row's largest log share, and the other shares as a multiple of it: 1 − p keeps its digits that way.
struct Shares {
  top: f32,
  rest: f32,
}

fn sharesOf(row: u32) -> Shares {
  if (job.outputs == 1u) { return Shares(); }
  var shares = Shares(logShare(scoreOf(row, 0u)), 0.0);
  for (var output = 1u; output < job.outputs; output++) {
    let share = logShare(scoreOf(row, output));
    let ratio = exp(-abs(share - shares.top));
    shares = Shares(max(share, shares.top), select(shares.rest + ratio, (shares.rest + 1.0) * ratio, share > shares.top));
  }
  return shares;
}

// The log loss of several classes.
fn shareLoss(row: u32, label: f32, shares: Shares) -> f32 {
  return shares.top - logShare(scoreOf(row, u32(label))) + logOnePlus(shares.rest);
}
