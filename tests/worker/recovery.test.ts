import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Cache } from "../../src/base/cache.ts";
import { pack, unpack } from "../../src/base/pack.ts";
import { joinParts, openParts, zipPart } from "../../src/base/parts-file.ts";
import { RUN_FORMAT, summaryFromFile } from "../../src/experiment/stored/run-file.ts";
import { answer, Pool } from "../../src/platform/pool.ts";
import { writeCheckpoints } from "../../src/worker/checkpoints.ts";
import { createEngine } from "../../src/worker/engine.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { seeded } from "../support/random.ts";
import { experimentOf, hostOf, MIXED_FEATURES, mixedCsv, withoutTimes } from "../support/runs.ts";

const csv = mixedCsv(120);
const models = [
  { name: "linear", kind: "linear", grid: { regParam: [0.01, 0.1] } },
  { name: "__proto__", kind: "forest", params: { numTrees: 3 }, grid: { maxDepth: [2, 3] } },
  { name: "boosting", kind: "boosting", params: { maxIter: 4 } },
];
const setUp = (keys) =>
  experimentOf({ target: "won", features: MIXED_FEATURES, validation: { folds: 2 }, models, ...keys });

/** An engine whose threads run in this one. `dies` is asked before each of their replies. */
async function freshEngine(text = csv, dies = () => false) {
  const tasks = [];
  const pool = new Pool(1, (reply, die) => {
    let isDead = false;
    const send = (request) => {
      tasks.push(request.name);
      answer(POOL_TASKS, structuredClone(request), (message) => {
        if (!isDead && (isDead = dies(request, message))) die(new Error("Out of memory."));
        if (!isDead) reply(message);
      });
    };
    return { send: (request) => queueMicrotask(() => send(request)), end() {} };
  });
  const engine = createEngine(hostOf(pool));
  const table = (await engine.open(new File([text], "mixed.csv"))).id;
  const events = [];
  const train = (experiment = setUp(), test = undefined) =>
    engine.train(table, experiment, "cpu", (event) => events.push(event), test);
  const checkpoints = () => events.flatMap(({ blob }) => blob ?? []);
  return { engine, table, tasks, events, train, checkpoints };
}

const modelText = async (engine, run, name) =>
  (await engine.saveModel((await engine.keepModel(run, name)).id)).text();
const rowsText = async (engine, run, name) =>
  (await engine.download((await engine.predictions(run, name)).id)).text();

const first = await freshEngine();
const run = await first.train();
// It waits for the refit on all rows.
const file = await first.engine.packRun(run.id);
const taskCount = first.tasks.length;

