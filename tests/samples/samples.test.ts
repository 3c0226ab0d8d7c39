import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { SAMPLES } from "../../app/samples/samples.ts";
import { TEMPLATES, templatesFor } from "../../app/samples/templates.ts";
import { sampleCsv } from "../../scripts/samples/plugin.js";
import { taxiTrips } from "../../scripts/samples/taxi.js";
import { checkExperiment } from "../../src/experiment/spec/parse.ts";
import { preparedTable } from "../../src/experiment/plan/prepared.ts";
import { planForecast } from "../../src/forecast/plan.ts";
import { readTable } from "../../src/io/read-table.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { createEngine } from "../../src/worker/engine.ts";
import { threadedPools } from "../support/pools.ts";
import { hostOf, runner } from "../support/runs.ts";
import { lacksShared, sharedPath } from "../support/shared.ts";

const host = hostOf((await threadedPools())(1));
const run = runner(new Hardware(host));

/** One small model that would find a leak, if there were one. */
const QUICK = {
  validation: "none",
  models: [{ name: "quick", kind: "boosting", params: { maxIter: 25, maxDepth: 3, stepSize: 0.25 } }],
};

async function expectScore(csv, experiment, [metric, least, most], tables) {
  const { report } = await run(csv, { ...experiment, ...QUICK }, { tables });
  expect(report.models[0].test[metric]).toBeGreaterThan(least);
  expect(report.models[0].test[metric]).toBeLessThanOrEqual(most);
  return report;
}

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

  test.each(SAMPLES.filter(({ experiment }) => !experiment.forecast))(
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

describe.skipIf(lacksShared("templates on their real files"))("on the real files", () => {
  const textOf = (name) =>
    String((name.endsWith(".gz") ? gunzipSync : String)(readFileSync(sharedPath(`data/${name}`))));
  /** The header, and up to `most` rows spread evenly over the file. */
  function thinned(name, most) {
    const lines = textOf(name).split("\n");
    const stride = Math.ceil(lines.length / most);
    return lines.filter((_, index) => index % stride === 0).join("\n");
  }

  test.each([
    [
      "taxi-2018.csv.gz",
      [
        ["areaUnderROC", 0.95, 0.995],
        ["r2", 0.5, 0.9],
      ],
    ],
    [
      "taxi-2013.csv.gz",
      [
        ["areaUnderROC", 0.95, 0.995],
        ["r2", 0.5, 0.9],
      ],
    ],
    ["data.adult.csv", [["areaUnderROC", 0.88, 0.95]]],
    ["Auto.csv", [["r2", 0.5, 0.9]]],
  ])("the templates for %s run on the columns they ask for", async (name, scores) => {
    const csv = thinned(name, 40_000);
    const { table } = await readTable(new Blob([csv]));
    const { columns, experiments } = templatesFor(table.names);
    for (const [index, experiment] of experiments.entries()) {
      await preparedTable(table.select(columns).take(Int32Array.of(0)), experiment);
      await expectScore(csv, experiment, scores[index]);
    }
  });

  test("synthetic trips have the real columns", async () => {
    const { table } = await readTable(new Blob([thinned("taxi-2018.csv.gz", 10)]));
    expect(Object.keys(taxiTrips(1, 1)[0])).toEqual(table.names);
  });

  test("every walkthrough opens as a file, and suits only its own data", async () => {
    const engine = createEngine(host);
    const opened = new Map();
    const other = await engine.open(new File(["a,b\n1,2\n"], "other.csv"));
    for (const name of readdirSync(sharedPath("walkthroughs"))) {
      const experiment = await engine.readExperiment(
        new File([readFileSync(sharedPath(`walkthroughs/${name}`))], name),
      );
      const { data } = experiment;
      if (!opened.has(data)) opened.set(data, await engine.open(new File([thinned(data, 1000)], data)));
      expect(await engine.suits(opened.get(data).id, experiment), name).toBe(true);
      expect(await engine.suits(other.id, experiment), name).toBe(false);
    }
    expect(opened.size).toBe(4);
  });
});
