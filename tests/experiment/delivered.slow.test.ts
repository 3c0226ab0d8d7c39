/** What a user gets from automatic mode, on further kinds of data. */
import { expect, test } from "vitest";
import { day, generated, people } from "../support/structured.ts";
import {
  chanceOf,
  events,
  expectConsistent,
  mean,
  realError,
  scored,
  shops,
  sigmoid,
  summary,
  train,
  winnerOf,
} from "./delivered.ts";

test("growth that has levelled off is not carried on", async () => {
  const curve = (from, to) =>
    generated(to - from, (random, step) => {
      const x = random.normal();
      return {
        date: day(from + step),
        x,
        y: 50 + 500 * sigmoid((from + step - 250) / 60) + 8 * x + 5 * random.normal(),
      };
    });
  // A line through the whole curve would be 200 too high.
  expect((await realError(await train(curve(0, 800), { target: "y" }), curve(800, 950))).error).toBeLessThan(
    20,
  );
});

test("a label that is a coin toss for each person is no better than guessing", async () => {
  const coins = generated(60, (random) => random.pick(["ill", "well"]));
  const rows = people(0, 60).map(({ y, ...row }, at) => ({ ...row, state: coins[Math.floor(at / 10)] }));
  expect((await summary(await train(rows, { target: "state" }))).verdict).toMatch(/^(Not clearly|Worse)/);
});

test.each([
  ["two classes", (y) => (y > 0 ? "high" : "low")],
  ["three", (y) => (y > 1.5 ? "high" : y > -1.5 ? "mid" : "low")],
])("shops are known with %s too", async (_, labelOf) => {
  const run = await train(shops(1, labelOf), { target: "y" });
  const right = mean((await scored(run, shops(2, labelOf))).map(({ y, prediction }) => y === prediction));
  expect(right).toBeGreaterThan(winnerOf(run).test.accuracy + 0.15);
  await expectConsistent(run);
});

test.each(["areaUnderROC", "accuracy"])(
  "rare events get probabilities near the true ones when tuned by %s",
  async (metric) => {
    const fresh = events(3000, 2);
    const all = await scored(await train(events(5000, 1), { target: "y", metric }), fresh);
    const lossOf = (guess) =>
      mean(
        fresh.map(
          (row, at) => -chanceOf(row) * Math.log(guess(at)) - (1 - chanceOf(row)) * Math.log(1 - guess(at)),
        ),
      );
    expect(lossOf((at) => Number(all[at].probability_1))).toBeLessThan(
      1.05 * lossOf((at) => chanceOf(fresh[at])),
    );
  },
);

test("one wild value leaves the model sound on the rest", async () => {
  const line = (seed) =>
    generated(300, (random) => ((x) => ({ x, y: 5 * x + random.normal() }))(random.normal()), seed);
  const run = await train(line(1).with(40, { x: 0.1, y: 4e7 }), { target: "y" });
  expect((await realError(run, line(2))).error).toBeLessThan(1.2);
});