describe("a run file", () => {
  test.each([
    ["test rows", {}],
    ["validation rows", { target: "size", split: { testFraction: 0 } }],
    [
      "training rows",
      { target: "amount", split: { testFraction: 0 }, validation: "none", models: [models[2]] },
    ],
    ["a test file", {}, mixedCsv(30, 2)],
  ])("with predictions of %s works in another engine as the run did", async (_, keys, testCsv) => {
    const [before, after] = [await freshEngine(), await freshEngine()];
    const testIn = async ({ engine, table }) =>
      testCsv && (await engine.openTest(table, new File([testCsv], "test.csv"))).id;
    const { id, report } = await before.train(setUp(keys), await testIn(before));
    const packed = await before.engine.packRun(id);
    const opened = await after.engine.unpackRun(packed, after.table, await testIn(after));
    const summary = await summaryFromFile(packed);
    expect([opened.report, summary.report, summary.experiment]).toEqual([report, report, setUp(keys)]);
    for (const { name } of report.models) {
      const evaluation = await before.engine.evaluate(id, name);
      expect(await after.engine.evaluate(opened.id, name)).toEqual(evaluation);
      expect(summary.evaluations.get(name)).toEqual(evaluation);
      for (const text of [modelText, rowsText])
        expect(await text(after.engine, opened.id, name)).toBe(await text(before.engine, id, name));
    }
    const tree = [report.models.at(-1).name, { tree: 1, depth: 3 }];
    expect(await after.engine.viewTree(opened.id, ...tree)).toEqual(
      await before.engine.viewTree(id, ...tree),
    );
  });

  test.each([
    ["one cell changed", csv.replace(",red,", ",blue,")],
    ["fewer rows", mixedCsv(60)],
    ["other columns", "x,y\n1,2\n"],
  ])("keeps its models and charts over data with %s, and says so", async (_, text) => {
    const { engine, table } = await freshEngine(text);
    const { id, report } = await engine.unpackRun(file, table);
    expect(report.notices[0].code).toBe("data-changed");
    expect(await modelText(engine, id, "linear")).toBe(await modelText(first.engine, run.id, "linear"));
    expect(await engine.evaluate(id, "linear")).toEqual(await first.engine.evaluate(run.id, "linear"));
    await expect(engine.predictions(id, "linear")).rejects.toThrow(/without the data/);
    expect(await engine.packRun(id)).toBe(file);
  });

  // Users hold files like this one. Add new ones when the format grows; never regenerate or edit it.
  test("of version 1 opens whole", async () => {
    const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
    const { engine, table } = await freshEngine(fixture("v1-run-data.csv"));
    const { id, report } = await engine.unpackRun(new Blob([fixture("v1.tabfit-run")]), table);
    expect(report.notices.map(({ code }) => code)).not.toContain("data-changed");
    expect(report.models.map(({ kind }) => kind)).toEqual(["linear", "forest", "boosting"]);
    for (const { name, test } of report.models) {
      expect((await engine.evaluate(id, name)).metrics.areaUnderROC).toBeCloseTo(test.areaUnderROC, 12);
      expect((await engine.predictions(id, name)).rowCount).toBe(report.rows.test);
    }
  });

  test("of version 1 has today's shape once it is read", async () => {
    const file = new Blob([readFileSync(new URL("fixtures/v1.tabfit-run", import.meta.url))]);
    const { report, evaluations } = await summaryFromFile(file);
    expect(report).toMatchObject({ refit: false, split: { kind: "random", folds: "random" } });
    const { thresholds, ranks, curves } = evaluations.get(report.winner);
    expect([ranks, curves.calibration]).toEqual([thresholds, []]);
  });

  test("of version 2 opens with its own split, and its refit", async () => {
    const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
    const { engine, table } = await freshEngine(fixture("v2-run-data.csv"));
    const { id, report } = await engine.unpackRun(new Blob([fixture("v2.tabfit-run")]), table);
    expect(report.notices.map(({ code }) => code)).not.toContain("data-changed");
    expect(report.split).toEqual({ kind: "time", column: "month", folds: "time" });
    expect((await engine.evaluate(id, "trend")).metrics.rmse).toBeCloseTo(report.models[0].test.rmse, 10);
    expect((await engine.predictions(id, "trend")).rowCount).toBe(report.rows.test);
    expect(JSON.parse(await modelText(engine, id, "trend")).provenance.rows).toBe(120);
  });

  /** An edit that keeps the checksums right. */
  async function edited(index, edit) {
    const { part } = await openParts(file, RUN_FORMAT);
    const parts = await Promise.all([0, 1, 2, 3, 4, 5, 6, 7].map((at) => part(at, (bytes) => bytes)));
    const isModel = index % 2 === 1;
    const value = isModel ? JSON.parse(new TextDecoder().decode(parts[index])) : unpack(parts[index]);
    edit(value);
    parts[index] = isModel ? new TextEncoder().encode(JSON.stringify(value)) : pack(value);
    return joinParts(RUN_FORMAT, await Promise.all(parts.map(zipPart)));
  }
  const open = (blob) => first.engine.unpackRun(blob, first.table);

  test.each([
    [2, ({ predicted }) => (predicted.rows[3] = 120), /row is out of range/],
    [2, ({ predicted }) => (predicted.rows[3] = -1), /row is out of range/],
    [4, ({ predicted }) => (predicted.predictions = new Float64Array(2)), /do not match the rows/],
    [3, ({ model }) => (model.trees[0].left[0] = 0), /leads back/],
    [1, ({ classes }) => classes.reverse(), /of another run/],
    [0, ({ evaluations }) => evaluations.pop(), /do not match the finished models/],
    [0, ({ report }) => (report.winner = "nobody"), /report\.winner/],
    [0, ({ report }) => (report.models[0].grid = 5), /report\.models\[0\]\.grid/],
    [0, ({ experiment }) => (experiment.seed = "x"), /seed/],
  ])("with an edit in part %i is refused: %#", async (index, edit, cause) => {
    await expect(open(await edited(index, edit))).rejects.toThrow(cause);
  });

  test("keeps report keys that it does not know", async () => {
    const later = await edited(0, ({ report }) => (report.later = report.models[0].later = [1]));
    expect((await open(later)).report).toMatchObject({ later: [1], models: [{ later: [1] }, {}, {}] });
  });

  test("that is newer, cut short or damaged is refused", async () => {
    await expect(open(joinParts({ ...RUN_FORMAT, version: RUN_FORMAT.version + 1 }, []))).rejects.toThrow(
      /newer Tabfit/,
    );
    const bytes = new Uint8Array(await file.arrayBuffer());
    const random = seeded(5);
    for (let round = 0; round < 20; round++) {
      const at = Math.floor(random.uniform() ** 3 * bytes.length);
      await expect(open(file.slice(0, at))).rejects.toThrow(/cut short/);
      const damaged = new Blob([bytes.with(at, bytes[at] ^ 0x55)]);
      // A gzip header has a few bytes that mean nothing.
      const outcome = await open(damaged).catch((error) => error);
      if (outcome.id) expect(outcome.report).toEqual(run.report);
      else expect(outcome.name).toBe("InputError");
    }
  });
});

