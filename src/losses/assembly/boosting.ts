/**
 * Boosting's losses and gradients, two rows at a time. Ranges start at an even row, and an odd range is followed
 * by a finite row of padding. `at` is a row's offset in bytes.
 */
import { Pair } from "../../compute/cpu/trees/assembly/pair";
import { Workspace } from "../../compute/cpu/trees/assembly/workspace";

/** By the `code` that each declares. One that a function here does not know is a trap. */
enum Loss {
  Squared = 0,
  Logistic = 1,
  Softmax = 2,
  SparkSquared = 3,
  SparkAbsolute = 4,
  SparkLogistic = 5,
  Quantile = 6,
  Absolute = 7,
  Poisson = 8,
  Gamma = 9,
  Tweedie = 10,
}

@unmanaged
export class Objective {
  loss: Loss;
  parameter: f64;
  hasConstantHessian: bool;
  outputs: u32;
  labels: usize;
  /** 0 when every row counts once. */
  weights: usize;
  /** Output by output, `outputBytes` apart. */
  scores: usize;
  outputBytes: usize;
  /** Laid out as the scores, before weighting. */
  gradients: usize;
  /** Likewise, or 0 where they follow from the gradients. */
  hessians: usize;

  @inline scoresOf(output: u32): usize {
    return this.scores + <usize>output * this.outputBytes;
  }

  @inline score(output: u32, at: usize): v128 {
    return v128.load(this.scoresOf(output) + at);
  }

  @inline gradientsOf(output: u32): usize {
    return this.gradients + <usize>output * this.outputBytes;
  }

  @inline isClass(label: u32, at: usize): v128 {
    return f64x2.eq(v128.load(this.labels + at), f64x2.splat(<f64>label));
  }

  /** Negates the lanes whose row is of the class. */
  @inline against(label: u32, at: usize, pair: v128): v128 {
    return v128.xor(pair, i64x2.shl(this.isClass(label, at), 63));
  }

  /** Times the rows' weights, and 0 past the end. */
  @inline weighted(pair: v128, at: usize, end: usize): v128 {
    if (this.weights) pair = f64x2.mul(pair, v128.load(this.weights + at));
    if (at + 8 == end) pair = f64x2.replace_lane(pair, 1, 0);
    return pair;
  }

  /** p(1 − p) is |g|(1 − |g|) for either label, so the log losses need no array. */
  @inline hessian(gradient: v128, at: usize): v128 {
    if (this.hasConstantHessian) return f64x2.splat(1);
    if (this.hessians) return v128.load(this.hessians + at);
    const size = f64x2.abs(gradient);
    const spread = f64x2.mul(size, f64x2.sub(f64x2.splat(1), size));
    if (this.loss == Loss.Logistic) return spread;
    if (this.loss != Loss.Softmax) unreachable();
    return f64x2.add(spread, spread);
  }
}

export function setObjective(
  objective: Objective,
  loss: Loss,
  parameter: f64,
  hasConstantHessian: bool,
  outputs: u32,
  labels: usize,
  weights: usize,
  scores: usize,
  outputBytes: usize,
  gradients: usize,
  hessians: usize,
): void {
  objective.loss = loss;
  objective.parameter = parameter;
  objective.hasConstantHessian = hasConstantHessian;
  objective.outputs = outputs;
  objective.labels = labels;
  objective.weights = weights;
  objective.scores = scores;
  objective.outputBytes = outputBytes;
  objective.gradients = gradients;
  objective.hessians = hessians;
}

/** A float64 for each row of a block. */
const HIGHEST = memory.data(8192, 16);
const TOTALS = memory.data(8192, 16);

/** Also leaves the gradients, which share the exponentials. Each loop is short, so that its rows overlap. */
function sumSoftmaxLoss(objective: Objective, begin: usize, end: usize): f64 {
  const bytes = (end - begin + 15) & ~15;
  const labels = objective.labels + begin;
  memory.copy(HIGHEST, objective.scores + begin, bytes);
  memory.fill(TOTALS, 0, bytes);
  for (let output: u32 = 1; output < objective.outputs; output++) {
    const scores = objective.scoresOf(output) + begin;
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(at, f64x2.pmax(v128.load(at, HIGHEST), v128.load(scores + at)), HIGHEST);
  }
  for (let output: u32 = 0; output < objective.outputs; output++) {
    const scores = objective.scoresOf(output) + begin;
    const powers = objective.gradientsOf(output) + begin;
    for (let at: usize = 0; at < bytes; at += 16) {
      const power = Pair.exp(f64x2.sub(v128.load(scores + at), v128.load(at, HIGHEST)));
      v128.store(powers + at, power);
      v128.store(at, f64x2.add(v128.load(at, TOTALS), power), TOTALS);
    }
  }
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const first = v128.load64_zero(objective.scoresOf(<u32>load<f64>(labels + at)) + begin + at);
    const own = v128.load64_lane(
      objective.scoresOf(<u32>load<f64>(labels + at, 8)) + begin + at + 8,
      first,
      1,
    );
    const total = v128.load(at, TOTALS);
    const loss = f64x2.sub(f64x2.add(v128.load(at, HIGHEST), Pair.log(total)), own);
    sum = f64x2.add(sum, objective.weighted(loss, begin + at, end));
    v128.store(at, f64x2.div(f64x2.splat(1), total), TOTALS);
  }
  for (let output: u32 = 0; output < objective.outputs; output++) {
    const gradients = objective.gradientsOf(output) + begin;
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(gradients + at, f64x2.mul(v128.load(gradients + at), v128.load(at, TOTALS)));
  }
  for (let at = begin; at < end; at += 8) {
    const own = objective.gradientsOf(<u32>load<f64>(objective.labels + at)) + at;
    store<f64>(own, load<f64>(own) - 1);
  }
  return Pair.sum(sum);
}

