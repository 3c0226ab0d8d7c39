// Made-up shoppers of four kinds, and made-up expenses with a few slips. No row describes a real person or payment.
import { dice } from "./dice.js";

/** Its share, and its usual age, visits a month, basket, share bought on offer, and channel. */
const KINDS = [
  [4, 41, 4, 120, 0.15, "shop"],
  [3, 24, 14, 14, 0.2, "app"],
  [2, 66, 9, 32, 0.7, "shop"],
  [1, 38, 1, 420, 0.04, "web"],
];
const CHANNELS = ["shop", "app", "web"];

export function shoppers(count, seed) {
  const random = dice(seed);
  return Array.from({ length: count }, (_, at) => {
    const [, age, visits, basket, offers, channel] = KINDS[random.weighted(KINDS.map(([share]) => share))];
    return {
      shopper_id: `S${10_001 + at}`,
      age: Math.round(random.logNormal(age, 0.13)),
      visits_a_month: Number(random.logNormal(visits, 0.25).toFixed(1)),
      usual_basket: Number(random.logNormal(basket, 0.28).toFixed(2)),
      bought_on_offer: Number(Math.min(1, random.logNormal(offers, 0.25)).toFixed(2)),
      channel: random.chance(0.92) ? channel : CHANNELS[random.below(3)],
    };
  });
}

/** Its share, and its usual amount and number of people. */
const EXPENSES = { meal: [5, 28, 2], taxi: [3, 19, 1], hotel: [2, 140, 1], train: [2, 65, 1] };

/** About one in a hundred has one of these. */
const SLIPS = [
  (row) => ({ ...row, amount: 100 * Math.round(row.amount) }),
  (row, random) => ({ ...row, hour: 2 + random.below(3), days_to_claim: 80 + random.below(90) }),
  (row, random) => ({ ...row, people: 15 + random.below(20), currency: "ISK" }),
];

export function expenses(count, seed) {
  const random = dice(seed);
  const kinds = Object.entries(EXPENSES);
  return Array.from({ length: count }, (_, at) => {
    const [kind, [, amount, people]] = kinds[random.weighted(kinds.map(([, [share]]) => share))];
    const row = {
      claim_id: `E${50_001 + at}`,
      kind,
      amount: Number(random.logNormal(amount, 0.35).toFixed(2)),
      currency: ["EUR", "GBP"][random.weighted([4, 1])],
      people: Math.max(1, Math.round(random.logNormal(people, 0.3))),
      hour: 8 + random.below(8) + random.below(7),
      days_to_claim: Math.round(random.logNormal(7, 0.5)),
    };
    return random.chance(0.01) ? SLIPS[random.below(SLIPS.length)](row, random) : row;
  });
}
