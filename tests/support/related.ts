/** Made-up customers and their orders. It imports nothing of the engine, so browser tests can use it too. */
import { csvOf } from "./csv.ts";
import { seeded } from "./random.ts";

const day = (days) => new Date(Date.UTC(2024, 0, 1 + days)).toISOString().slice(0, 10);

/** Those who order seldom tend to leave, and nothing else tells. Every tenth has no order. */
export function shopRows(size, seed = 1) {
  const random = seeded(seed);
  const [customers, orders] = [[], []];
  for (let at = 0; at < size; at++) {
    const [id, many] = [`C${1000 * seed + at}`, at % 10 === 0 ? 0 : 1 + random.integer(8)];
    customers.push([id, random.pick(["north", "south"]), many + random.normal() < 4 ? "yes" : "no"]);
    for (let order = 0; order < many; order++)
      orders.push([
        id,
        day(random.integer(200)),
        String(5 + random.integer(90)),
        random.pick(["web", "shop"]),
      ]);
  }
  return { customers, orders: orders.sort((a, b) => a[1].localeCompare(b[1])) };
}

export const CUSTOMERS = ["customer_id", "region", "churned"];
export const ORDERS = ["customer_id", "date", "amount", "channel"];

export function shopCsvs(size, seed) {
  const { customers, orders } = shopRows(size, seed);
  return {
    customers: csvOf(CUSTOMERS, customers),
    unlabelled: csvOf(
      CUSTOMERS.slice(0, 2),
      customers.map((row) => row.slice(0, 2)),
    ),
    orders: csvOf(ORDERS, orders),
  };
}

/** Two tables with gaps in every column, many ties in time, and keys that only one has. */
export function gappyTables(seed, size = 60) {
  const random = seeded(seed);
  const gap = (cell) => (random.uniform() < 0.12 ? null : cell);
  const key = (keys) => [gap(`k${random.integer(keys)}`), gap(String(random.integer(2)))];
  const main = Array.from({ length: size }, () => [...key(8), gap(day(random.integer(12)))]);
  const other = Array.from({ length: 3 * size }, () => [
    ...key(6),
    gap(day(random.integer(12))),
    gap(String(random.integer(40) / 4 - 3)),
    gap(random.pick(["red", "green", "blue"])),
  ]);
  return { main, other };
}

const GAPPY = { main: ["k", "part", "now"], other: ["k", "part", "then", "x", "colour"] };
export const gappyCsv = (side, rows) =>
  csvOf(
    ["row", ...GAPPY[side]],
    rows.map((row, at) => [String(at), ...row]),
  );

export const EVERY_SUMMARY = [
  { summary: "count", name: "count" },
  { summary: "count", of: "x", name: "filled" },
  ...["sum", "mean", "min", "max", "last"].map((summary) => ({ summary, of: "x", name: summary })),
  ...["recency", "span"].map((summary) => ({ summary, of: "then", name: summary })),
  ...["commonest", "distinct"].map((summary) => ({ summary, of: "colour", name: summary })),
];
