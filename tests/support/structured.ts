/** Synthetic tables whose rows depend on each other, as lists of objects. */
import { seeded } from "./random.ts";
import { csvOf } from "./runs.ts";

const cell = (value) => (typeof value === "number" ? String(Number(value.toFixed(4))) : value);

export const csvFrom = (rows) =>
  csvOf(
    Object.keys(rows[0]),
    rows.map((row) => Object.values(row).map(cell)),
  );

export function generated(count, make, seed = 1) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, row) => make(random, row)).flat();
}

export function shuffled(rows, seed = 9) {
  const random = seeded(seed);
  return rows
    .map((row) => [random.uniform(), row])
    .sort(([a], [b]) => a - b)
    .map(([, row]) => row);
}

export const day = (step) => new Date(Date.UTC(2021, 0, 4 + step)).toISOString().slice(0, 10);

/** Each depot grows at its own rate. `timeOf` gives a period's time columns. */
export function depots(from, to, timeOf = (period) => ({ date: day(7 * period) }), seed = 1) {
  return generated(
    to - from,
    (random, step) =>
      ["north", "south", "west", "east"].map((depot, size) => {
        const offer = random.integer(2);
        const load = 100 + 60 * size + (2 + size) * (from + step) + 25 * offer + 6 * random.normal();
        return { ...timeOf(from + step), depot, offer, load };
      }),
    seed + from,
  );
}

/** People are known by their `a` and `b`, which say nothing of their `y` beyond that. Only `x` does. */
export function people(from, to, idOf = (person) => ({ person: `p${person}` }), visits = 10) {
  return generated(
    to - from,
    (random, step) => {
      const [a, b, own] = [random.normal(), random.normal(), 3 * random.normal()];
      return Array.from({ length: visits }, (_, visit) => {
        const x = random.normal();
        const marks = { a: a + 0.05 * random.normal(), b: b + 0.05 * random.normal() };
        return { ...idOf(from + step, visit), ...marks, x, y: 2 * x + own + 0.3 * random.normal() };
      });
    },
    7 + from,
  );
}

export const rmse = (errors) => Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
