import { expect, test } from "vitest";
import { METHOD_NAMES } from "../../src/experiment/spec/forecast.ts";
import { forecastFromFile, forecastToFile } from "../../src/forecast/file.ts";
import { lagRows } from "../../src/forecast/methods/lag-features.ts";
import { smooth } from "../../src/forecast/methods/smoother.ts";
import { seriesView } from "../../src/forecast/output.ts";
import { runForecast } from "../../src/forecast/run.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import {
  coverageOf,
  csv,
  dayAt,
  errorOf,
  meanOf,
  monthAt,
  planned,
  ran,
  range,
  rowsOf,
} from "../support/forecasts.ts";
import { seeded } from "../support/random.ts";

const [SHOPS, MONTHS, HORIZON] = [12, 72, 6];
const { normal } = seeded(1);
const truthOf = (shop, month) =>
  (50 + 30 * shop) * (1 + month / 50) * (1 + 0.25 * Math.sin(shop + (Math.PI * month) / 6));
const values = range(SHOPS).map((shop) =>
  range(MONTHS + HORIZON).map((month) => truthOf(shop, month) * (1 + 0.03 * normal())),
);
const textOf = (all) =>
  csv(
    "t,shop,y",
    all.flatMap((own, shop) => range(MONTHS).map((month) => [monthAt(month), `s${shop}`, own[month]])),
  );
const actuals = values.flatMap((own) => own.slice(MONTHS));
const result = await ran(await planned(textOf(values), { horizon: HORIZON }));

test("seasonal naive is last year, and its backtests are scored as by hand", () => {
  expect(rowsOf(result, { method: "naive" }).map(({ prediction }) => prediction)).toEqual(
    values.flatMap((own) => own.slice(MONTHS - 12, MONTHS - 6)),
  );
  const errors = result.report.backtests.flatMap((back) =>
    values.flatMap((own) =>
      range(HORIZON, MONTHS - back).map((month) => Math.abs(own[month] - own[month - 12])),
    ),
  );
  expect(result.report.backtests).toEqual([30, 24, 18, 12, 6]);
  expect(result.report.models[0].backtest.mae).toBeCloseTo(meanOf(errors), 9);
});

test.each([
  ["smoothing", 1.5],
  ["theta", 2],
  ["boosting", 1.5],
  ["blend", 1.4],
])("%s carries a trend and a season on, to within %f times the noise", (method, most) => {
  const truths = range(SHOPS).flatMap((shop) =>
    range(HORIZON, MONTHS).map((month) => ({ prediction: truthOf(shop, month) })),
  );
  expect(errorOf(rowsOf(result, { method }), actuals)).toBeLessThan(most * errorOf(truths, actuals));
});

test("intervals hold about their share, widen, and nest", () => {
  const [rows, narrow] = [0.9, 0.5].map((interval) => rowsOf(result, { interval }));
  expect(coverageOf(rows, actuals)).toBeGreaterThan(0.8);
  expect(Math.abs(coverageOf(narrow, actuals) - 0.5)).toBeLessThan(0.2);
  const width = (row) => row.prediction_high - row.prediction_low;
  rows.forEach((row, at) => {
    if (at % HORIZON > 0) expect(width(row)).toBeGreaterThan(width(rows[at - 1]));
    expect(width(narrow[at])).toBeLessThan(width(row));
  });
});

test("the total is the sum of the series, with a narrower interval than their sum", () => {
  const [total, rows] = [seriesView(result, "total", {}), rowsOf(result)];
  const last = rows.filter((_, at) => at % HORIZON === HORIZON - 1);
  expect(total.forecasts.at(-1)).toBeCloseTo(SHOPS * meanOf(last.map(({ prediction }) => prediction)), 6);
  expect(total.past.at(-1)).toBeCloseTo(SHOPS * meanOf(values.map((own) => own[MONTHS - 1])), 6);
  expect(total.high.at(-1)).toBeLessThan(SHOPS * meanOf(last.map((row) => row.prediction_high)));
});

