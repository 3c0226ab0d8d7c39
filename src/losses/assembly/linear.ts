// Each loss returns its weighted sum over the tile, and writes the weighted derivative by each margin to
// `residuals`. The two log losses also replace the margins with probabilities, and the others but `squared`
// with weighted second derivatives.
import { exp, log } from "../../compute/cpu/linear/assembly/elementary";
import { addProduct, COLUMN, sumLanes } from "../../compute/cpu/linear/assembly/tile";

/** 0 for a row outside the fold, whose values may be of any size. */
function inFold(value: v128, weight: v128): v128 {
  return v128.and(value, f64x2.ne(weight, f64x2.splat(0)));
}

function marginIn(address: usize, weight: v128): v128 {
  return inFold(v128.load(address), weight);
}

export function squared(margins: usize, rowWeights: usize, residuals: usize): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < COLUMN; at += 16) {
    const weight = v128.load(rowWeights + at);
    const margin = marginIn(margins + at, weight);
    const residual = f64x2.mul(weight, margin);
    v128.store(residuals + at, residual);
    total = addProduct(total, residual, margin);
  }
  return sumLanes(total) / 2;
}

/** Of a margin. Past it a loss is so large that any line search turns back. */
const MOST_EXPONENT = 100.0;
/** Stands for a label of 0 under a logarithm. */
const LEAST_LABEL = 1e-300;
/** Of the curvature that reweighted least squares would take. Where a loss is nearly straight, Newton's step has no end. */
const LEAST_BEND = 0.01;

function expOf(x: v128): v128 {
  return exp(f64x2.pmin(x, f64x2.splat(MOST_EXPONENT)));
}

function logOf(label: v128): v128 {
  return log(f64x2.pmax(label, f64x2.splat(LEAST_LABEL)));
}

function times(factor: f64, x: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), x);
}

export function poisson(margins: usize, rowWeights: usize, residuals: usize, labels: usize): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < COLUMN; at += 16) {
    const weight = v128.load(rowWeights + at);
    const margin = marginIn(margins + at, weight);
    const label = v128.load(labels + at);
    const mean = expOf(margin);
    const slope = f64x2.sub(mean, label);
    total = addProduct(total, weight, addProduct(slope, label, f64x2.sub(logOf(label), margin)));
    v128.store(residuals + at, f64x2.mul(weight, slope));
    v128.store(margins + at, f64x2.mul(weight, mean));
  }
  return sumLanes(total);
}

export function gamma(margins: usize, rowWeights: usize, residuals: usize, labels: usize): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < COLUMN; at += 16) {
    const weight = v128.load(rowWeights + at);
    const gap = f64x2.sub(logOf(v128.load(labels + at)), marginIn(margins + at, weight));
    const ratio = expOf(gap);
    const slope = f64x2.sub(f64x2.splat(1), ratio);
    total = f64x2.sub(total, f64x2.mul(weight, f64x2.add(slope, gap)));
    v128.store(residuals + at, f64x2.mul(weight, slope));
    v128.store(margins + at, f64x2.mul(weight, f64x2.pmax(ratio, f64x2.splat(LEAST_BEND))));
  }
  return sumLanes(total);
}

export function tweedie(
  margins: usize,
  rowWeights: usize,
  residuals: usize,
  labels: usize,
  _outputs: usize,
  power: f64,
): f64 {
  const up = 2 - power;
  const down = power - 1;
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < COLUMN; at += 16) {
    const weight = v128.load(rowWeights + at);
    const margin = marginIn(margins + at, weight);
    const label = v128.load(labels + at);
    const rising = expOf(times(up, margin));
    const falling = f64x2.mul(label, expOf(times(-down, margin)));
    const least = v128.and(expOf(times(up, logOf(label))), f64x2.gt(label, f64x2.splat(0)));
    const loss = f64x2.add(
      times(1 / up, f64x2.sub(rising, least)),
      times(1 / down, f64x2.sub(falling, least)),
    );
    total = addProduct(total, weight, loss);
    v128.store(residuals + at, f64x2.mul(weight, f64x2.sub(rising, falling)));
    const bend = f64x2.add(times(max(up, LEAST_BEND), rising), times(down, falling));
    v128.store(margins + at, f64x2.mul(weight, bend));
  }
  return sumLanes(total);
}

/** size × √(1 + margin²) + tilt × margin: a V whose corner is rounded over a width of 1. */
function roundedCorner(margins: usize, rowWeights: usize, residuals: usize, size: f64, tilt: f64): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < COLUMN; at += 16) {
    const weight = v128.load(rowWeights + at);
    const margin = marginIn(margins + at, weight);
    const square = addProduct(f64x2.splat(1), margin, margin);
    const root = f64x2.sqrt(square);
    const pull = f64x2.div(f64x2.splat(size), root);
    total = addProduct(total, weight, f64x2.add(times(size, root), times(tilt, margin)));
    v128.store(residuals + at, f64x2.mul(weight, addProduct(f64x2.splat(tilt), pull, margin)));
    const bend = f64x2.pmax(f64x2.div(pull, square), times(LEAST_BEND, pull));
    v128.store(margins + at, f64x2.mul(weight, bend));
  }
  return sumLanes(total);
}