describe("checkpoints", () => {
  const sameButReuse = (report) => withoutTimes(report).models.map(({ reusedCells, ...model }) => model);

  test("let another engine finish the run with no fitting, and pass them on", async () => {
    let blobs = first.checkpoints();
    for (let engines = 0; engines < 2; engines++) {
      const next = await freshEngine();
      expect(await next.engine.restoreCheckpoints(blobs)).toBe(blobs.length);
      const { id, report } = await next.train();
      expect(next.tasks).toEqual([]);
      expect(report.models.map(({ reusedCells }) => reusedCells)).toEqual([2, 2, 1]);
      expect(sameButReuse(report)).toEqual(sameButReuse(run.report));
      for (const { name } of models)
        expect(await modelText(next.engine, id, name)).toBe(await modelText(first.engine, run.id, name));
      blobs = next.checkpoints();
    }
  });

  test("that are damaged or from another build are ignored", async () => {
    const [blob] = first.checkpoints();
    const bytes = new Uint8Array(await blob.arrayBuffer());
    const blobs = [
      new Blob([]),
      blob.slice(0, -4),
      blob.slice(0, -1),
      new Blob([bytes.with(60, bytes[60] ^ 1)]),
    ];
    const cache = new Cache();
    const end = writeCheckpoints(cache, (other) => blobs.push(other), "another build");
    cache.set("cell", { scores: [1] });
    await end();
    const next = await freshEngine();
    expect([blobs.length, await next.engine.restoreCheckpoints(blobs)]).toEqual([5, 0]);
    expect(withoutTimes((await next.train()).report)).toEqual(withoutTimes(run.report));
  });
});

describe("a thread that dies", () => {
  test("after all of a task's progress changes neither a result nor a loss curve", async () => {
    let ends = 0;
    const shaky = await freshEngine(csv, (_, { type }) => type === "done" && ends++ % 2 === 0);
    const again = await shaky.train();
    await shaky.engine.packRun(again.id);
    expect(withoutTimes(again.report)).toEqual(withoutTimes(run.report));
    expect(shaky.tasks).toHaveLength(2 * taskCount);
    const refitLosses = ({ events }) =>
      events.flatMap(({ fit, points }) => (fit === "All training rows" ? points : []));
    expect(refitLosses(shaky)).toEqual(refitLosses(first));
  });

  test("every time fails its model alone, and says so", async () => {
    const { report } = await (await freshEngine(csv, ({ name }) => name === "boost")).train();
    expect(report.models.map(({ status }) => status)).toEqual(["done", "done", "failed"]);
    expect(report.models[2].error).toBe("Out of memory. It was tried 3 times.");
  });
});
