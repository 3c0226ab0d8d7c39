import { describe, expect, test, vi } from "vitest";
import { Cache } from "../../src/base/cache.ts";
import { GpuError } from "../../src/base/errors.ts";
import { standingsOf } from "../../src/experiment/automatic/standings.ts";
import { ModelRun } from "../../src/experiment/run/model-run.ts";
import { runModels } from "../../src/experiment/run/schedule.ts";
import { modelToText } from "../../src/pipeline/model-file.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { threadedPools } from "../support/pools.ts";
import { seeded } from "../support/random.ts";
import {
  csvOf,
  hostOf,
  MIXED_FEATURES,
  MIXED_TARGETS,
  mixedCsv,
  planOf,
  runner,
  scoreWith,
  withoutTimes,
} from "../support/runs.ts";

const poolOf = await threadedPools();
const run = runner(new Hardware(hostOf(poolOf(2))));
const mixed = mixedCsv(400);
const quick = { target: "won", features: MIXED_FEATURES, effort: "quick" };
const named = ({ report }, name) => report.models.find((model) => model.name === name);
const winnerOf = (result) => named(result, result.report.winner);

describe.each(Object.entries(MIXED_TARGETS))("%s", (task, target) => {
  test("the saved blend predicts the weighted mean of its saved members, which is what the run scored", async () => {
    const result = await run(mixed, { ...quick, target });
    const { report, trained } = result;
    expect(report.models.map(({ kind, status }) => `${kind} ${status}`)).toEqual(
      ["linear", "boosting", "forest", "boosting", "neural", "blend"].map((kind) => `${kind} done`),
    );
    const column = { binary: "probability_yes", multiclass: "probability_large", regression: "prediction" }[
      task
    ];
    const scored = async (name) =>
      (await scoreWith(result, mixed, name)).rows.map((row) => Number(row[column]));
    const { members } = named(result, "Blend");
    expect(members.length).toBeGreaterThan(1);
    const own = await Promise.all(members.map(({ name }) => scored(name)));
    const blended = await scored("Blend");
    expect(blended).toEqual(
      blended.map((_, row) =>
        expect.closeTo(
          members.reduce((sum, { weight }, at) => sum + weight * own[at][row], 0),
          10,
        ),
      ),
    );
    const { rows, predictions } = trained.get("Blend").predicted;
    const [width, offset] = task === "multiclass" ? [3, report.classes.indexOf("large")] : [1, 0];
    expect([...rows].map((_, place) => predictions[place * width + offset])).toEqual(
      [...rows].map((row) => expect.closeTo(blended[row], 10)),
    );
  });
});

test("the test rows take no part in any choice", async () => {
  const [header, ...lines] = mixed.trim().split("\n");
  const withTestRows = (change) =>
    [`${header},test`, ...lines.map((line, row) => (row % 4 ? `${line},0` : `${change(line, row)},1`))].join(
      "\n",
    );
  const keys = { ...quick, positive: "yes", split: { testWhere: "test = 1" } };
  const plain = await run(
    withTestRows((line) => line),
    keys,
  );
  const altered = await run(
    withTestRows((_, row) => `${row},-9,${row},teal${row},0,${row % 8 ? "yes" : "no"},small`),
    keys,
  );
  const choices = ({ report }) => withoutTimes(report).models.map(({ test: _, ...model }) => model);
  expect(choices(altered)).toEqual(choices(plain));
  expect(altered.report.winner).toBe(plain.report.winner);
  expect(winnerOf(altered).test).not.toEqual(winnerOf(plain).test);
});

test("the same seed gives the same model on any number of threads, and from the cache", async () => {
  const cache = new Cache();
  const texts = ({ trained }) => [...trained.values()].map(({ pipeline }) => modelToText(pipeline));
  const first = await run(mixed, quick, { cache });
  expect(texts(await runner(new Hardware(hostOf(poolOf(1))))(mixed, quick))).toEqual(texts(first));
  const again = await run(mixed, quick, { cache });
  expect(texts(again)).toEqual(texts(first));
  expect(again.report.models.map(({ reusedCells }) => reusedCells)).toEqual(
    first.report.models.map(({ cellCount }) => cellCount),
  );
});

test("a model's best settings, given by hand, make the same model", async () => {
  const automatic = await run(mixed, quick);
  const singles = automatic.report.models.filter(({ kind }) => kind !== "blend");
  const models = singles.map(({ name, kind, best }) => ({ name, kind, params: best }));
  const { report } = await run(mixed, { ...quick, models, calibrate: true });
  expect(report.models.map((model) => model.test)).toEqual(singles.map((model) => model.test));
});

test("halving gives the better candidates more folds, and the winner's settings go on", async () => {
  const { candidates, best } = named(await run(mixed, { ...quick, effort: "normal" }), "Boosting");
  expect(candidates.map(({ folds }) => folds.length)).toEqual([5, 5, 5, 3, 3, 3, 3]);
  const early = candidates.map(({ folds }) => folds[0] + folds[1] + folds[2]);
  expect(Math.min(...early.slice(0, 3))).toBeGreaterThanOrEqual(Math.max(...early.slice(3)));
  expect(candidates[0].mean).toBe(Math.max(...candidates.slice(0, 3).map(({ mean }) => mean)));
  expect(candidates.every(({ rounds }) => rounds < 400)).toBe(true);
  expect(best).toMatchObject(candidates[0].params);
});

