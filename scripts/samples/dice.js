// Seeded draws for the made-up samples.
import { uniform } from "../../src/base/random.ts";

export function dice(seed) {
  let counter = 0;
  const next = () => uniform(seed, counter++);
  return {
    chance: (probability) => next() < probability,
    below: (limit) => Math.floor(next() * limit),
    logNormal: (median, spread) =>
      median * Math.exp(spread * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next())),
    weighted(weights) {
      let left = next() * weights.reduce((sum, weight) => sum + weight);
      return weights.findIndex((weight) => (left -= weight) < 0);
    },
  };
}