function oneAgainstRestLoss(objective: Objective, at: usize): v128 {
  let sum = f64x2.splat(0);
  let own = sum;
  for (let output: u32 = 0; output < objective.outputs; output++) {
    const margin = Pair.times(objective.score(output, at), 2);
    const probability = Pair.sigmoid(margin, Pair.decay(margin));
    sum = f64x2.add(sum, probability);
    own = v128.bitselect(probability, own, objective.isClass(output, at));
  }
  return Pair.log(f64x2.div(sum, own));
}

/**
 * The loss is max(x, 0) + ln(1 + exp(−|x|)), and without weights one logarithm of a product serves all the rows.
 * Also leaves the logistic gradient, which shares the exponential.
 */
function sumBinaryLoss(objective: Objective, begin: usize, end: usize, slope: f64): f64 {
  let sum = f64x2.splat(0);
  let product = f64x2.splat(1);
  for (let at = begin; at < end; at += 16) {
    const error = objective.against(1, at, Pair.times(objective.score(0, at), slope));
    const decay = Pair.decay(error);
    v128.store(objective.gradients + at, objective.against(1, at, Pair.sigmoid(error, decay)));
    let loss = f64x2.pmax(error, f64x2.splat(0));
    if (objective.weights) loss = f64x2.add(loss, Pair.log(Pair.plus(decay, 1)));
    else product = Pair.join(objective.weighted(decay, at, end), product, product);
    sum = f64x2.add(sum, objective.weighted(loss, at, end));
  }
  return Pair.sum(f64x2.add(sum, Pair.log(product)));
}

/**
 * The deviance whose variance is the mean to this power, but for a term of the label alone. Also leaves the gradients
 * and Hessians, which share the exponentials.
 */
function sumDeviance(objective: Objective, begin: usize, end: usize, power: f64): f64 {
  const up = 2 - power;
  const down = power - 1;
  let sum = f64x2.splat(0);
  for (let at = begin; at < end; at += 16) {
    const score = objective.score(0, at);
    const label = v128.load(objective.labels + at);
    const rising = up == 0 ? f64x2.splat(1) : Pair.cappedExp(Pair.times(score, up));
    const falling = down == 0 ? label : f64x2.mul(label, Pair.cappedExp(Pair.times(score, -down)));
    v128.store(objective.gradients + at, f64x2.sub(rising, falling));
    v128.store(objective.hessians + at, f64x2.add(Pair.times(rising, up), Pair.times(falling, down)));
    const above = up == 0 ? score : Pair.times(rising, 1 / up);
    const below = down == 0 ? f64x2.neg(f64x2.mul(label, score)) : Pair.times(falling, 1 / down);
    sum = f64x2.add(sum, objective.weighted(f64x2.add(above, below), at, end));
  }
  return 2 * Pair.sum(sum);
}

/** `above` where the residual is above 0, `below` where it is below, and otherwise 0. */
function slopeBySign(residual: v128, above: f64, below: f64): v128 {
  const zero = f64x2.splat(0);
  const rise = v128.and(f64x2.splat(above), f64x2.gt(residual, zero));
  return v128.or(rise, v128.and(f64x2.splat(below), f64x2.lt(residual, zero)));
}

