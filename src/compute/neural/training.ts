/**
 * A training step, as both back ends take it. Its gradient g is of Σ weight × loss / batchSize over the batch. Then, by AdamW:
 * m = β₁ m + (1 − β₁) g; v = β₂ v + (1 − β₂) g²; parameter = parameter × shrink − rate × m / (√v + ε).
 */
import { draw } from "../../base/random.ts";
import type { EpochLoss, NetworkJob, Training } from "./jobs.ts";

/** The CPU's kernel repeats these. */
export const ADAM = { beta1: 0.9, beta2: 0.95, epsilon: 1e-8 };

const WARM_UP_SHARE = 0.05;

export const stepsPerEpoch = ({ fitRows }: NetworkJob, { batchSize }: Training) =>
  Math.ceil(fitRows.length / batchSize);

/** The step size rises in a line and then falls as a cosine. `step` counts from 0; `shrink` is for decayed parameters. */
export function ratesAt(step: number, stepCount: number, { stepSize, weightDecay }: Training) {
  const warmth = Math.min(1, (step + 1) / (WARM_UP_SHARE * stepCount));
  const size = (stepSize * warmth * (1 + Math.cos((Math.PI * step) / stepCount))) / 2;
  return {
    rate: (size * Math.sqrt(1 - ADAM.beta2 ** (step + 1))) / (1 - ADAM.beta1 ** (step + 1)),
    shrink: Math.max(0, 1 - size * weightDecay),
  };
}

export const shuffleKey = (key: number, epoch: number) => draw(draw(key, 1), epoch);

/**
 * The index into `count` fit rows of an epoch's row number `place`; the last batch wraps round. It is a permutation that needs
 * no memory: a bijection on the next power of two, repeated until it lands in range.
 */
export function shuffled(place: number, count: number, key: number): number {
  const bits = 32 - Math.clz32(count);
  const mask = -1 >>> (32 - bits);
  let index = place % count;
  do {
    for (let round = 0; round < 3; round++) {
      index = (Math.imul(index, 0x9e3779b1) + (Math.imul(key, 2 * round + 1) >>> round)) & mask;
      index ^= index >>> ((bits + 1) >>> 1);
    }
  } while (index >= count);
  return index;
}

/** A hidden unit is dropped where mix(key + row in batch × width + unit) < dropout × 2³². The others are divided by 1 − dropout. */
export const dropoutKey = (key: number, step: number, layer: number) => draw(draw(draw(key, 2), step), layer);

/** From 1: the first epoch with the least loss on the evaluation rows, or without any the last. */
export function bestEpoch(losses: readonly EpochLoss[]): number {
  if (Number.isNaN(losses[0].validation)) return losses.length;
  return (
    1 + losses.reduce((best, { validation }, at) => (validation < losses[best].validation ? at : best), 0)
  );
}

export const isFinished = (losses: readonly EpochLoss[], { epochs, patience }: Training) =>
  losses.length >= epochs ||
  !Number.isFinite(losses.at(-1)!.train) ||
  losses.length - bestEpoch(losses) >= Math.max(1, patience);