test.each([
  { rows: 2000, positives: 500, features: 10, isCut: true },
  { rows: 60, positives: 30, features: 10, isCut: false },
  { rows: 2000, positives: 40, features: 10, isCut: false },
  { rows: 60, positives: 30, features: 1000, isCut: true },
])(
  "a poor probe rules a family out only on enough evidence: %j",
  async ({ rows, positives, features, isCut }) => {
    const labels = Float64Array.from({ length: rows }, (_, row) => Number(row < positives));
    const outcomes = [0.9, 0.6].map((sureness) => ({
      task: "binary",
      classCount: 2,
      labels,
      predictions: labels.map((label) => (label ? sureness : 1 - sureness)),
    }));
    const standings = await standingsOf(outcomes, "logLoss", features);
    expect(standings.map(({ isOutOfReach }) => isOutOfReach)).toEqual([false, isCut]);
  },
);

const runsOf = (plan, hardware, signal, onProgress = () => {}, onChange = () => {}) =>
  plan.models.map(
    (model, at) =>
      new ModelRun(plan, model, {
        hardware,
        backend: "cpu",
        signal,
        onChange,
        onLoss() {},
        onProgress: (fraction) => onProgress(at, fraction),
      }),
  );

test("after a stop, no time goes to comparing the models", async () => {
  const [plan, stop] = [await planOf(mixedCsv(80), quick), new AbortController()];
  const network = runsOf(plan, new Hardware(hostOf(poolOf(1))), stop.signal).at(-1);
  const [firstFolds] = network.model.halving.rungs;
  await network.screen(true);
  expect(await network.outcomesOn(firstFolds)).toBeDefined();
  stop.abort();
  expect(await network.outcomesOn(firstFolds)).toBeUndefined();
});

test("a model that fails in its halving round leaves the others, and no gap in the progress", async () => {
  const hardware = new Hardware(hostOf(poolOf(1)));
  vi.spyOn(hardware.cpu.neural, "train").mockRejectedValue(new Error("No room."));
  const plan = await planOf(mixedCsv(80), quick);
  const fractions = plan.models.map(() => 0);
  const runs = runsOf(plan, hardware, new AbortController().signal, (at, done) => (fractions[at] = done));
  await runModels(plan, runs, "cpu");
  expect(runs.map(({ report }) => report.error ?? report.status)).toEqual([
    ...Array(4).fill("done"),
    "No room.",
  ]);
  expect(fractions).toEqual(Array(5).fill(1));
});

test("a fault in a model that has yielded its turn fails the run", async () => {
  const plan = await planOf(mixedCsv(80), quick);
  const runs = runsOf(plan, new Hardware(hostOf(poolOf(1))), AbortSignal.abort());
  vi.spyOn(runs[1], "screen").mockRejectedValue(new Error("A fault."));
  await expect(runModels(plan, runs, "cpu")).rejects.toThrow("A fault.");
});

test("when the GPU fails in the networks' halving round, they end on the CPU", async () => {
  const hardware = new Hardware(hostOf(poolOf(1)));
  const train = vi.fn().mockRejectedValue(new GpuError("It was lost."));
  const gpu = { ...hardware.cpu, name: "webgpu", neural: { train } };
  hardware.choose = async (_, kind) => ({ backend: kind === "neural" ? gpu : hardware.cpu, reason: "" });
  const csv = mixedCsv(80);
  const { report } = await runner(hardware, "auto")(csv, quick);
  const scores = ({ models }) =>
    models.map(({ backend, validation, test }) => ({ backend, validation, test }));
  expect(scores(report)).toEqual(scores((await run(csv, quick)).report));
  expect(report.notices.map(({ code }) => code)).toContain("gpu-failed");
});

test("on small data, the next final starts while a model refits", async () => {
  const [plan, signal] = [await planOf(mixed, quick), new AbortController().signal];
  const seen = new Set();
  const note = () =>
    seen.add(
      runs
        .slice(1, 3)
        .map(({ report }) => report.status)
        .join(),
    );
  const runs = runsOf(plan, new Hardware(hostOf(poolOf(2))), signal, () => {}, note);
  await runModels(plan, runs, "cpu");
  expect(seen).toContain("refitting,searching");
});

test("a table far wider than it is long gets no network", async () => {
  const { normal } = seeded(2);
  const kindsFor = async (width) => {
    const rows = Array.from({ length: 50 }, () => Array.from({ length: width }, () => normal().toFixed(2)));
    const plan = await planOf(
      csvOf(
        rows[0].map((_, at) => `x${at}`),
        rows,
      ),
      { target: "x0" },
    );
    return plan.models.map(({ kind }) => kind);
  };
  expect(await kindsFor(120)).toContain("neural");
  expect(await kindsFor(300)).not.toContain("neural");
});

test("a time limit that has passed leaves the first model, and says so", async () => {
  const { report } = await run(mixed, { ...quick, timeLimit: 0.001 });
  expect(report.models.map(({ status }) => status)).toEqual([
    "done",
    "stopped",
    "stopped",
    "stopped",
    "stopped",
  ]);
  expect(report.winner).toBe("Logistic");
  expect(report.notices.map(({ code }) => code)).toContain("time-limit");
});