test("no backtest changes with what came after its origin", async () => {
  const back = 18;
  const spoilt = values.map((own) =>
    own.map((value, month) => (month < MONTHS - back ? value : -1e6 * normal())),
  );
  const { origins } = await ran(await planned(textOf(spoilt), { horizon: HORIZON }));
  const until = (all) => all.filter((origin) => origin.back >= back);
  expect(until(origins)).toHaveLength(3);
  expect(until(origins)).toEqual(until(result.origins));
  for (const name of METHOD_NAMES)
    expect(origins.at(-1).forecasts[name]).not.toEqual(result.origins.at(-1).forecasts[name]);
});

test("no feature of a training row can see past its origin", () => {
  const random = seeded(2);
  for (let round = 0; round < 300; round++) {
    const seasons = random.pick([[], [4], [12], [52.18], [7, 365.25], [24, 168]]);
    const [length, step] = [20 + random.integer(900), 1 + random.integer(400)];
    const origin = 1 + random.integer(length - 1);
    const own = Float64Array.from(range(length), () =>
      random.uniform() < 0.1 ? NaN : 100 + random.integer(50),
    );
    const known = [Float64Array.from(range(length + step), () => random.integer(9))];
    const rowOf = (series) => lagRows({ first: 0, values: series, known }, seasons)(origin, step);
    expect(rowOf(own)).toEqual(rowOf(own.slice(0, origin)));
  }
});

test("simple smoothing finds the least squares that a grid does", () => {
  let level = 0;
  const series = Float64Array.from(range(120), () => (level += 0.15 * normal()) + 0.3 * normal());
  const squares = (alpha, start) =>
    series.reduce(([sum, at], value) => [sum + (value - at) ** 2, at + alpha * (value - at)], [0, start])[0];
  const least = Math.min(
    ...range(99, 1).flatMap((alpha) => range(41, -20).map((start) => squares(alpha / 100, start / 20))),
  );
  const { errors } = smooth(series, { trend: "none" }, 1);
  expect(errors.reduce((sum, error) => sum + error ** 2, 0) / least).toBeCloseTo(1, 2);
});

test("a promotion that is known ahead is forecast", async () => {
  const random = seeded(3);
  const days = range(214).map((day) => [dayAt(day), Number(random.uniform() < 0.2)]);
  const sales = days.map(([, promo]) => 100 + 80 * promo + 3 * random.normal());
  const text = csv(
    "t,promo,y",
    range(200).map((day) => [...days[day], sales[day]]),
  );
  const future = csv("t,promo", days.slice(200));
  expect(
    errorOf(rowsOf(await ran(await planned(text, { horizon: 14 }, { future }))), sales.slice(200)),
  ).toBeLessThan(8);
});

test("odd series get finite forecasts, and what was never negative stays so", async () => {
  const shapes = {
    constant: () => 5,
    zeros: () => 0,
    falling: (at) => 400 - 10 * at,
    rare: (at) => (at % 9 === 0 ? 3 : 0),
    exact: (at) => [1, 5, 9][at % 3],
    huge: (at) => 1e15 + 1e12 * (at % 5),
    tiny: (at) => 1e-12 * (1 + (at % 5)),
    new: (at) => (at === 39 ? 7 : ""),
    holes: (at) => (at % 2 ? 20 + at : ""),
  };
  const text = csv(
    "t,s,y",
    Object.entries(shapes).flatMap(([name, valueAt]) =>
      range(40).map((at) => [monthAt(at), name, valueAt(at)]),
    ),
  );
  const odd = await ran(await planned(text, { horizon: 6, series: ["s"] }));
  for (const method of METHOD_NAMES) {
    const rows = rowsOf(odd, { method });
    expect(rows).toHaveLength(54);
    for (const row of rows)
      expect(
        [0, row.prediction_low, row.prediction, row.prediction_high, 2e15].every(
          (value, at, all) => at === 0 || value >= all[at - 1],
        ),
        JSON.stringify([method, row]),
      ).toBe(true);
    for (const row of rows.filter(({ s }) => s === "constant")) expect(row.prediction).toBeCloseTo(5, 9);
  }
});

test("a Stop ends it", async () => {
  const stop = new AbortController();
  const control = {
    pool: poolOnThisThread(POOL_TASKS),
    signal: stop.signal,
    onProgress: () => stop.abort(new Error("Stopped")),
  };
  await expect(runForecast(await planned(textOf(values)), control)).rejects.toThrow("Stopped");
});

test("a saved forecast comes back whole", async () => {
  expect(await forecastFromFile(await forecastToFile(result))).toEqual(result);
});
