/** Which rows and features a tree sees. Keyed by tree and node path, so a small forest is part of a large one. */
import { draw, Stream, streamKey } from "../../base/random.ts";

export const MOST_REPEATS = 15;

const toWord = (probability: number) => Math.min(2 ** 32 - 1, Math.round(probability * 2 ** 32));

/** Sampling with replacement: a row's repeats follow Poisson(rate). */
export function poissonThresholds(rate: number): Uint32Array {
  const thresholds: number[] = [];
  let mass = Math.exp(-rate);
  for (let below = mass; thresholds.length < MOST_REPEATS && below < 1 - 2 ** -32; below += mass) {
    thresholds.push(toWord(below));
    mass *= rate / thresholds.length;
  }
  return Uint32Array.from(thresholds);
}

/** Sampling without replacement: a row is taken once, with this probability. */
export function bernoulliThresholds(rate: number): Uint32Array {
  return Uint32Array.of(toWord(1 - rate));
}

/** A forest draws rows for each tree, boosting for each round. */
export function rowKey(seed: number, treeOrRound: number): number {
  return draw(streamKey(seed, Stream.treeRows), treeOrRound);
}

export function rootKey(seed: number, tree: number): number {
  return draw(streamKey(seed, Stream.nodeFeatures), tree);
}

export function childKey(parentKey: number, side: "left" | "right"): number {
  return draw(parentKey, side === "left" ? 0 : 1);
}

/** `wanted` of the candidates, in their order, by selection sampling (Knuth's Algorithm S). */
export function drawFeatures(key: number, candidates: readonly number[], wanted: number): number[] {
  const drawn: number[] = [];
  for (let place = 0; place < candidates.length; place++) {
    if (draw(key, 2 + place) % (candidates.length - place) < wanted - drawn.length)
      drawn.push(candidates[place]);
  }
  return drawn;
}

/** `tree` is round × outputs + output. */
export function treeFeaturesKey(seed: number, tree: number): number {
  return draw(streamKey(seed, Stream.treeFeatures), tree);
}

/** The features of a boosted tree. */
export function treeFeatures(seed: number, tree: number, featureCount: number, wanted: number): number[] {
  const all = Array.from({ length: featureCount }, (_, feature) => feature);
  return drawFeatures(treeFeaturesKey(seed, tree), all, wanted);
}
