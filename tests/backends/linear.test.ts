import { afterAll, describe, expect, it } from "vitest";
import { cpuLinear } from "../../src/compute/cpu/linear/index.ts";
import { Gpu } from "../../src/compute/webgpu/gpu.ts";
import { gpuLinear } from "../../src/compute/webgpu/linear/index.ts";
import { linearPredictor } from "../../src/models/linear/predictor.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import spark from "../fixtures/linear/spark.json";
import {
  datasetOf,
  detailsOf,
  fitLinear,
  foldsOf,
  generatedData,
  largestGap,
  LINEAR_TASKS,
  oneFold,
  predictionsOf,
  shapeOf,
} from "../support/linear-fits.ts";

const [pool, onePool] = [browserPool(2), browserPool(1)];
const gpu = await Gpu.open(await navigator.gpu.requestAdapter());
const backends = { cpu: cpuLinear(pool), webgpu: gpuLinear(gpu) };
afterAll(() => [pool, onePool, gpu].forEach((resource) => resource.close()));

const GRID = [
  { regParam: 0.1 },
  { regParam: 0.01, elasticNetParam: 1 },
  { regParam: 0.001, elasticNetParam: 0.5 },
];
const valuesOf = (data, fit) => detailsOf(data, fit).coefficients.map(({ value }) => value);
const cycle = (values, length) => Array.from({ length }, (_, row) => values[row % values.length]);

describe.each(Object.entries(backends))("linear models on %s", (_, linear) => {
  const fitOne = async (data, cell = {}, folds) => (await fitLinear(linear, data, [cell], folds))[0][0];

  it.each(LINEAR_TASKS)("match Spark for %s", async (task) => {
    const { dose, mass, year, colour, weight } = spark.columns;
    for (const weighted of [false, true]) {
      const data = datasetOf(
        task,
        { dose, mass, year, colour },
        spark.columns[task],
        weighted ? weight : null,
      );
      const cases = spark.cases.filter((other) => other.task === task && other.weighted === weighted);
      const cells = cases.map(({ params, encoding }) => ({ ...params, encoding }));
      const outcomes = await fitLinear(linear, data, cells, oneFold(data, spark.trainingRows));
      expect(cases.length).toBeGreaterThan(2);
      cases.forEach((expected, cell) => {
        const [fit] = outcomes[cell];
        const name = JSON.stringify(cells[cell]);
        expect(fit.notices, name).toBeUndefined();
        expect(largestGap(fit.predictions, expected.predictions), name).toBeLessThan(5e-4);
        if (!expected.coefficients) return;
        const { coefficients, intercept } = detailsOf(data, fit);
        const effects = (values) => values.map((value, index) => value * coefficients[index].deviation);
        expect(largestGap(effects(valuesOf(data, fit)), effects(expected.coefficients)), name).toBeLessThan(
          1e-3,
        );
        expect(largestGap([intercept].flat(), expected.intercepts), name).toBeLessThan(2e-3);
      });
    }
  });

  it.each(LINEAR_TASKS)(
    "fit each %s cell and fold as if it were alone, with no sight of other rows",
    async (task) => {
      const data = generatedData(task, 400);
      const folds = foldsOf(data, 2);
      const together = await fitLinear(linear, data, GRID, folds);
      const alone = await fitOne(data, GRID[2], [folds[1]]);
      expect(largestGap(alone.predictions, together[2][1].predictions)).toBeLessThan(1e-3);

      for (const row of folds[1].holdout) {
        data.features[0].values[row] = 1e9;
        data.features[3].codes[row] = 0;
        data.target.labels[row] = 1;
      }
      expect((await fitOne(data, GRID[2], [folds[1]])).model).toEqual(alone.model);
      const [[, beside]] = await fitLinear(linear, data, [GRID[2]], folds);
      expect(largestGap(valuesOf(data, beside), valuesOf(data, alone))).toBeLessThan(5e-3);
    },
  );

  it("ignore a constant column and use a tiny one", async () => {
    const columns = {
      flat: cycle([0.1], 30),
      tiny: cycle([1e-12, 2e-12, 3e-12], 30),
      one: cycle(["only"], 30),
    };
    const data = datasetOf("regression", columns, cycle([3, 5, 7], 30));
    const [flat, tiny, one] = valuesOf(data, await fitOne(data));
    expect([flat, tiny / 1e12, one]).toEqual([0, expect.closeTo(2, 4), 0]);
  });

  it("tell 1700000000 from 1700000060", async () => {
    for (const task of ["regression", "binary"]) {
      const labels = cycle([0, 1], 40);
      const { predictions } = await fitOne(datasetOf(task, { time: cycle([1.7e9, 1.7e9 + 60], 40) }, labels));
      expect(largestGap(predictions, labels)).toBeLessThan(1e-4);
    }
  });

  it("predict the mean when no column varies, or the target does not", async () => {
    const x = [5, 5, 5];
    for (const task of ["regression", "binary"]) {
      const { predictions } = await fitOne(datasetOf(task, { x }, [0, 1, 1]));
      expect(largestGap(predictions, cycle([2 / 3], 3))).toBeLessThan(1e-6);
    }
    const nothing = await fitOne(datasetOf("binary", { x }, [0, 1, 1]), { fitIntercept: false });
    expect([...nothing.predictions]).toEqual([0.5, 0.5, 0.5]);
    expect([...(await fitOne(datasetOf("regression", { x: [1, 2, 4] }, x))).predictions]).toEqual(x);
  });

  it("share a weight between collinear levels, so that an unseen level falls between them", async () => {
    const data = datasetOf(
      "regression",
      { side: [...cycle(["a", "b"], 20), "new", null] },
      cycle([10, 20], 22),
    );
    for (const cell of [{}, { regParam: 0.5, elasticNetParam: 1 }]) {
      expect(largestGap((await fitOne(data, cell, oneFold(data, 20))).predictions, [15, 15])).toBeLessThan(
        0.05,
      );
    }
  });

  it("fit many copies of a category whose commonest level is in nearly every row", async () => {
    const levels = Array.from({ length: 3001 }, (_, row) => (row < 4 ? `rare ${row >> 1}` : "usual"));
    const labels = levels.map((level, row) => (level === "usual" ? +(row % 3 === 0) : row % 2));
    const columns = Object.fromEntries(Array.from({ length: 12 }, (_, copy) => [`copy ${copy}`, levels]));
    const means = levels.map((level) => (level === "usual" ? 1 / 3 : 1 / 2));
    for (const task of ["regression", "binary"]) {
      const { predictions } = await fitOne(datasetOf(task, columns, labels));
      expect(largestGap(predictions, means)).toBeLessThan(1e-4);
    }
  });

  it("give a class that the fold lacks almost no probability", async () => {
    const data = datasetOf("multiclass", { x: cycle([1, 1, 1, 2, 2, 2], 13) }, [
      ...cycle([0, 0, 2, 0, 2, 2], 12),
      1,
    ]);
    const fit = await fitOne(data, {}, oneFold(data, 12));
    expect(largestGap(fit.predictions, [2 / 3, 0, 1 / 3])).toBeLessThan(1e-4);
    expect(linearPredictor.schema(shapeOf(data)).parse(JSON.parse(JSON.stringify(fit.model)))).toEqual(
      fit.model,
    );
  });

  it("report a fit that overflows as that cell's error", async () => {
    const data = datasetOf("regression", { x: [1e-200, 2e-200, 3e-200] }, [1e200, 2e200, 3e200]);
    expect((await fitOne(data)).error).toMatch(/overflowed/);
  });

  it("report their losses and progress, and say when maxIter was too few", async () => {
    const [curves, progress] = [[[], []], []];
    const [[short], [full]] = await fitLinear(
      linear,
      generatedData("binary", 300),
      [{ maxIter: 2 }, {}],
      undefined,
      {
        onLoss: (cell, _fold, points) => curves[cell].push(...points),
        onProgress: (fraction) => progress.push(fraction),
      },
    );
    expect([short.notices[0].code, full.notices]).toEqual(["not-converged", undefined]);
    expect(curves).toEqual([short.history, full.history]);
    expect(short.history.map(({ step }) => step)).toEqual([1, 2]);
    expect(full.history.at(-1).train).toBeLessThan(short.history[1].train);
    expect(progress).toEqual([...progress.toSorted((a, b) => a - b).slice(0, -1), 1]);
  });

  it("stop when asked, and work afterwards", async () => {
    const data = generatedData("binary", 300);
    const stop = new AbortController();
    let fits = 0;
    const onFit = () => stop.abort(new Error(`Stopped after ${++fits}`));
    await expect(
      fitLinear(linear, data, GRID, foldsOf(data, 3), { signal: stop.signal, onFit }),
    ).rejects.toThrow("Stopped after 1");
    expect((await fitOne(data)).predictions).toHaveLength(300);
    expect(fits).toBe(1);
  });

  it("fit thousands of levels: each is its own rows' mean, shrunk by the penalty", async () => {
    const ids = Array.from({ length: 3000 }, (_, row) => `id ${row}`);
    const labels = cycle([-1, 1], 3000);
    const { predictions } = await fitOne(datasetOf("regression", { ids }, labels), { regParam: 1 });
    expect(largestGap(predictions, cycle([-0.5, 0.5], 3000))).toBeLessThan(1e-3);
  });
});

