/** The templates and the walkthroughs, on the public data. */
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { templatesFor } from "../../app/samples/templates.ts";
import { taxiTrips } from "../../scripts/samples/taxi.js";
import { preparedTable } from "../../src/experiment/plan/prepared.ts";
import { readTable } from "../../src/io/read-table.ts";
import { createEngine } from "../../src/worker/engine.ts";
import { lacksShared, sharedPath } from "../support/shared.ts";
import { expectScore, host } from "./support.ts";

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
        ["areaUnderROC", 0.52, 0.75],
        ["r2", 0.5, 0.9],
      ],
    ],
    [
      "taxi-2013.csv.gz",
      [
        ["areaUnderROC", 0.52, 0.75],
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
