import { mkdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { sparkScript } from "../../src/export/spark/script.ts";
import { planOf } from "../support/runs.ts";
import { lacksShared, sharedPath } from "../support/shared.ts";
import { expectSparksReport, readJson } from "../support/walkthroughs.ts";
import { workspace } from "./submit.ts";

async function expectReference(name, { submit }, options?) {
  const experiment = readJson(`walkthroughs/${name}.json`);
  const data = sharedPath(`data/${experiment.data}`);
  const { script } = sparkScript(await planOf(readFileSync(data), experiment));
  expectSparksReport(name, await submit(script, [data], options));
}

describe.skipIf(lacksShared("exported walkthroughs"))("exported walkthroughs", () => {
  test.for(["adult-penalties", "taxi-formula", "auto"])("quick: %s", (name) =>
    expectReference(name, workspace()),
  );

  test("adult-penalties across two executors", async () => {
    const space = workspace();
    mkdirSync(space.path("events"));
    const settings = {
      "spark.sql.files.maxPartitionBytes": "400k",
      "spark.scheduler.minRegisteredResourcesRatio": "1",
      "spark.cores.max": "2",
      "spark.eventLog.enabled": "true",
      "spark.eventLog.compress": "false",
      "spark.eventLog.rolling.enabled": "false",
      "spark.eventLog.dir": space.path("events"),
    };
    await expectReference("adult-penalties", space, { master: "local-cluster[2,1,2048]", settings });
    const tasks = space.parts("events")[0].matchAll(/"SparkListenerTaskEnd".*?"Executor ID":"(\w+)"/g);
    expect(new Set([...tasks].map(([, executor]) => executor))).toEqual(new Set(["0", "1"]));
  });

  test.for(["adult-all", "taxi-tipped", "adult-numeric", "taxi-tip-amount"])("long: %s", (name) =>
    expectReference(name, workspace(), {
      settings: { "spark.driver.extraJavaOptions": "-XX:+UseParallelGC" },
    }),
  );
});
