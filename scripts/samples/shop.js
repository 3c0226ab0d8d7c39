// Made-up customers of a shop, and their orders. No row describes a real person.
import { dice } from "./dice.js";

const DAYS = 540;
/** A customer has lapsed if they order nothing within so many days of their review. */
const WAIT = 120;

const dateOf = (day) => new Date(Date.UTC(2023, 0, 1 + day)).toISOString().slice(0, 10);

/** The orders go on past each review, so a join that let later ones count would give the answer away. */
export function shop(count, seed) {
  const random = dice(seed);
  const [customers, orders] = [[], []];
  for (let number = 1; number <= count; number++) {
    const customer = `C${String(number).padStart(4, "0")}`;
    const isMember = random.chance(0.3);
    const [gap, basket, webShare] = [
      random.logNormal(45, 0.5),
      random.logNormal(40, 0.4),
      random.below(10) / 10,
    ];
    const review = 240 + random.below(DAYS - WAIT - 240);
    let lapsed = true;
    for (let day = random.below(120); day < DAYS; day += Math.ceil(random.logNormal(gap, 0.5))) {
      const returned = random.chance(0.1);
      orders.push({
        customer,
        date: dateOf(day),
        amount: random.logNormal(basket, 0.5).toFixed(2),
        channel: random.chance(webShare) ? "web" : "shop",
        returned: returned ? "yes" : "no",
      });
      if (day >= review && day < review + WAIT) lapsed = false;
      if (random.chance((isMember ? 0.02 : 0.05) * (returned ? 5 : 1))) break;
    }
    customers.push({
      customer,
      reviewed: dateOf(review),
      member: isMember ? "yes" : "no",
      lapsed: lapsed ? "yes" : "no",
    });
  }
  return { customers, orders: orders.sort((a, b) => a.date.localeCompare(b.date)) };
}
