import { expect, test } from "vitest";
import { Cache } from "../../src/base/cache.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { threadedPools } from "../support/pools.ts";
import { hostOf, MIXED_FEATURES, mixedCsv, runner } from "../support/runs.ts";

const poolOf = await threadedPools();
const csv = mixedCsv(300);
const models = [0.1, 0.01].map((regParam) => ({ name: `${regParam}`, kind: "linear", params: { regParam } }));

async function train(threads, cache?) {
  const hardware = new Hardware(hostOf(poolOf(threads)));
  const { linear } = hardware.cpu;
  const tables = new Set();
  const curves = [];
  let [running, mostAtOnce] = [0, 0];
  hardware.cpu.linear = {
    async solve(job, signal, onUpdate) {
      tables.add(job.table);
      mostAtOnce = Math.max(mostAtOnce, ++running);
      await linear.solve(job, signal, onUpdate);
      running--;
    },
  };
  const onEvent = (event) => event.type === "loss" && event.model === "0.1" && curves.push(event);
  const experiment = { target: "won", features: MIXED_FEATURES, validation: { folds: 3 }, models };
  const { report } = await runner(hardware)(csv, experiment, { cache, onEvent });
  const results = report.models.map(({ validation, test, history }) => ({ validation, test, history }));
  return { results, tables: tables.size, mostAtOnce, curves };
}

test("linear fits share one table and refit beside their folds, with the results of fits in turn", async () => {
  const [inTurn, together] = [await train(1), await train(2, new Cache())];
  expect(inTurn).toMatchObject({ tables: 4, mostAtOnce: 1 });
  expect(together).toMatchObject({ tables: 1, mostAtOnce: 2, results: inTurn.results });

  const refitCurve = together.curves.slice(
    together.curves.findIndex(({ fit }) => fit === "All training rows"),
  );
  expect(refitCurve.flatMap(({ points }) => points)).toEqual(together.results[0].history);
});

test("networks on a GPU train while the threads grow the trees, and change no result by that", async () => {
  const keys = { target: "won", features: MIXED_FEATURES, effort: "quick" };
  const hardware = new Hardware(hostOf(poolOf(2)));
  const inTurn = await runner(hardware)(csv, keys);

  // Each side's first job waits for the other's, so models that took turns would never finish.
  const { neural, trees } = hardware.cpu;
  let arrivals = 0;
  let open;
  const bothStarted = new Promise((resolve) => (open = resolve));
  function afterMeeting(work) {
    let hasArrived = false;
    return async (...job) => {
      if (!hasArrived && ++arrivals === 2) open();
      hasArrived = true;
      await bothStarted;
      return work(...job);
    };
  }
  const card = { ...hardware.cpu, name: "webgpu", neural: { train: afterMeeting(neural.train) } };
  const threads = { ...hardware.cpu, trees: { ...trees, boost: afterMeeting(trees.boost) } };
  hardware.choose = async (_, kind) => ({ backend: kind === "neural" ? card : threads, reason: "" });
  const { report } = await runner(hardware, "auto")(csv, keys);
  expect(report.models.find(({ kind }) => kind === "neural").backend).toBe("webgpu");
  expect(report.models.map(({ test }) => test)).toEqual(inTurn.report.models.map(({ test }) => test));
});

test("every model chooses its back end before the networks take the GPU, which would hold up its timing", async () => {
  const hardware = new Hardware(hostOf(poolOf(2)));
  const chosen = new Set();
  let chosenAtStart;
  const train = (...job) => ((chosenAtStart ??= [...chosen]), hardware.cpu.neural.train(...job));
  const card = { ...hardware.cpu, name: "webgpu", neural: { train } };
  hardware.choose = async (_, kind) => {
    chosen.add(kind);
    return { backend: kind === "neural" ? card : hardware.cpu, reason: "" };
  };
  await runner(hardware, "auto")(csv, { target: "won", features: MIXED_FEATURES, effort: "quick" });
  expect(chosenAtStart.toSorted()).toEqual(["boosting", "forest", "linear", "neural"]);
});
