/** How work that is too large for a software adapter would be laid out on a large card. */
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { modelledSeconds } from "../../bench/gpu/model.ts";
import { boostingShape, boostingTally, largeCard } from "../../bench/gpu/trees.ts";
import { poissonThresholds } from "../../src/compute/trees/sampling.ts";
import { Session, submissionWork } from "../../src/compute/webgpu/session.ts";
import { identityOf, Store } from "../../src/compute/webgpu/store.ts";
import { nodeBatchBounds, searchedBound } from "../../src/compute/webgpu/trees/bounds.ts";
import { fitTogether, layOut } from "../../src/compute/webgpu/trees/layout.ts";
import { seeded } from "../support/random.ts";

const boosting = (rows, maxDepth = 6) => boostingShape({ rows, features: 28, rounds: 100 }, maxDepth);
const fiveOf = (make) => Array.from({ length: 5 }, make);

const rootTiles = ({ rootCount, shardRows, histogramRows, tileCount }) =>
  rootCount * Math.ceil(shardRows / histogramRows) * tileCount;

describe("the layout on a large card", () => {
  test.each([
    [16, 2 ** 27, 4096, { tileCount: 7, shardCount: 3 }],
    [32, 2 ** 30, 8192, { tileCount: 4, shardCount: 2 }],
    [48, 2 ** 30, 12288, { tileCount: 3, shardCount: 2 }],
  ])(
    "boosting uses %i KiB of workgroup memory, and fills the card",
    (kibibytes, bindingBytes, words, expected) => {
      const { sizes, tileWords } = layOut(largeCard(1024 * kibibytes, bindingBytes), [boosting(10_000_000)]);
      expect({ ...sizes, tileWords }).toMatchObject({ ...expected, tileWords: words, batchNodes: 32 });
      expect(sizes.tileBins % (4 * sizes.slots)).toBe(0);
      expect(rootTiles(sizes)).toBeGreaterThanOrEqual(2000);
      expect(28 * sizes.shardRows).toBeLessThanOrEqual(submissionWork(largeCard()));
    },
  );

  test.each([
    [16, 3.1],
    [48, 2.7],
  ])("with %i KiB, a round of even splits moves %f times the least bytes", (kibibytes, ratio) => {
    const tally = boostingTally(boosting(10_000_000), largeCard(1024 * kibibytes));
    expect(tally.bytesMoved / tally.leastBytes).toBeCloseTo(ratio, 1);
    expect(modelledSeconds(tally)).toBeLessThan(3);
  });

  test("a forest on few rows fills it with trees, in the smallest tile that holds a histogram", () => {
    const shape = boosting(50_000, 8);
    const rows = { ...shape.rows, features: Array(28).fill({ valueBins: 32 }) };
    const forest = {
      ...shape,
      rows,
      loss: null,
      classCount: 2,
      featuresPerNode: 6,
      thresholds: poissonThresholds(1),
    };
    const { sizes, tileWords } = layOut(largeCard(), [forest]);
    expect({ ...sizes, tileWords }).toMatchObject({ rootCount: 100, tileCount: 1, tileWords: 4096 });
    expect(rootTiles(sizes)).toBeGreaterThanOrEqual(2000);
  });

  test.each([
    [6, 39, 39],
    [12, 81, 135],
  ])(
    "at depth %i on a million rows, a round takes %i dispatches, and five folds take %i",
    (depth, one, five) => {
      const folds = fiveOf(() => boosting(1_000_000, depth));
      expect(fitTogether(largeCard(), folds)).toBe(true);
      expect([folds.slice(0, 1), folds].map((shapes) => layOut(largeCard(), shapes).dispatches)).toEqual([
        one,
        five,
      ]);
    },
  );

  test.each([
    ["too many rows for a short dispatch", () => boosting(3_000_000)],
    ["trees that might not fit in memory", () => ({ ...boosting(100_000, 12), treeCount: 3000 })],
    ["losses that differ", (_, fold) => ({ ...boosting(1000), loss: fold ? "squared" : "logistic" })],
  ])("five folds are split where they have %s", (_, make) =>
    expect(fitTogether(largeCard(), fiveOf(make))).toBe(false),
  );

  test("an adapter with no name, as in Firefox, keeps to the least workgroup memory", () =>
    expect(layOut({ ...largeCard(), info: {} }, [boosting(1000)]).tileWords).toBe(4096));
});

