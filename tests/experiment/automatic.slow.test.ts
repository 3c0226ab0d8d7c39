/** Automatic mode on tables that are large or many enough to show what it learns. */
import { expect, test } from "vitest";
import { Hardware } from "../../src/hardware/hardware.ts";
import { threadedPools } from "../support/pools.ts";
import { seeded } from "../support/random.ts";
import { csvOf, hostOf, MIXED_FEATURES, mixedCsv, runner, scoreWith } from "../support/runs.ts";

const poolOf = await threadedPools();
const run = runner(new Hardware(hostOf(poolOf(2))));
const quick = { target: "won", features: MIXED_FEATURES, effort: "quick" };
const named = ({ report }, name) => report.models.find((model) => model.name === name);
const winnerOf = (result) => named(result, result.report.winner);

function shopsCsv(rowCount, shopCount, effect) {
  const random = seeded(11);
  const effects = Array.from({ length: shopCount }, () => effect * random.normal());
  const rows = Array.from({ length: rowCount }, () => {
    const shop = Math.floor(random.uniform() * shopCount);
    const won = effects[shop] + random.normal() > 0 ? "yes" : "no";
    return [`shop ${shop}`, random.normal().toFixed(2), random.normal().toFixed(2), won];
  });
  return csvOf(["shop", "x", "y", "won"], rows);
}

test("a shuffled target scores at chance, with a category of many levels too", async () => {
  const result = await run(shopsCsv(3000, 500, 0), { target: "won", split: { testFraction: 0.5 } });
  // Three standard errors of an AUC on 1,500 rows.
  for (const { validation, test: scores } of result.report.models) {
    expect(Math.abs(validation.mean - 0.5)).toBeLessThan(0.045);
    expect(Math.abs(scores.areaUnderROC - 0.5)).toBeLessThan(0.045);
  }
});

test("levels past the 255 that trees can bin are learnt, and an unseen one is counted", async () => {
  const csv = shopsCsv(6000, 900, 2);
  const keys = { target: "won", predictFor: "similar" };
  const result = await run(csv, { ...keys, effort: "quick" });
  const native = await run(csv, { ...keys, models: [{ name: "native", kind: "boosting" }] });
  expect(named(result, "Boosting").test.areaUnderROC).toBeGreaterThan(
    winnerOf(native).test.areaUnderROC + 0.1,
  );
  const { notices } = await scoreWith(result, "shop,x,y\nnew,0,0\nshop 1,0,0\n", "Blend");
  expect(notices.filter(({ code }) => code === "unseen-level")).toMatchObject([{ column: "shop" }]);
});

test("boosting is not ruled out before it has split on the levels of categories that act together", async () => {
  const { normal, uniform } = seeded(5);
  const rows = Array.from({ length: 1200 }, () => {
    const [shop, item] = [0, 1].map(() => Math.floor(20 * uniform()));
    return [`shop ${shop}`, `item ${item}`, (((shop + item) % 2) + 0.2 * normal()).toFixed(3)];
  });
  const keys = { target: "y", predictFor: "similar", validation: { folds: 2 } };
  const boosting = named(await run(csvOf(["shop", "item", "y"], rows), keys), "Boosting");
  // The mean's error is 0.54.
  expect(boosting.test.rmse).toBeLessThan(0.3);
});

