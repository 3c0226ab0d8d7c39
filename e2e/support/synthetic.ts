/** Made-up subscribers from a seeded generator, with a column to predict for each task. */
import Papa from "papaparse";
import { seeded } from "../../tests/support/random.ts";

const PLANS = { monthly: 1.1, yearly: -0.4, "two-year": -1.4 };
const REGIONS = ["north", "south", "east", "west", "Zürich"];

export function subscribers(count, seed) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, index) => {
    const plan = random.pick(["monthly", ...Object.keys(PLANS)]);
    const months = 1 + Math.floor(72 * random.uniform() ** 1.5);
    const fee = Math.max(9, 60 + 18 * random.normal());
    const calls = Math.floor(-1.6 * Math.log(1 - random.uniform()));
    const hours = Math.max(0, 20 + 8 * random.normal());
    const risk =
      PLANS[plan] -
      0.04 * months +
      0.45 * calls +
      (fee > 70 && months < 24 ? 2.4 : 0) +
      0.012 * (hours - 20) ** 2 -
      2;
    return {
      customer: `S${seed}-${10000 + index}`,
      plan,
      months,
      fee: fee.toFixed(2),
      "support calls": calls,
      "hours [weekly]": random.uniform() < 0.04 ? "" : hours.toFixed(1),
      region: random.pick(REGIONS),
      churned: random.uniform() < 1 / (1 + Math.exp(-1.3 * risk)) ? "yes" : "no",
    };
  });
}

/** `spend` is 12 × fee + 3 × months, with noise of deviation 20. */
export function withSpend(rows, seed) {
  const random = seeded(seed);
  return rows.map((row) => ({
    ...row,
    spend: (12 * row.fee + 3 * row.months + 20 * random.normal()).toFixed(2),
  }));
}

/** `tier` follows from the fee alone. */
export const withTier = (rows) =>
  rows.map((row) => ({ ...row, tier: row.fee < 50 ? "basic" : row.fee < 70 ? "plus" : "top" }));

export const toCsv = (rows) => Papa.unparse(rows);

export const fromCsv = (text) => Papa.parse(text, { header: true, skipEmptyLines: true }).data;
