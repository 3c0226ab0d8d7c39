import { expect, test } from "vitest";
import { sampleCsv } from "../../scripts/samples/plugin.js";
import { likelyQuestion } from "../../src/discover/question.ts";
import { readTable } from "../../src/io/read-table.ts";
import { csv, dayAt, range } from "../support/forecast-rows.ts";

const rows = (header, cellsOf) => csv(header, range(120).map(cellsOf));
const noise = (at) => ((at * 7919) % 101) / 7;

test.each([
  [
    "a named answer",
    rows("id,churned,age,spend", (at) => [at, at % 2, noise(at), noise(at + 1)]),
    "predict",
    "churned",
  ],
  [
    "a flag that comes last",
    rows("a,b,won", (at) => [noise(at), noise(at + 1), at % 3 ? "no" : "yes"]),
    "predict",
    "won",
  ],
  [
    "a price",
    rows("SalePrice,area,rooms", (at) => [noise(at), noise(at + 1), at % 5]),
    "predict",
    "SalePrice",
  ],
  [
    "inputs with an answer's word in their names",
    rows("cabin_class,y_offset,price", (at) => [at % 3, noise(at), noise(at + 1)]),
    "predict",
    "price",
  ],
  [
    "a row for each day",
    rows("day,sales,holiday", (at) => [dayAt(at), noise(at), Number(at % 30 === 0)]),
    "forecast",
    "sales",
  ],
  [
    "events with dates",
    rows("day,amount,shop", (at) => [dayAt(at % 20), noise(at), noise(at + 3)]),
    "predict",
    "amount",
  ],
  ["a dated answer", rows("day,fraud,spend", (at) => [dayAt(at), at % 2, noise(at)]), "predict", "fraud"],
  ["series by industry", sampleCsv("unemployment.csv"), "forecast", "unemployed_thousands"],
  [
    "plain measurements",
    rows("customer_id,age,income", (at) => [at, noise(at), noise(at + 1)]),
    "clusters",
    "income",
  ],
])("proposes for %s", async (_, text, job, target) => {
  const { table } = await readTable(new Blob([text]), {});
  expect(await likelyQuestion(table, new AbortController().signal)).toEqual({ job, target });
});
