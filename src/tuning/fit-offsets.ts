/** Fits entities' offsets on the errors that a model still makes in their rows. */
import { total } from "../base/arrays.ts";
import { clamp } from "../base/numbers.ts";
import { TASKS } from "../base/task.ts";
import type { CategoryFeature, Target } from "../features/feature.ts";
import { fitLevels, levelLookup } from "../features/levels.ts";
import type { Offsets } from "../pipeline/offsets.ts";
import { dot } from "../compute/linear/vectors.ts";

/** Of a log-odds offset. One Newton step overshoots for a rare class. */
const MOST_LOG_ODDS = 5;

/**
 * Each offset is one Newton step from 0, held back by a normal prior whose variance is estimated from how much the
 * entities differ beyond chance. `predictions` are of `rows`. A rate counts for as much as its exposure.
 */
export function fitOffsets(
  entity: CategoryFeature,
  { task, labels }: Target,
  rows: Int32Array,
  predictions: Float64Array,
  exposures?: Float64Array,
): Omit<Offsets, "input"> {
  const { isAmount } = TASKS[task];
  const levels = fitLevels(entity, rows);
  const lookup = levelLookup(entity, levels);
  const width = predictions.length / rows.length;
  const values = new Array<number>(levels.length * width).fill(0);
  for (let output = 0; output < width; output++) {
    const [errors, squares, curves] = [0, 1, 2].map(() => new Float64Array(levels.length));
    let [selfPairs, spread, rowCount] = [0, 0, 0];
    rows.forEach((row, at) => {
      if (entity.codes[row] < 0) return;
      const [place, predicted] = [lookup[entity.codes[row]], predictions[at * width + output]];
      const error = (width > 1 ? Number(labels[row] === output) : labels[row]) - predicted;
      const weight = exposures?.[row] ?? 1;
      errors[place] += weight * error;
      squares[place] += (weight * error) ** 2;
      curves[place] += isAmount ? weight : predicted * (1 - predicted);
      selfPairs += isAmount ? weight ** 2 : 0;
      spread += weight * error ** 2;
      rowCount++;
    });
    const shared = total(errors.map((sum, place) => sum * sum - squares[place]));
    const pairs = total(curves.map((sum) => sum * sum)) - selfPairs;
    const between = shared / pairs;
    if (!(between > 0)) continue;
    const noise = isAmount ? Math.max(0, (spread - between * total(curves)) / rowCount) : 1;
    const most = isAmount ? Infinity : MOST_LOG_ODDS;
    errors.forEach((sum, place) => {
      values[place * width + output] = clamp(sum / (curves[place] + noise / between), -most, most) + 0;
    });
  }
  return { levels, values };
}

/**
 * The same as ratios, where a sum would take a small prediction below 0. Each is the entity's actual total over its
 * predicted one, pulled towards 1: an actuary's credibility.
 */
export function fitRatios(...job: Parameters<typeof fitOffsets>): Omit<Offsets, "input"> {
  const [entity, { labels }, rows, predictions, exposures] = job;
  const levels = fitLevels(entity, rows);
  const lookup = levelLookup(entity, levels);
  const [errors, expected] = [0, 1].map(() => new Float64Array(levels.length));
  let [squares, selfPairs] = [0, 0];
  rows.forEach((row, at) => {
    if (entity.codes[row] < 0) return;
    const [place, exposure] = [lookup[entity.codes[row]], exposures?.[row] ?? 1];
    const predicted = exposure * Math.max(0, predictions[at]);
    const error = exposure * labels[row] - predicted;
    errors[place] += error;
    expected[place] += predicted;
    squares += error ** 2;
    selfPairs += predicted ** 2;
  });
  const between = (dot(errors, errors) - squares) / (dot(expected, expected) - selfPairs);
  const noise = Math.max(0, squares - between * selfPairs) / total(expected);
  const values = Array.from(errors, (sum, place) => {
    const excess = between > 0 ? sum / (expected[place] + noise / between) || 0 : 0;
    return clamp(Math.log1p(Math.max(-1, excess)), -MOST_LOG_ODDS, MOST_LOG_ODDS);
  });
  return { levels, values, isRatio: true };
}