/** The weighted loss of at most 1024 rows. It must run before each round's gradients, which use what it leaves. */
export function sumLoss(objective: Objective, first: usize, count: usize): f64 {
  const loss = objective.loss;
  const end = (first + count) << 3;
  if (loss == Loss.Softmax) return sumSoftmaxLoss(objective, first << 3, end);
  if (loss == Loss.Logistic) return sumBinaryLoss(objective, first << 3, end, 1);
  if (loss == Loss.SparkLogistic && objective.outputs == 1)
    return sumBinaryLoss(objective, first << 3, end, 2);
  if (loss == Loss.Poisson) return sumDeviance(objective, first << 3, end, 1);
  if (loss == Loss.Gamma) return sumDeviance(objective, first << 3, end, 2);
  if (loss == Loss.Tweedie) return sumDeviance(objective, first << 3, end, objective.parameter);
  const level = objective.parameter;
  let sum = f64x2.splat(0);
  for (let at = first << 3; at < end; at += 16) {
    let pair = f64x2.sub(objective.score(0, at), v128.load(objective.labels + at));
    if (loss == Loss.Squared || loss == Loss.SparkSquared) pair = f64x2.mul(pair, pair);
    else if (loss == Loss.SparkLogistic) pair = oneAgainstRestLoss(objective, at);
    else if (loss == Loss.SparkAbsolute || loss == Loss.Absolute) pair = f64x2.abs(pair);
    else if (loss == Loss.Quantile) pair = f64x2.mul(pair, slopeBySign(pair, 1 - level, -level));
    else unreachable();
    sum = f64x2.add(sum, objective.weighted(pair, at, end));
  }
  return Pair.sum(sum);
}

/** Spark's binary gradient is four times the one that `sumBinaryLoss` left. */
function scaleGradients(objective: Objective, end: usize): void {
  for (let at = objective.gradients, last = at + end; at < last; at += 16)
    v128.store(at, Pair.times(v128.load(at), 4));
}

function fillGradients(objective: Objective, end: usize, output: u32, firstRound: bool): void {
  const loss = objective.loss;
  const label = objective.outputs > 1 ? output : 1;
  const one = f64x2.splat(1);
  for (let at: usize = 0; at < end; at += 16) {
    const score = objective.score(output, at);
    let gradient = f64x2.sub(score, v128.load(objective.labels + at));
    if (loss == Loss.Squared) {
      // The residual is the gradient.
    } else if (loss == Loss.SparkLogistic) {
      const error = objective.against(label, at, f64x2.add(score, score));
      gradient = firstRound
        ? f64x2.add(score, objective.against(label, at, one))
        : objective.against(label, at, Pair.times(Pair.sigmoid(error, Pair.decay(error)), 4));
    } else if (loss == Loss.SparkSquared) {
      if (!firstRound) gradient = f64x2.add(gradient, gradient);
    } else if (loss == Loss.SparkAbsolute) {
      if (!firstRound) gradient = v128.bitselect(one, f64x2.neg(one), f64x2.gt(gradient, f64x2.splat(0)));
    } else if (loss == Loss.Absolute) {
      gradient = slopeBySign(gradient, 1, -1);
    } else if (loss == Loss.Quantile) {
      gradient = slopeBySign(gradient, 1 - objective.parameter, -objective.parameter);
    } else unreachable();
    v128.store(objective.gradientsOf(output) + at, gradient);
  }
}

/** Computes one output's gradients, and writes the largest weighted gradient and Hessian to `largest`. */
export function differentiate(
  objective: Objective,
  count: usize,
  output: u32,
  firstRound: bool,
  largest: usize,
): void {
  const end = count << 3;
  if (objective.loss == Loss.SparkLogistic && objective.outputs == 1 && !firstRound)
    scaleGradients(objective, end);
  else if (objective.hasConstantHessian) fillGradients(objective, end, output, firstRound);
  const own = objective.gradientsOf(output);
  let gradients = f64x2.splat(0);
  let hessians = gradients;
  for (let at: usize = 0; at < end; at += 16) {
    const gradient = v128.load(own + at);
    gradients = f64x2.pmax(gradients, objective.weighted(f64x2.abs(gradient), at, end));
    hessians = f64x2.pmax(hessians, objective.weighted(objective.hessian(gradient, at), at, end));
  }
  v128.store(largest, f64x2(Pair.largest(gradients), Pair.largest(hessians)));
}

/** Writes the rows' records, each with one repeat. */
export function quantise(
  objective: Objective,
  space: Workspace,
  count: usize,
  output: u32,
  valueScale: f64,
  weightScale: f64,
): void {
  const end = count << 3;
  const records = space.records;
  const gradients = objective.gradientsOf(output);
  // Adding 1.5 × 2⁵² leaves a whole number in the low word; the second also sets the repeats.
  const lowWord = 6755399441055744.0;
  const lowWordOnce = lowWord + 16777216.0;
  for (let at: usize = 0; at < end; at += 16) {
    const gradient = v128.load(gradients + at);
    const value = f64x2.floor(Pair.line(objective.weighted(gradient, at, end), 0.5, valueScale));
    const hessian = Pair.line(objective.weighted(objective.hessian(gradient, at), at, end), 0.5, weightScale);
    const weight = f64x2.floor(f64x2.pmax(f64x2.splat(1), hessian));
    const both = v128.shuffle<u32>(Pair.plus(value, lowWord), Pair.plus(weight, lowWordOnce), 0, 4, 2, 6);
    v128.store(records + at, both);
  }
}
