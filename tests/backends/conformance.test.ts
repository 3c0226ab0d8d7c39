/** What every model family must do, for each of its tasks, on each back end. A family is here by being registered. */
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { indices } from "../../src/base/arrays.ts";
import { predictionWidth, TASK_NAMES, TASKS } from "../../src/base/task.ts";
import { runPlan } from "../../src/experiment/run/run.ts";
import { contributionsOf } from "../../src/explain/contributions.ts";
import { sampledContributions } from "../../src/explain/sampled-contributions.ts";
import { viewTree } from "../../src/explain/tree-view.ts";
import { predictVariants } from "../../src/explain/variants.ts";
import { exportOnnx, ONNX_EXPORTERS } from "../../src/export/onnx/export.ts";
import { SPARK_LEARNERS } from "../../src/export/spark/learners.ts";
import { sparkScript } from "../../src/export/spark/script.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { isBetter } from "../../src/metrics/names.ts";
import { FAMILIES } from "../../src/models/catalogue.ts";
import { learnerOf } from "../../src/models/learners.ts";
import { modelFromText, modelToText } from "../../src/pipeline/model-file.ts";
import { columnsFor, predictPrepared, predictSingle } from "../../src/pipeline/predict.ts";
import { browserAdapter } from "../../src/platform/browser.ts";
import { fitOnce, UNHEARD } from "../../src/tuning/fit-once.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import { countsOf } from "../support/gpu-counts.ts";
import { largestGap } from "../support/linear-fits.ts";
import { expectSamePredictions } from "../support/onnx.ts";
import { hostOf, MIXED_FEATURES, MIXED_TARGETS, mixedCsv, planOf, withoutTimes } from "../support/runs.ts";
import { unstopped } from "../support/tree-backends.ts";

const hardware = new Hardware(hostOf(browserPool(2), browserAdapter));
afterAll(() => hardware.close());
const BACK_ENDS = { cpu: hardware.cpu, webgpu: (await hardware.requireGpu()).backend };

const csv = mixedCsv(1500);

/** Quicker settings than the defaults, which any other family gets. `gap` is how far the back ends' scores may differ. */
const SETTINGS = {
  linear: [{ grid: { regParam: [0.003, 0.1], elasticNetParam: [0, 1] }, gap: 0.0005 }],
  tree: [{ params: { minInstancesPerNode: 5 }, grid: { maxDepth: [3, 6] } }],
  forest: [{ grid: { numTrees: [3, 6] } }],
  neural: [{ params: { maxIter: 2, numNetworks: 2, width: 8, numLayers: 1, stepSize: 0.1 } }],
  boosting: [
    { params: { maxIter: 5, maxDepth: 3, maxBins: 32, subsamplingRate: 0.8, colsampleByTree: 0.75 } },
    { name: "gradient boosting", params: { update: "gradient", maxIter: 3, maxDepth: 3 } },
  ],
};

const CASES = Object.keys(FAMILIES).flatMap((kind) =>
  (SETTINGS[kind] ?? [{}]).flatMap((settings) =>
    TASK_NAMES.map((task) => ({ name: kind, kind, task, ...settings })),
  ),
);

const sum = (values) => values.reduce((total, value) => total + value, 0);
const INVERSES = {
  target: (raw) => raw,
  probability: (raw) => raw,
  logOdds: (odds) => 1 / (1 + Math.exp(-odds)),
  score: Math.exp,
};

/** The bytes of the distinct buffers and the numbers that a value holds. */
function bytesIn(value, seen = new Set()) {
  if (typeof value === "number") return 8;
  const holder = ArrayBuffer.isView(value) ? value.buffer : value;
  if (typeof value !== "object" || value === null || seen.has(holder)) return 0;
  seen.add(holder);
  return holder === value ? sum(Object.values(value).map((part) => bytesIn(part, seen))) : holder.byteLength;
}

