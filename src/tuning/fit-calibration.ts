/** Fits a calibration on predictions of rows that the model had not seen. */
import { gather, indices, gatherRows } from "../base/arrays.ts";
import { clamp } from "../base/numbers.ts";
import { spreadSample } from "../base/random.ts";
import { TASKS } from "../base/task.ts";
import { mean } from "../metrics/regression.ts";
import type { Outcomes } from "../metrics/score.ts";
import { calibrated, logOddsOf, SOFTENING, type Calibration } from "../pipeline/calibration.ts";

/** A model with no skill still keeps its order of the rows. */
const [LEAST_SLOPE, MOST_SLOPE] = [0.02, 100];

/** In nats over all the rows. Two free numbers gain about 1 from noise alone. */
const LEAST_GAIN = 3;

const MOST_NUMBERS = 2 ** 20;
const STEPS = 40;

/** The total log loss at a slope and an intercept, with its gradient and Hessian. */
type Loss = (point: Calibration) => { value: number; gradient: number[]; hessian: number[] };

function binaryLoss(labels: Float64Array, scores: Float64Array, weights: Float64Array): Loss {
  return ({ slope, intercept }) => {
    let [value, ga, gb, haa, hab, hbb] = [0, 0, 0, 0, 0, 0];
    for (let row = 0; row < scores.length; row++) {
      const [score, weight, target] = [scores[row], weights[row], labels[row]];
      const margin = slope * score + intercept;
      const chance = 1 / (1 + Math.exp(-margin));
      const curve = weight * chance * (1 - chance);
      value += weight * (Math.max(margin, 0) + Math.log1p(Math.exp(-Math.abs(margin))) - target * margin);
      ga += weight * (chance - target) * score;
      gb += weight * (chance - target);
      haa += curve * score * score;
      hab += curve * score;
      hbb += curve;
    }
    return { value, gradient: [ga, gb], hessian: [haa, hab, hbb] };
  };
}

function temperatureLoss(labels: Float64Array, scores: Float64Array, weights: Float64Array): Loss {
  const width = scores.length / labels.length;
  return ({ slope }) => {
    let [value, gradient, curve] = [0, 0, 0];
    for (let row = 0; row < labels.length; row++) {
      const wanted = scores[row * width + labels[row]];
      let [total, first, second] = [0, 0, 0];
      for (let at = row * width; at < (row + 1) * width; at++) {
        const power = Math.exp(slope * scores[at]);
        total += power;
        first += power * scores[at];
        second += power * scores[at] ** 2;
      }
      value += weights[row] * (Math.log(total) - slope * wanted);
      gradient += weights[row] * (first / total - wanted);
      curve += weights[row] * (second / total - (first / total) ** 2);
    }
    return { value, gradient: [gradient, 0], hessian: [curve, 0, 1] };
  };
}

/** In log-odds: how widely calibrated scores are expected to spread. It keeps classes that a score separates finite. */
const USUAL_SPREAD = 5;

function withPrior(loss: Loss, scores: Float64Array): Loss {
  const centre = mean(scores);
  const strength = mean(scores.map((score) => (score - centre) ** 2)) / USUAL_SPREAD ** 2;
  return (point) => {
    const { value, gradient, hessian } = loss(point);
    return {
      value: value + (strength * point.slope ** 2) / 2,
      gradient: gradient.with(0, gradient[0] + strength * point.slope),
      hessian: hessian.with(0, hessian[0] + strength),
    };
  };
}

/** Newton's steps, halved until they gain. At a bound of the slope, only the intercept moves. */
function minimise(loss: Loss, start: Calibration): Calibration {
  let [point, at] = [start, loss(start)];
  for (let step = 0; step < STEPS; step++) {
    const [[ga, gb], [haa, hab, hbb]] = [at.gradient, at.hessian];
    const free = point.slope - (hbb * ga - hab * gb) / (haa * hbb - hab * hab + 1e-12);
    const da = clamp(free, LEAST_SLOPE, MOST_SLOPE) - point.slope;
    const db = -(gb + hab * da) / (hbb + 1e-12);
    if (!(-(ga * da + gb * db) > 1e-4)) break;
    for (let length = 1; ; length /= 2) {
      if (length < 1e-6) return point;
      const next = { slope: point.slope + length * da, intercept: point.intercept + length * db };
      const there = loss(next);
      if (!(there.value < at.value)) continue;
      [point, at] = [next, there];
      break;
    }
  }
  return point;
}

/** Undefined where the probabilities are as good as they are. `weights` are the rows' own in fitting, if any. */
export function fitCalibration(outcomes: Outcomes, weights: Float64Array | null): Calibration | undefined {
  const width = outcomes.predictions.length / outcomes.labels.length;
  const rows = spreadSample(indices(outcomes.labels.length), Math.floor(MOST_NUMBERS / width), 0);
  const chances = gatherRows(outcomes.predictions, rows, width);
  const scores = chances.map(width === 1 ? logOddsOf : (chance) => Math.log(Math.max(chance, SOFTENING)));
  const given = weights ? gather(weights, rows) : new Float64Array(rows.length).fill(1);
  const unit = given.reduce((sum, weight) => sum + weight) / rows.length;
  const scaled = given.map((weight) => weight / unit);
  const loss = (width === 1 ? binaryLoss : temperatureLoss)(gather(outcomes.labels, rows), scores, scaled);
  const unchanged = { slope: 1, intercept: 0 };
  const best = minimise(withPrior(loss, scores), unchanged);
  return loss(unchanged).value - loss(best).value > LEAST_GAIN ? best : undefined;
}

/** As calibrated on their own labels, which flatters them by a number or two. */
export function selfCalibrated(outcomes: Outcomes): Outcomes {
  const { task, labels, predictions } = outcomes;
  const calibration = TASKS[task].hasClasses && fitCalibration(outcomes, null);
  if (!calibration) return outcomes;
  return {
    ...outcomes,
    predictions: calibrated(calibration, predictions, predictions.length / labels.length),
  };
}