test("on a smooth target the network wins, and the trees get cheap finals; on steps it is the other way", async () => {
  const csvFor = (targetOf) => {
    const { normal } = seeded(4);
    const rows = Array.from({ length: 1200 }, () => Array.from({ length: 6 }, normal));
    return csvOf(
      [..."abcdef", "y"],
      rows.map((x) => [...x, targetOf(x) + 0.05 * normal()].map(String)),
    );
  };
  const keys = { target: "y", validation: { folds: 2 } };
  const smooth = await run(
    csvFor(([a, b, c, d, e, f]) => Math.sin(a + b - c) + Math.cos(d + e + f)),
    keys,
  );
  const steps = await run(
    csvFor(([a, b, c]) => (Math.floor(4 * a) & 1) + (b > 0 && c > 0)),
    keys,
  );
  const errorOf = (result, name) => named(result, name).test.rmse;
  expect(errorOf(smooth, "Blend")).toBeLessThan(errorOf(smooth, "Boosting") / 2);
  expect(errorOf(steps, "Blend")).toBeLessThan(errorOf(steps, "Network"));
  expect(named(smooth, "Boosting").best.maxIter).toBeLessThanOrEqual(30);
  expect(named(smooth, "Forest").best.numTrees).toBe(15);
  expect(["Boosting", "Network"].map((name) => named(smooth, name).isFarBehind)).toEqual([true, undefined]);
  // A family that is out of reach is only probed.
  const tried = (result) => ["Boosting", "Network"].map((name) => named(result, name).candidates.length);
  expect([tried(smooth), tried(steps)]).toEqual([
    [1, 4],
    [7, 2],
  ]);
  expect(named(smooth, "Network").cellCount).toBe(2);
  expect(named(steps, "Network").cellCount).toBe(1);
  expect(named(steps, "Boosting").best.stepSize).toBeLessThan(named(smooth, "Boosting").best.stepSize);
});

test("under a time limit the final that matters most goes first", async () => {
  const { normal } = seeded(4);
  const rows = Array.from({ length: 800 }, () => Array.from({ length: 4 }, normal));
  const csv = csvOf(
    [..."abcd", "y"],
    rows.map((x) => [...x, Math.cos(x[0] + x[1] - x[2] + x[3])].map(String)),
  );
  async function finishingOrder(keys) {
    const hardware = new Hardware(hostOf(poolOf(2)));
    const kinds = [];
    const choose = hardware.choose.bind(hardware);
    hardware.choose = (choice, kind, ...rest) => (kinds.push(kind), choose(choice, kind, ...rest));
    await runner(hardware)(csv, { target: "y", effort: "quick", validation: { folds: 2 }, ...keys });
    return kinds.slice(-4);
  }
  expect(await finishingOrder({})).toEqual(["boosting", "forest", "boosting", "neural"]);
  expect((await finishingOrder({ timeLimit: 3600 }))[0]).toBe("neural");
});

test.each([
  { validation: { trainRatio: 0.7 } },
  { validation: { leaveOneOut: true } },
  { validation: { folds: 2, repeats: 2 }, split: { testFraction: 0 } },
  { validation: { folds: 3, timeColumn: "noise" } },
  { balanceClasses: true, metric: "accuracy" },
])("it beats the baseline with %j", async (keys) => {
  const result = await run(mixedCsv(80), { ...quick, ...keys });
  const modelCount = keys.validation?.leaveOneOut ? 5 : 6;
  expect(result.report.models.map(({ status }) => status)).toEqual(Array(modelCount).fill("done"));
  expect(winnerOf(result).validation.mean).toBeGreaterThan(result.report.baseline.validation.mean + 0.1);
});

test("a model reports no encoding setting that the experiment has overruled", async () => {
  const { uniform: random } = seeded(5);
  const rows = Array.from({ length: 400 }, (_, row) => [
    `town${row % 80}`,
    random(),
    (row % 80) + 40 * random(),
  ]);
  const csv = csvOf(
    ["town", "x", "y"],
    rows.map((row) => row.map(String)),
  );
  const keys = { target: "y", predictFor: "similar", encoding: { meanAbove: 0, scale: "minMax" } };
  const found = (await run(csv, { ...keys, effort: "quick" })).report.models.slice(0, -1);
  const models = found.map(({ name, kind, best }) => ({ name, kind, params: best }));
  const again = (await run(csv, { ...keys, models })).report.models;
  expect(again.map(({ test }) => test.rmse)).toEqual(found.map(({ test }) => expect.closeTo(test.rmse, 4)));
});
