/** Against the best of statsforecast's seasonal naive, AutoETS and AutoTheta, on the rows that followed public series. */
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { coverageOf, errorOf, meanOf, planned, ran, rowsOf } from "../support/forecasts.ts";
import { lacksShared, sharedPath } from "../support/shared.ts";

const textOf = (name) => gunzipSync(readFileSync(sharedPath(`data/${name}`))).toString();

test.skipIf(lacksShared("forecasts of public series"))("forecasts of public series", async () => {
  const ratios = [];
  for (const { data, target, time, series, horizon, peers } of JSON.parse(
    readFileSync(sharedPath("reference/forecasts.json")),
  ).sets) {
    const plan = await planned(textOf(data), { horizon }, { target });
    expect(plan.settled).toMatchObject({ time, series });
    const next = Papa.parse(textOf(data.replace(".csv", "-next.csv")), {
      header: true,
      skipEmptyLines: true,
    }).data;
    const [rows, actuals] = [rowsOf(await ran(plan)), next.map((row) => Number(row[target]))];
    const keysOf = (all) => all.map((row) => series.map((name) => row[name]));
    expect(keysOf(rows)).toEqual(keysOf(next));
    const [ratio, coverage] = [
      errorOf(rows, actuals) / Math.min(...Object.values(peers)),
      coverageOf(rows, actuals),
    ];
    console.log(
      `${data}: MAE ${errorOf(rows, actuals).toPrecision(5)}, ratio ${ratio.toFixed(3)}, coverage ${coverage.toFixed(2)}`,
    );
    expect(ratio).toBeLessThanOrEqual(1.25);
    expect(coverage).toBeGreaterThanOrEqual(0.75);
    ratios.push(ratio);
  }
  expect(meanOf(ratios)).toBeLessThanOrEqual(1);
});