/** The back end, noting every job that it is given. */
function noting(backend, jobs) {
  const noted = (part) =>
    new Proxy(part, {
      get: (_, call) =>
        typeof part[call] === "function"
          ? (job, ...rest) => (jobs.push(job), part[call](job, ...rest))
          : part[call],
    });
  return Object.fromEntries(
    Object.entries(backend).map(([key, part]) => [key, typeof part === "object" ? noted(part) : part]),
  );
}

describe.each(CASES)("$name for $task", ({ task, gap = 0.005, ...model }) => {
  const { name, kind } = model;
  const { tasks, tags } = FAMILIES[kind];
  const keys = {
    target: MIXED_TARGETS[task],
    features: MIXED_FEATURES,
    validation: { folds: 2 },
    models: [model],
  };
  if (!tasks.includes(task))
    return test("is refused", () =>
      expect(planOf(csv, keys)).rejects.toThrow(`does not suit a ${task} task`));

  const runs = {};
  let plan;
  beforeAll(async () => {
    plan = await planOf(csv, keys);
    for (const backend of Object.keys(BACK_ENDS)) {
      const counts = await countsOf(async () => (runs[backend] = await runPlan(plan, { hardware, backend })));
      runs[backend].dispatches = counts.dispatches;
    }
  });
  const pipelineOn = (backend) => runs[backend].trained.get(name).pipeline;
  const testRows = () => plan.table.take(plan.split.holdout);

  describe.each(Object.keys(BACK_ENDS))("on %s", (backend) => {
    test("fits there, and beats the baseline", () => {
      const { report, dispatches } = runs[backend];
      const [own] = report.models;
      expect(own.error).toBeUndefined();
      expect(own).toMatchObject({ status: "done", backend });
      const request = { data: plan.data, folds: plan.folds, trials: [plan.models[0].trialOf({})] };
      expect(dispatches > 0).toBe(backend === "webgpu" && learnerOf(kind).work(request) > 0);
      const metric = TASKS[task].portableMetric;
      expect(isBetter(metric, own.test[metric], report.baseline.test[metric])).toBe(true);
    });

    test("repeats itself exactly", async () => {
      const again = await runPlan(plan, { hardware, backend });
      expect(withoutTimes(again.report)).toEqual(withoutTimes(runs[backend].report));
      expect(modelToText(again.trained.get(name).pipeline)).toBe(modelToText(pipelineOn(backend)));
    });

    test("saved and loaded, it predicts what it did in training", () => {
      const text = modelToText(pipelineOn(backend));
      const loaded = modelFromText(text);
      expect(modelToText(loaded)).toBe(text);
      const { predictions } = runs[backend].trained.get(name).predicted;
      expect(predictPrepared(loaded, testRows()).predictions).toEqual(predictions);
      expect(() => modelFromText(JSON.stringify({ ...JSON.parse(text), model: {} }))).toThrow("model file");
    });

    test.each(Object.entries({ contributionsOf, sampledContributions }))(
      "%s adds up to the prediction",
      async (_, explain) => {
        const pipeline = pipelineOn(backend);
        const outputs = [...indices(predictionWidth(task, pipeline.classes.length))];
        for (const background of [undefined, testRows()]) {
          const row = plan.table.take(Int32Array.of(background ? 1 : 2));
          const parts = await Promise.all(
            outputs.map((output) => explain(pipeline, row, output, background)),
          );
          const linked = parts.map(({ scale, base, values }) => INVERSES[scale](base + sum(values)));
          const rebuilt = linked.map((value) => (outputs.length > 1 ? value / sum(linked) : value));
          expect(largestGap(rebuilt, predictPrepared(pipeline, row).predictions)).toBeLessThan(1e-10);
          const other = await explain(pipeline, plan.table.take(Int32Array.of(3)), 0, background);
          expect(other.base).toBeCloseTo(parts[0].base, 10);
        }
      },
    );

    test("its what-if variants are its predictions of the changed rows", async () => {
      const pipeline = pipelineOn(backend);
      const { rowCount } = testRows();
      const columns = columnsFor(pipeline, testRows());
      const others = columnsFor(pipeline, plan.table.take(plan.split.train.subarray(0, rowCount)));
      const variants = others.map((column, input) => ({ input, column }));
      const [, ...found] = await predictVariants(pipeline, columns, variants, rowCount);
      for (const { input, column } of variants) {
        const { predictions } = predictSingle(pipeline, columns.with(input, column), rowCount);
        expect(largestGap(found[input], predictions)).toBeLessThan(1e-12);
      }
    });

    test("its memory estimate covers a fit's jobs and its model, and is of their order", async () => {
      const { data, split, seed, models } = plan;
      const trial = models[0].trialOf(runs[backend].report.models[0].best);
      const jobs = [];
      const control = { ...UNHEARD, ...unstopped, backend: noting(BACK_ENDS[backend], jobs) };
      const fit = await fitOnce(kind, { data, seed, trial, fold: split }, control);
      const held = bytesIn([jobs, fit.model.model], new Set([split.train.buffer]));
      const outlook = {
        data,
        trainingRows: split.train.length,
        foldCount: 1,
        threads: 1,
        params: trial.params,
      };
      const bytesWith = (staysSmall) =>
        sum(Object.values(learnerOf(kind).memory({ ...outlook, staysSmall })));
      expect(bytesWith(false)).toBeGreaterThanOrEqual(held);
      // The kernels' own working memory is not among what is held here.
      expect(bytesWith(true)).toBeLessThanOrEqual(10 * held);
    });

    test("ONNX Runtime predicts the same, or the export says that it cannot", async () => {
      if (ONNX_EXPORTERS[kind] !== "unsupported")
        await expectSamePredictions(pipelineOn(backend), testRows());
      else
        await expect(exportOnnx(pipelineOn(backend))).rejects.toThrow(`"${name}" cannot be exported to ONNX`);
    });
  });

  test("the back ends agree", () => {
    const [cpu, gpu] = Object.values(runs).map(
      ({
        report: {
          models: [own],
        },
      }) => [...own.grid.map(({ mean }) => mean), ...Object.values(own.test)],
    );
    expect(largestGap(cpu, gpu)).toBeLessThanOrEqual(gap);
  });

  test("its tags are true", () => {
    const [{ coefficients, intercept, history = [] }] = runs.cpu.report.models;
    const view = () => viewTree(pipelineOn("cpu"), { tree: 0, depth: 1 });
    if (tags.hasTrees) expect(view().root.children).toHaveLength(2);
    else expect(view).toThrow("has no trees");
    expect(coefficients !== undefined && intercept !== undefined).toBe(tags.hasCoefficients);
    expect(history.length > 0).toBe(tags.lossStep !== undefined);
  });

  test("its suggested, starting and simpler settings are valid", async () => {
    const learner = learnerOf(kind);
    const simpler = learner.simpler(pipelineOn("cpu").params, plan.target, plan.split.train);
    const starter = learner.starter?.({ task, rowCount: 1500, isValidated: true });
    const models = [FAMILIES[kind].suggested, { params: simpler.params }, starter].map((own, at) => ({
      ...own,
      kind,
      name: `${at}`,
    }));
    expect((await planOf(csv, { ...keys, models })).models).toHaveLength(3);
    expect(pipelineOn("cpu").params).not.toMatchObject(simpler.params);
  });

  // tests/spark runs such scripts, on a real Spark.
  test("the Spark script imports and calls a learner for the task, or the export says that it cannot", () => {
    if (SPARK_LEARNERS[kind] === "unsupported")
      return expect(() => sparkScript(plan)).toThrow(`"${name}" cannot be exported to Spark`);
    const { script } = sparkScript(plan);
    const called = TASKS[task].hasClasses
      ? /(\w+Classifier|LogisticRegression)\(/
      : /(\w+Regressor|LinearRegression)\(/;
    const [, learner] = called.exec(script.split("def models(")[1].split("# What runs it")[0]);
    expect(script.split("DIFFERENCES")[0]).toContain(learner);
    expect(script).not.toMatch(/\bundefined\b|\[object/);
  });
});
