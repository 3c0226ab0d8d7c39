/** Tables as people have them. */
import { expect, test } from "vitest";
import { periodText } from "../../src/forecast/calendar.ts";
import { csv, dayAt, monthAt, planned, range } from "../support/forecasts.ts";

const valueAt = (at) => 100 + ((at * at) % 17);
const withValues = (times) => times.map((time, at) => [time, valueAt(at)]);
const nextOf = ({ calendar, series: [{ first, values }] }) => periodText(calendar, first + values.length);
/** 2020 has 53 weeks. */
const weeks = range(60).map((at) => (at < 53 ? [2020, at + 1] : [2021, at - 52]));
const padded = (week) => String(week).padStart(2, "0");

test.each([
  ["year,quarter", range(14).map((at) => [2015 + (at >> 2), (at % 4) + 1]), "2018-07-01"],
  ["Year,Qtr", range(14).map((at) => [2015 + (at >> 2), `Q${(at % 4) + 1}`]), "2018-07-01"],
  ["year,week", weeks, "2021-02-22"],
  ["week", weeks.map(([year, week]) => year + padded(week)), "2021-02-22"],
  ["t", weeks.map(([year, week]) => `${year}-W${padded(week)}`), "2021-02-22"],
  ["year,month,day", range(400).map((at) => dayAt(at).split("-").map(Number)), dayAt(400)],
  ["timestamp", range(60).map((at) => Date.parse(dayAt(at)) / 1000), dayAt(60)],
  ["date", range(30).map((at) => monthAt(at).split("-").reverse().join("/")), monthAt(30)],
])("a time in %s makes one series without gaps", async (header, times, next) => {
  const plan = await planned(csv(`${header},y`, withValues(times)));
  expect(plan.series.map(({ values }) => [...values])).toEqual([range(times.length).map(valueAt)]);
  expect(nextOf(plan)).toBe(next);
});

test("a column that is named as a series is no part of the time", async () => {
  const times = range(24).map((at) => [2015 + (at >> 2), (at % 4) + 1]);
  const plan = await planned(csv("year,quarter,y", withValues(times)), { series: ["quarter"] });
  expect([plan.series.length, nextOf(plan)]).toEqual([4, "2021"]);
});

test.each(["1900-01-01", "2999-12-31", "2030-02-01"])("a stray %s is left out", async (stray) => {
  const plan = await planned(csv("t,y", withValues([...range(60).map(dayAt), stray])));
  expect([plan.series[0].values.length, nextOf(plan)]).toEqual([60, dayAt(60)]);
  expect(plan.notices).toMatchObject([{ code: "forecast-strays", message: expect.stringContaining(stray) }]);
});

test("files that overlap double nothing, and a blank key is a series", async () => {
  const rowsOf = (days) => ["a", "", "c"].flatMap((shop) => days.map((at) => [dayAt(at), shop, valueAt(at)]));
  const plan = await planned(csv("t,shop,y", [...rowsOf(range(40)), ...rowsOf(range(40, 20))]));
  expect(plan.series.map(({ key, values }) => [key, [...values]])).toEqual(
    ["a", null, "c"].map((shop) => [[shop], range(60).map(valueAt)]),
  );
});

test("sales of one unit each are still added up", async () => {
  const rows = range(120).map((at) => [dayAt(at >> 1), 1]);
  expect([...(await planned(csv("t,y", rows))).series[0].values]).toEqual(range(60).map(() => 2));
});

test.each([
  [999999, NaN],
  [-999999, NaN],
  [900, 900],
])("a value of %d among those near 100 is taken as %d", async (value, taken) => {
  const rows = range(60).map((at) => [dayAt(at), at === 40 ? value : 100 + ((at * 7) % 31) / 10]);
  const { series, notices } = await planned(csv("t,y", rows));
  expect(series[0].values[40]).toBe(taken);
  expect(notices.map(({ code }) => code)).toEqual(Number.isNaN(taken) ? ["forecast-wild"] : []);
});

test("a missing month of a series that grew from little is not 0", async () => {
  const rows = range(60).map((at) => [monthAt(at), (5 * 1.1 ** at).toFixed(1)]);
  expect((await planned(csv("t,y", rows.toSpliced(50, 1)))).series[0].values[50]).toBeNaN();
});