test("no tree batch needs more nodes, or more batches of them, than the host queues for it", () => {
  const random = seeded(1);
  for (let trial = 0; trial < 500; trial++) {
    const growing = Array.from({ length: 1 + random.integer(3) }, () => ({
      shape: { ...boosting(1 + random.integer(300), random.integer(12)), minRows: 1 + random.integer(6) },
      batchTrees: 1 + random.integer(3),
    }));
    const queue = growing.flatMap(({ shape, batchTrees }) =>
      Array(batchTrees).fill({ shape, rows: shape.fitCount, depth: 0 }),
    );
    const [batchNodes, evenness] = [1 + random.integer(40), random.integer(3) / 2];
    let taken = 0;
    for (const bound of nodeBatchBounds(growing, queue.length, batchNodes)) {
      const batch = queue.slice(taken, taken + batchNodes);
      expect(batch.length).toBeLessThanOrEqual(bound);
      taken += batch.length;
      for (const { shape, rows, depth } of batch) {
        const left = shape.minRows + Math.floor((evenness * (rows - 2 * shape.minRows)) / 2);
        const searched = [left, rows - left].filter((count) => count >= 2 * shape.minRows);
        if (rows >= 2 * shape.minRows && depth + 1 < shape.maxDepth)
          queue.push(...searched.map((count) => ({ shape, rows: count, depth: depth + 1 })));
      }
    }
    expect(taken).toBe(queue.length);
    expect(taken).toBeLessThanOrEqual(
      growing.reduce((sum, own) => sum + own.batchTrees * searchedBound(own.shape), 0),
    );
  }
});

describe("a session's submissions", () => {
  /** A device that takes `millisecondsOf(index)` for each submission. Its dispatches' grids are their work. */
  async function submissionsOn(millisecondsOf, works, signal) {
    vi.useFakeTimers({ toFake: ["setTimeout", "performance"] });
    vi.stubGlobal("GPUBufferUsage", {});
    onTestFinished(() => (vi.useRealTimers(), vi.unstubAllGlobals()));
    const submissions = [];
    let [work, busyUntil] = [0, 0];
    const pass = { setPipeline() {}, setBindGroup() {}, end() {}, dispatchWorkgroups: (x) => (work += x) };
    const queue = {
      submit() {
        busyUntil = Math.max(busyUntil, performance.now()) + millisecondsOf(submissions.length);
        submissions.push({ work, queuedMilliseconds: busyUntil - performance.now() });
        work = 0;
      },
      // The host hears late.
      onSubmittedWorkDone: () =>
        new Promise((resolve) => setTimeout(resolve, busyUntil - performance.now() + 15)),
    };
    const device = {
      ...largeCard().device,
      queue,
      createBuffer: () => ({ destroy() {} }),
      createCommandEncoder: () => ({ beginComputePass: () => pass, finish() {} }),
    };
    const gpu = {
      ...largeCard(),
      device,
      store: new Store(),
      exclusively: (run) => run(),
      throwIfFailed() {},
    };
    const running = Session.run(gpu, signal, async (session) => {
      for (const each of works) await session.dispatch({ kernel: {} }, [each], each);
    });
    await Promise.all([running, vi.runAllTimersAsync()]);
    return submissions;
  }
  const most = submissionWork(largeCard());
  const works = Array.from({ length: 1000 }, (_, index) => (most / 4) * (index % 5));
  const queuedIn = (submissions) => submissions.map(({ queuedMilliseconds }) => queuedMilliseconds);

  test("stay short after cheap ones, and a slow device soon has few queued", async () => {
    const submissions = await submissionsOn((index) => (index < 100 ? 0.01 : 130), works);
    expect(Math.max(...submissions.map(({ work }) => work))).toBe(most);
    expect(Math.max(...queuedIn(submissions.slice(250)))).toBeLessThan(4 * 130);
  });

  test("keep a fast device busy, though the host hears late", async () =>
    expect(Math.min(...queuedIn((await submissionsOn(() => 1, works)).slice(100)))).toBeGreaterThan(1));

  test("are not waited for after a Stop", async () => {
    const stop = new AbortController();
    let stoppedAt;
    const stopSoon = () => (setTimeout(() => stop.abort(new Error("Stopped.")), 1), 1e6);
    const signal = stop.signal;
    const running = submissionsOn(stopSoon, works, signal).catch(
      (error) => ((stoppedAt = performance.now()), error),
    );
    expect((await running).message).toBe("Stopped.");
    expect(stoppedAt).toBeLessThan(1e6);
  });
});

describe("the device's store", () => {
  function storeOfMebibytes() {
    const [store, alive] = [new Store(), new Set()];
    const use = (key, mebibytes) => {
      const size = mebibytes * 2 ** 20;
      store.resident(key, size, () => (alive.add(key), { size, destroy: () => alive.delete(key) }));
    };
    const job = (sizes) => {
      for (const [key, mebibytes] of Object.entries(sizes)) use(key, mebibytes);
      store.endJob([]);
      return [...alive].sort();
    };
    return job;
  }

  test("drops what has gone unused the longest", () => {
    const job = storeOfMebibytes();
    for (const sizes of [{ a: 100 }, { b: 100 }, { a: 100 }]) job(sizes);
    expect(job({ c: 100 })).toEqual(["a", "c"]);
  });

  test("keeps one job's data whatever its size", () => {
    const job = storeOfMebibytes();
    job({ small: 1 });
    expect(job({ bins: 300, labels: 80 })).toEqual(["bins", "labels"]);
    expect(job({ next: 300 })).toEqual(["next"]);
  });

  test("knows an array by its memory, not its values", () => {
    const array = new Float64Array(4);
    expect(identityOf(array.subarray(0, 3))).toBe(identityOf(array.subarray(0, 3)));
    expect(
      new Set([array, array.slice(), array.subarray(1), array.subarray(0, 3), null].map(identityOf)).size,
    ).toBe(5);
  });
});
