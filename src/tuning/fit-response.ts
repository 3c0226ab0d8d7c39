/** Keeps a regression's total right, where a logarithm, its loss or the floor at 0 would bias it. */
import { concatenate, gather } from "../base/arrays.ts";
import { extent } from "../base/extent.ts";
import { clamp } from "../base/numbers.ts";
import type { Dataset, Fold } from "../features/feature.ts";
import { lossNamed } from "../losses/catalogue.ts";
import { aimsAtMean, lossOf } from "../models/loss.ts";
import type { Params } from "../models/parameters.ts";
import { rateOf, type Response } from "../pipeline/response.ts";

/** A floor that adds less than this to the total leaves the other predictions as the model made them. */
const SLIGHT = 0.005;

type Scaling = Pick<Response, "isNonNegative" | "scale">;

/** `byFold` is what a learner with these `params` gave for each fold's holdout. Undefined where nothing is to be done. */
export function fitScaling(
  data: Dataset,
  params: Params,
  folds: readonly Pick<Fold, "holdout">[],
  byFold: readonly Float64Array[],
): Scaling | undefined {
  const { response, weights, target } = data;
  if (!response) return undefined;
  const { isNonNegative, logShift, balancesTotal } = response;
  const { loss, lossParameter } = lossOf(params, target.task);
  // Of the deviances, only Poisson's is least where the totals agree.
  const isUnbalanced = (lossNamed(loss).variancePower?.(lossParameter) ?? 0) > 1;
  const isRescaled = logShift !== undefined || (balancesTotal && isUnbalanced);
  // One stray row can blow up under the exponential, and must not shrink all the others.
  const most = !isRescaled
    ? Infinity
    : extent(gather(target.labels, concatenate(folds.map(({ holdout }) => holdout))))[1];
  let [actual, given, floored] = [0, 0, 0];
  folds.forEach(({ holdout }, fold) =>
    holdout.forEach((row, at) => {
      const weight = weights?.[row] ?? 1;
      actual += weight * target.labels[row];
      given += weight * byFold[fold][at];
      floored += weight * clamp(byFold[fold][at], 0, most);
    }),
  );
  const ratio = actual / floored;
  if (!isNonNegative || !aimsAtMean(params, target.task) || !(ratio > 0 && ratio < Infinity))
    return { isNonNegative, scale: 1 };
  if (isRescaled) return { isNonNegative, scale: ratio };
  // It takes back no more than the floor added.
  const scale = clamp(ratio, given / floored, 1);
  return { isNonNegative, scale: scale < 1 - SLIGHT ? scale : 1 };
}

export const scaled = (scaling: Scaling | undefined, predictions: Float64Array) =>
  scaling ? predictions.map((value) => rateOf(scaling, value)) : predictions;

/** As scaled on their own labels, which flatters them by one number. */
export function selfScaled(...job: Parameters<typeof fitScaling>): Float64Array[] {
  const scaling = fitScaling(...job);
  return job[3].map((predictions) => scaled(scaling, predictions));
}
