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
