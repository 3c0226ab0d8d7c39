// The losses of docs/reference/learners.md, for a kernel that binds `scores`.
// In regression a score is the residual F − y.

fn scoreOf(row: u32, output: u32) -> f32 {
  return scores[output * job.shardRows + row];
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

fn signOf(label: u32, output: u32) -> f32 {
  return select(-1.0, 1.0, label == select(output, 1u, job.outputs == 1u));
}

// The logarithm of a class's share, up to a constant.
fn logShare(score: f32) -> f32 {
  if (job.loss == SPARK_LOGISTIC) { return -softplus(-2.0 * score); }
  return score;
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

fn lossOf(row: u32, label: u32, shares: Shares) -> f32 {
  if (job.outputs > 1u) { return shares.top - logShare(scoreOf(row, label)) + logOnePlus(shares.rest); }
  let score = scoreOf(row, 0u);
  switch job.loss {
    case LOGISTIC: { return softplus(-signOf(label, 0u) * score); }
    case SPARK_LOGISTIC: { return softplus(-2.0 * signOf(label, 0u) * score); }
    case SPARK_ABSOLUTE: { return abs(score); }
    default: { return score * score; }
  }
}

// The gradient and the Hessian.
fn slopesOf(score: f32, s: f32, shares: Shares, firstRound: bool) -> vec2f {
  switch job.loss {
    case LOGISTIC: { return sigmoid(-s * score) * vec2f(-s, sigmoid(s * score)); }
    case SOFTMAX: {
      let p = exp(score - shares.top) / (1.0 + shares.rest);
      let q = select(1.0 - p, shares.rest / (1.0 + shares.rest), score == shares.top);
      return vec2f(select(p, -q, s > 0.0), 2.0 * p * q);
    }
    case SPARK_SQUARED: { return vec2f(select(2.0 * score, score, firstRound), 1.0); }
    case SPARK_ABSOLUTE: { return vec2f(select(select(1.0, -1.0, score <= 0.0) * job.scoreUnit, score, firstRound), 1.0); }
    case SPARK_LOGISTIC: { return vec2f(select(-4.0 * s * sigmoid(-2.0 * s * score), score - s, firstRound), 1.0); }
    default: { return vec2f(score, 1.0); }
  }
}
