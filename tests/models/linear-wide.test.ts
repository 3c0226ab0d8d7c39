import { expect, test } from "vitest";
import { cpuLinear } from "../../src/compute/cpu/linear/index.ts";
import { linearTasks } from "../../src/compute/cpu/linear/tasks.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { fitLinear, generatedData, largestGap, oneFold, predictionsOf } from "../support/linear-fits.ts";

const linear = cpuLinear(poolOnThisThread(linearTasks));

test("a path of lassos over more columns than rows ends where cold starts do, in fewer steps", async () => {
  const data = generatedData("regression", 80, { numbers: 420 });
  const trials = [0.01, 0.03, 0.1, 0.3].map((regParam) => ({
    regParam,
    elasticNetParam: 0.5,
    maxIter: 2000,
    tol: 1e-9,
  }));
  const fit = (some) => fitLinear(linear, data, some, oneFold(data, 60));
  const path = await fit(trials);
  const cold = (await Promise.all(trials.map((trial) => fit([trial])))).flat();
  expect(largestGap(predictionsOf(path), predictionsOf(cold))).toBeLessThan(1e-3);
  const steps = (outcomes) => outcomes.flat().flatMap(({ history }) => history).length;
  expect(steps(path)).toBeLessThan(0.8 * steps(cold));
});
