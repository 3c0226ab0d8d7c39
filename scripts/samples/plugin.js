// Makes the start page's samples: files in the build, and answers of the development server.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Papa from "papaparse";
import { motorPolicies } from "./claims.js";
import { hotelReviews } from "./reviews.js";
import { shop } from "./shop.js";
import { expenses, shoppers } from "./shoppers.js";
import { taxiTrips } from "./taxi.js";

function vegaRows(name) {
  // The package exports only its entry point, which is one folder down.
  const entry = createRequire(import.meta.url).resolve("vega-datasets");
  return JSON.parse(readFileSync(join(entry, "../../data", name), "utf8"));
}

const ROWS = new Map([
  ["cars.csv", () => vegaRows("cars.json")],
  ["penguins.csv", () => vegaRows("penguins.json")],
  ["flights.csv", () => vegaRows("flights-200k.json")],
  ["synthetic-claims.csv", () => motorPolicies(10_000, 11)],
  [
    "unemployment.csv",
    () =>
      vegaRows("unemployment-across-industries.json").map(({ date, series, count }) => ({
        month: date.slice(0, 10),
        industry: series,
        unemployed_thousands: count,
      })),
  ],
  ["synthetic-taxi.csv", () => taxiTrips(50_000, 2018)],
  ["synthetic-customers.csv", () => shop(1000, 11).customers],
  ["synthetic-orders.csv", () => shop(1000, 11).orders],
  ["synthetic-shoppers.csv", () => shoppers(2000, 3)],
  ["synthetic-expenses.csv", () => expenses(3000, 5)],
  ["synthetic-reviews.csv", () => hotelReviews(3000, 7)],
]);

export const sampleCsv = (name) => `${Papa.unparse(ROWS.get(name)(), { newline: "\n" })}\n`;

export function samples() {
  return {
    name: "samples",
    configureServer({ middlewares }) {
      middlewares.use("/samples", (request, response, next) => {
        const name = request.url.slice(1);
        if (!ROWS.has(name)) return next();
        response.setHeader("Content-Type", "text/csv; charset=utf-8");
        response.end(sampleCsv(name));
      });
    },
    generateBundle() {
      for (const name of ROWS.keys()) {
        this.emitFile({ type: "asset", fileName: `samples/${name}`, source: sampleCsv(name) });
      }
    },
  };
}
