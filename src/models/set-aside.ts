import { indices } from "../base/arrays.ts";
import { shuffleInPlace } from "../base/random.ts";
import type { Dataset, Fold } from "../features/feature.ts";
import { partition } from "../features/partition.ts";
import { holdOutShare } from "../features/splits.ts";

/** The share of the training rows that early stopping watches, and the rest. */
export function setAside(
  { target, dependence }: Dataset,
  train: Int32Array,
  share: number,
  key: number,
  { isStratified = false } = {},
): Fold {
  if (share === 0) return { train, holdout: new Int32Array() };
  const apart = (dependence || isStratified) && holdOutShare(train, target, dependence, share, key);
  if (apart && apart.train.length > 0 && apart.holdout.length > 0) return apart;
  const size = Math.min(train.length - 1, Math.max(1, Math.round(train.length * share)));
  const order = shuffleInPlace(indices(train.length), key);
  return partition(train, (place) => order[place] < size);
}
