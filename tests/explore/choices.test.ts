import { expect, test } from "vitest";
import { settle } from "../../app/screens/explore/choices.ts";
import { profileColumn } from "../../src/table/profile.ts";
import { tableOf } from "../support/tables.ts";

function summaryOf(columns) {
  const table = tableOf(columns);
  return {
    rowCount: table.rowCount,
    columns: table.names.map((name) => profileColumn(name, table.column(name))),
  };
}

const column = (cell) => Array.from({ length: 40 }, (_, row) => cell(row));
const CARS = summaryOf({
  name: column((row) => `car ${row % 39}`),
  id: column((row) => row + 1),
  weight: column((row) => 900.5 + 7 * row),
  mpg: column((row) => 50 - row / 2),
  origin: column((row) => ["US", "EU"][row % 2]),
});

test("suggests measures and categories, not identifiers, and prefers the target", () => {
  const suggested = (kind, target) => settle({ kind, choices: {} }, CARS, target);
  expect(suggested("histogram").value).toBe("weight");
  expect(suggested("bar")).toMatchObject({ by: "origin", aggregate: "count" });
  expect(suggested("scatter", "mpg")).toMatchObject({ by: "weight", value: "mpg" });
});

test("draws a grouped query's values by its key", () => {
  const result = summaryOf({ payment: [1, 2, null], trips: [70, 20, 5] });
  expect(settle({ kind: "bar", choices: {} }, result)).toMatchObject({
    by: "payment",
    value: "trips",
    aggregate: "sum",
  });
});

test("replaces a chosen column that is gone or has become text, and keeps the rest", () => {
  const choices = { box: { value: "name", by: "", split: "dropped", outliers: false } };
  expect(settle({ kind: "box", choices }, CARS)).toMatchObject({
    value: "weight",
    by: "",
    split: "",
    outliers: false,
  });
});