export function absolute(margins: usize, rowWeights: usize, residuals: usize): f64 {
  return roundedCorner(margins, rowWeights, residuals, 1, 0);
}

export function quantile(
  margins: usize,
  rowWeights: usize,
  residuals: usize,
  _labels: usize,
  _outputs: usize,
  share: f64,
): f64 {
  return roundedCorner(margins, rowWeights, residuals, 0.5, 0.5 - share);
}

export function logistic(margins: usize, rowWeights: usize, residuals: usize, classes: usize): f64 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  let total = zero;
  // In two loops, whose short chains of dependent operations overlap better than one long chain.
  for (let at: usize = 0; at < COLUMN; at += 16) {
    v128.store(residuals + at, exp(f64x2.neg(f64x2.abs(marginIn(margins + at, v128.load(rowWeights + at))))));
  }
  for (let at: usize = 0; at < COLUMN; at += 16) {
    const weight = v128.load(rowWeights + at);
    const margin = marginIn(margins + at, weight);
    const label = v128.load(classes + at);
    const odds = v128.load(residuals + at);
    const sum = f64x2.add(one, odds);
    const probability = f64x2.div(v128.bitselect(one, odds, f64x2.ge(margin, zero)), sum);
    const hinge = f64x2.sub(f64x2.pmax(margin, zero), f64x2.mul(label, margin));
    total = addProduct(total, weight, f64x2.add(hinge, log(sum)));
    v128.store(margins + at, probability);
    v128.store(residuals + at, f64x2.mul(weight, f64x2.sub(probability, label)));
  }
  return sumLanes(total);
}

/** Each row's largest margin, and later the sum of its odds. */
const BY_ROW = memory.data(COLUMN as i32, 16);

/** `margins` and `residuals` have a column for each class. Columns are read whole, as a row's cells share a set of the cache. */
export function softmax(
  margins: usize,
  rowWeights: usize,
  residuals: usize,
  classes: usize,
  count: usize,
): f64 {
  const end = count * COLUMN;
  memory.copy(BY_ROW, margins, COLUMN);
  for (let column = COLUMN; column < end; column += COLUMN) {
    for (let at: usize = 0; at < COLUMN; at += 16)
      v128.store(BY_ROW + at, f64x2.pmax(v128.load(BY_ROW + at), v128.load(margins + column + at)));
  }
  let total: f64 = 0;
  for (let at: usize = 0; at < COLUMN; at += 8) {
    const weight = load<f64>(rowWeights + at);
    if (weight != 0) total += weight * (load<f64>(BY_ROW + at) - load<f64>(ownCell(margins, classes, at)));
  }
  for (let cell: usize = 0; cell < end; cell += 16) {
    const at = cell % COLUMN;
    const gap = f64x2.sub(v128.load(margins + cell), v128.load(BY_ROW + at));
    v128.store(margins + cell, inline.always(exp(inFold(gap, v128.load(rowWeights + at)))));
  }

  memory.copy(BY_ROW, margins, COLUMN);
  for (let cell = COLUMN; cell < end; cell += 16) {
    const sum = BY_ROW + (cell % COLUMN);
    v128.store(sum, f64x2.add(v128.load(sum), v128.load(margins + cell)));
  }
  for (let at: usize = 0; at < COLUMN; at += 16) {
    total += sumLanes(f64x2.mul(v128.load(rowWeights + at), log(v128.load(BY_ROW + at))));
    v128.store(BY_ROW + at, f64x2.div(f64x2.splat(1), v128.load(BY_ROW + at)));
  }
  for (let cell: usize = 0; cell < end; cell += 16) {
    const probability = f64x2.mul(v128.load(margins + cell), v128.load(BY_ROW + (cell % COLUMN)));
    v128.store(margins + cell, probability);
    v128.store(residuals + cell, f64x2.mul(probability, v128.load(rowWeights + (cell % COLUMN))));
  }
  for (let at: usize = 0; at < COLUMN; at += 8) {
    const own = ownCell(residuals, classes, at);
    store<f64>(own, load<f64>(own) - load<f64>(rowWeights + at));
  }
  return total;
}

/** A row's cell in the column of its class. */
function ownCell(columns: usize, classes: usize, at: usize): usize {
  return columns + usize(load<f64>(classes + at)) * COLUMN + at;
}

/** A log loss's weighted second derivative by two margins, from their columns of probabilities. */
export function curvatures(first: usize, second: usize, rowWeights: usize, out: usize): void {
  const same = f64x2.splat(first == second ? 1 : 0);
  for (let at: usize = 0; at < COLUMN; at += 16) {
    const bend = f64x2.mul(v128.load(first + at), f64x2.sub(same, v128.load(second + at)));
    v128.store(out + at, f64x2.mul(bend, v128.load(rowWeights + at)));
  }
}
