// Made-up motor insurance policies, each with its number of claims. No row describes a real policy.
import { dice } from "./dice.js";

/** Each with its share of the policies, and how it multiplies the rate of claims. */
const AREAS = [
  ["rural", 3, 0.6],
  ["town", 4, 1],
  ["city", 3, 1.7],
];

/** Claims come one by one over many short spells. */
const SPELLS = 40;

function policy(random) {
  const [area, , ofArea] = AREAS[random.weighted(AREAS.map(([, share]) => share))];
  const age = Math.min(85, 17 + Math.ceil(random.logNormal(22, 0.65)));
  const power = Math.round(random.logNormal(85, 0.35));
  const cleanYears = random.below(Math.min(10, age - 17));
  const exposure = random.chance(0.45) ? 1 : (1 + random.below(100)) / 100;
  const rate = 0.13 * ofArea * (1 + 4 * Math.exp((18 - age) / 8)) * (power / 85) ** 0.9 * 0.88 ** cleanYears;
  const spells = Array.from({ length: SPELLS }, () => random.chance((rate * exposure) / SPELLS));
  return {
    driver_age: age,
    area,
    power_kw: power,
    car_age: random.below(16),
    claim_free_years: cleanYears,
    exposure,
    claims: spells.filter(Boolean).length,
  };
}

export function motorPolicies(count, seed) {
  const random = dice(seed);
  return Array.from({ length: count }, () => policy(random));
}
