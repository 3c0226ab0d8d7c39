import { describe, expect, test, vi } from "vitest";
import { cpuTrees } from "../../src/compute/cpu/trees/index.ts";
import { bernoulliThresholds, poissonThresholds } from "../../src/compute/trees/sampling.ts";
import { boost, grow } from "../support/cpu-trees.ts";
import { naiveScores } from "../support/naive-trees.ts";
import { threadedPools } from "../support/pools.ts";
import { boostJob, forestJob, MIXED_FEATURES, MONOTONE_FEATURES, randomRows } from "../support/tree-jobs.ts";

const poolOf = await threadedPools();
const pools = { 2: poolOf(2), 3: poolOf(3) };
const signal = new AbortController().signal;
const rows = randomRows(53_001);
const wide = randomRows(
  1500,
  Array.from({ length: 900 }, (_, at) => MIXED_FEATURES[at % 7]),
);
const stopping = { evalCount: 1501, rounds: 40, patience: 1, stepSize: 1, maxDepth: 7 };

/** The result, and the number of tasks that made it. */
async function counted(pool, work) {
  const run = vi.spyOn(pool, "run");
  const result = await work(cpuTrees(pool));
  const tasks = run.mock.calls.length;
  run.mockRestore();
  return { result, tasks };
}

describe.each([2, 3])("%i threads give the bits that one does", (size) => {
  const pool = pools[size];

  test("in a forest", async () => {
    const job = forestJob({ rows, treeCount: 7, featuresPerNode: 3, repeatThresholds: poissonThresholds(1) });
    const onProgress = vi.fn();
    const grown = await counted(pool, (trees) => trees.growForest(job, { signal, onProgress }));
    expect(grown).toEqual({ result: grow(job), tasks: size });
    expect(onProgress).toHaveBeenLastCalledWith(1);
  });

  test.each([
    ["plain", { loss: "logistic", maxDepth: 7 }],
    [
      "sampled",
      { loss: "softmax", weighted: true, featuresPerTree: 2, repeatThresholds: bernoulliThresholds(0.6) },
    ],
    ["stopping early", stopping],
    ["of a deviance", { loss: "tweedie", weighted: true, evalCount: 1501, rounds: 2 }],
    [
      "of a monotone quantile",
      {
        rows: { ...rows, features: MONOTONE_FEATURES },
        loss: "quantile",
        weighted: true,
        maxDepth: 7,
        rounds: 2,
        repeatThresholds: bernoulliThresholds(0.6),
      },
    ],
    ["with features drawn at each node", { loss: "sparkAbsolute", featuresPerNode: 3, evalCount: 3 }],
    [
      "by classes",
      { rows: randomRows(6001), loss: "softmax", classCount: 4, evalCount: 501, weighted: true },
    ],
    ["by classes, stopping early", { rows: randomRows(6001), loss: "softmax", classCount: 7, ...stopping }],
    ["by features", { rows: wide, loss: "logistic", rounds: 2 }],
    [
      "by features, drawn for trees and nodes",
      { rows: wide, featuresPerTree: 830, featuresPerNode: 780, rounds: 2 },
    ],
  ])("in one boosting fit, %s", async (_, options) => {
    const job = boostJob({ rows, ...options });
    const [onRounds, onProgress] = [vi.fn(), vi.fn()];
    const boosted = await counted(pool, (trees) =>
      trees.boost(job, { signal, alone: true, onRounds, onProgress }),
    );
    expect(boosted).toEqual({ result: boost(job), tasks: size });
    expect(boosted.result.losses.length).toBeLessThan(40);
    expect(onRounds.mock.calls.flat(2)).toEqual(boosted.result.losses);
    expect(onProgress).toHaveBeenLastCalledWith(1);
  });

  test("in scores, over several chunks of rows", async () => {
    const outputs = 100;
    const trees = grow(forestJob({ rows, fitCount: 500, treeCount: 4, featuresPerNode: 2 }));
    const job = { rows, firstRow: 777, trees, outputs, checkpoints: [{ treeCount: 3, maxDepth: 3 }] };
    const { result, tasks } = await counted(pool, (compute) => compute.scoreTrees(job, { signal }));
    const [expected] = naiveScores(job);
    expect([tasks, result[0].length]).toEqual([size, expected.length]);
    expect(expected.findIndex((sum, place) => sum !== result[0][place])).toBe(-1);
  });
});

describe("a team", () => {
  const pool = pools[2];
  const job = boostJob({ rows });
  const alone = { signal, alone: true };

  test("is not formed beside other jobs, or for few rows", async () => {
    expect((await counted(pool, (trees) => trees.boost(job, { signal }))).tasks).toBe(1);
    expect((await counted(pool, (trees) => trees.boost(boostJob(), alone))).tasks).toBe(1);
  });

  test("takes its turn among overlapping jobs", async () => {
    const controls = [{ signal }, alone, alone, { signal }];
    const results = await Promise.all(controls.map((control) => cpuTrees(pool).boost(job, control)));
    expect(results).toEqual(new Array(4).fill(boost(job)));
  });

  test("stops when asked, and leaves the pool usable", async () => {
    const stop = new AbortController();
    const control = { signal: stop.signal, alone: true, onRounds: () => stop.abort(new Error("Stopped.")) };
    await expect(cpuTrees(pool).boost({ ...job, rounds: 1e6 }, control)).rejects.toThrow("Stopped.");
    expect(await cpuTrees(pool).boost(job, alone)).toEqual(boost(job));
  });

  test("that loses a member starts again, and gives each round once", async () => {
    const threads = [];
    // The second member ends as its task arrives, so the first is left waiting for it.
    const mortal = poolOf(2, (spawn) => (reply, die) => {
      const thread = spawn(reply, die);
      return threads.push(thread) === 2 ? { ...thread, send: thread.end } : thread;
    });
    const onRounds = vi.fn();
    const boosted = await cpuTrees(mortal).boost(job, { ...alone, onRounds });
    expect(threads).toHaveLength(4);
    expect(boosted).toEqual(boost(job));
    expect(onRounds.mock.calls.flat(2)).toEqual(boosted.losses);
  });

  test("ends when one member fails, and frees the one that waits for it", async () => {
    const run = pool.run.bind(pool);
    const breakSecond = (task, input, options) =>
      run(task, input.member ? { ...input, job: null } : input, options);
    await expect(cpuTrees({ size: 2, run: breakSecond }).boost(job, alone)).rejects.toThrow(/null/);
    expect(await cpuTrees(pool).boost(job, alone)).toEqual(boost(job));
  });
});
