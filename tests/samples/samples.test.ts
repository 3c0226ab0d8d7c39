import { describe, expect, test } from "vitest";
import { SAMPLES } from "../../app/samples/samples.ts";
import { TEMPLATES, templatesFor } from "../../app/samples/templates.ts";
import { sampleCsv } from "../../scripts/samples/plugin.js";
import { taxiTrips } from "../../scripts/samples/taxi.js";
import { checkExperiment } from "../../src/experiment/spec/parse.ts";
import { preparedTable } from "../../src/experiment/plan/prepared.ts";
import { planDiscovery } from "../../src/discover/plan.ts";
import { runDiscovery } from "../../src/discover/run.ts";
import { expenses } from "../../scripts/samples/shoppers.js";
import { planForecast } from "../../src/forecast/plan.ts";
import { readTable } from "../../src/io/read-table.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { hostOf } from "../support/runs.ts";
import { expectScore } from "./support.ts";

describe("samples", () => {
  // Well above a guess, and below what seeing the answer would give. Penguins are known to be separable.
  const SCORES = {
    Cars: ["r2", 0.8, 0.95],
    Penguins: ["accuracy", 0.92, 1],
    Flights: ["areaUnderROC", 0.6, 0.75],
    "Taxi trips": ["r2", 0.6, 0.9],
    "Insurance claims": ["r2", 0.03, 0.2],
    Customers: ["areaUnderROC", 0.8, 0.97],
    Reviews: ["areaUnderROC", 0.8, 0.96],
  };

  test.each(SAMPLES.filter(({ experiment }) => experiment.target && !experiment.forecast))(
    "$title trains to a sensible score",
    async ({ title, file, joins, rowCount, experiment }) => {
      const tables = joins && { [joins.name]: sampleCsv(joins.file) };
      const report = await expectScore(sampleCsv(file), experiment, SCORES[title], tables);
      expect(report.rows.read).toBe(rowCount);
    },
  );

  test("Unemployment is found to be monthly series by industry", async () => {
    const { file, rowCount, experiment } = SAMPLES.find(({ title }) => title === "Unemployment");
    const source = await readTable(new Blob([sampleCsv(file)]));
    const { settled, series, notices } = await planForecast(source, experiment);
    expect(settled).toMatchObject({ time: "month", series: ["industry"], seasons: [12] });
    expect([source.table.rowCount, series.length, notices]).toEqual([rowCount, 14, []]);
  });

  test("the shoppers are of four kinds, and the oddest expenses are the slips", async () => {
    const pool = poolOnThisThread(POOL_TASKS);
    const found = async (title) => {
      const { file, rowCount, experiment } = SAMPLES.find((sample) => sample.title === title);
      const plan = await planDiscovery(await readTable(new Blob([sampleCsv(file)])), experiment);
      const { report } = await runDiscovery(plan, {
        pool,
        hardware: new Hardware(hostOf(pool)),
        backend: "cpu",
      });
      expect(report.rows.read).toBe(rowCount);
      return report;
    };
    expect((await found("Shoppers")).clusters).toMatchObject({ count: 4, hasGroups: true });
    const rows = expenses(3000, 5);
    const oddest = (await found("Expenses")).outliers.rows.slice(0, 15).map(({ row }) => rows[row - 1]);
    expect(oddest.filter(({ amount, hour, people }) => amount < 600 && hour >= 8 && people < 15)).toEqual([]);
  });

  test("the cars' 38 first words are 30 makes", async () => {
    const { table } = await readTable(new Blob([sampleCsv("cars.csv")]));
    const steps = SAMPLES[0].experiment.prepare.filter(({ step }) => step === "derive");
    const { codes, levels } = (await preparedTable(table, { prepare: steps })).table.column("make");
    const cars = (make) => codes.filter((code) => levels[code] === make).length;
    expect([new Set(codes).size, cars("chevrolet"), cars("volkswagen")]).toEqual([
      30,
      44 + 3 + 1,
      16 + 6 + 1,
    ]);
  });

  test("synthetic trips repeat, add up, and have tips only by card", () => {
    const trips = taxiTrips(2000, 5);
    expect(taxiTrips(2000, 5)).toEqual(trips);
    expect(taxiTrips(2000, 6)).not.toEqual(trips);
    for (const trip of trips) {
      const { fare_amount, extra, mta_tax, tip_amount, tolls_amount, improvement_surcharge } = trip;
      const parts = fare_amount + extra + mta_tax + tip_amount + tolls_amount + improvement_surcharge;
      expect(trip.total_amount).toBeCloseTo(parts, 6);
      if (trip.payment_type !== 1) expect(tip_amount).toBe(0);
    }
  });
});

test("templates are valid, and are offered only for all of their columns", () => {
  for (const set of TEMPLATES) {
    for (const experiment of set.experiments) expect(checkExperiment(experiment)).toEqual(experiment);
    expect(templatesFor([...set.columns, "more"])).toBe(set);
    expect(templatesFor(set.columns.slice(1))).toBeUndefined();
  }
});