describe("the two back ends", () => {
  it.each(LINEAR_TASKS)(
    "agree on a weak lasso over nearly equal columns, within maxIter: %s",
    async (task) => {
      const data = generatedData(task, 500, { numbers: 4, levels: 20 });
      const [first, , second, third] = data.features.map(({ values }) => values);
      first.forEach((value, row) => {
        second[row] = value + second[row] / 100;
        third[row] = value + second[row];
      });
      const cells = [{ regParam: 1e-4, elasticNetParam: 1 }];
      const [onCpu, onGpu] = [
        await fitLinear(backends.cpu, data, cells),
        await fitLinear(backends.webgpu, data, cells),
      ];
      expect([onCpu[0][0].notices, onGpu[0][0].notices]).toEqual([undefined, undefined]);
      expect(largestGap(predictionsOf(onGpu), predictionsOf(onCpu))).toBeLessThan(5e-4);
    },
  );

  it.each([
    ...LINEAR_TASKS.map((task) => [task, 900, {}]),
    ["binary", 200, { numbers: 500 }],
    ["regression", 1000, { levels: 600 }],
  ])("agree, and repeat themselves exactly: %s, %i rows, %o", async (task, rows, width) => {
    const data = generatedData(task, rows, width);
    const cells = rows === 900 ? GRID : [{ regParam: 0.05, elasticNetParam: 0.5 }];
    const fit = (linear) => fitLinear(linear, data, cells, foldsOf(data, 2));
    const [onCpu, onGpu] = [await fit(backends.cpu), await fit(backends.webgpu)];
    expect(largestGap(predictionsOf(onGpu), predictionsOf(onCpu))).toBeLessThan(2e-3);
    expect(await fit(cpuLinear(onePool))).toEqual(onCpu);
    expect(await fit(backends.webgpu)).toEqual(onGpu);
  });
});
