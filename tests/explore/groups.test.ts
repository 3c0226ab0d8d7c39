import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { aggregate, boxes } from "../../src/explore/aggregate.ts";
import { groupRows, seriesOf } from "../../src/explore/groups.ts";
import { valueCounts } from "../../src/explore/value-counts.ts";
import { Table } from "../../src/table/table.ts";
import { tableOf } from "../support/tables.ts";

const sizes = ({ summary }) => summary.groups.map(({ label, rows }) => [label, rows]);
const grouped = (cells, options) => sizes(groupRows(tableOf({ x: cells }), { column: "x", ...options }));
const dated = (...texts) =>
  Table.of(texts.length, [
    ["x", { type: "datetime", values: Float64Array.from(texts, (text) => Date.parse(`${text}Z`)) }],
  ]);

describe("groups", () => {
  test("pool rare levels and keep missing ones apart", () => {
    expect(grouped(["c", "a", "b", "a", null, "d", "b", "a"], { most: 2 })).toEqual([
      ["a", 3],
      ["b", 2],
      ["(2 others)", 2],
      ["(missing)", 1],
    ]);
  });

  test("give few numbers a group each, and many numbers round ranges", () => {
    expect(grouped([1234.56, -1, 1234.56, null], { most: 2 })).toEqual([
      ["-1", 1],
      ["1234.56", 2],
      ["(missing)", 1],
    ]);
    expect(grouped([0.5, 9.9, 10, 29, 30], { most: 3 })).toEqual([
      ["0 to 10", 2],
      ["10 to 20", 1],
      ["20 to 30", 2],
    ]);
    expect(grouped([true, null, true], { most: 2 })).toEqual([
      ["false", 0],
      ["true", 2],
      ["(missing)", 1],
    ]);
    expect(grouped([null, null], { most: 2 })).toEqual([["(missing)", 2]]);
  });

  test("of colour set a very common value apart", () => {
    const rest = Array.from({ length: 10 }, (_, index) => index + 1);
    const colours = (common) => sizes(seriesOf(tableOf({ x: [...Array(90).fill(common), ...rest] }), "x"));
    expect(colours(0)).toEqual([
      ["0 to 1", 90],
      ["1 to 10", 10],
    ]);
    expect(colours(99)).toEqual([
      ["1 to 99", 10],
      ["99", 90],
    ]);
  });

  test("follow the calendar, with empty periods kept", () => {
    const table = dated("2023-12-31T23:59:59", "2024-01-01T00:00", "2024-03-31T23:00", "none");
    const by = (period) => sizes(groupRows(table, { column: "x", most: 5, period })).slice(0, -1);
    expect(by(undefined)).toEqual([
      ["2023-12", 1],
      ["2024-01", 1],
      ["2024-02", 0],
      ["2024-03", 1],
    ]);
    expect(by("quarter")).toEqual([
      ["2023 Q4", 1],
      ["2024 Q1", 2],
    ]);
    expect(by("week").slice(0, 2)).toEqual([
      ["2023-12-25", 1],
      ["2024-01-01", 1],
    ]);
    expect(by("day of week").filter(([, rows]) => rows)).toEqual([
      ["Mon", 1],
      ["Sun", 2],
    ]);
    expect(by("hour of day").filter(([, rows]) => rows)).toEqual([
      ["0", 1],
      ["23", 2],
    ]);
    expect(() => by("minute")).toThrow(/2023-12-31 to 2024-03-31: 130,980 minutes are too many/);
  });
});

describe("aggregates", () => {
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const NAIVE = {
    sum: total,
    mean: (values) => total(values) / values.length,
    median: (values) => (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2,
    min: (values) => values[0],
    max: (values) => values.at(-1),
  };
  const maybe = (arbitrary) => fc.option(arbitrary, { freq: 6 });
  const row = fc.record({
    group: maybe(fc.constantFrom("a", "b", "__proto__")),
    split: maybe(fc.constantFrom(-3, 0, 1, 500)),
    value: maybe(fc.integer({ min: -400, max: 400 }).map((eighths) => eighths / 8)),
  });

  test("equal a naive twin in every cell", () => {
    const property = fc.property(fc.array(row, { minLength: 1, maxLength: 80, size: "max" }), (rows) => {
      const table = tableOf(
        Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((own) => own[key])])),
      );
      for (const name of [undefined, ...Object.keys(NAIVE)]) {
        const measure = name && { aggregate: name, column: "value" };
        const { groups, series, cells } = aggregate(table, {
          by: { column: "group", most: 9 },
          split: "split",
          measure,
        });
        const twin = (group, split) => {
          const own = rows.filter(
            (own) => (own.group ?? "(missing)") === group && String(own.split ?? "(missing)") === split,
          );
          if (!name) return { value: own.length, rows: own.length };
          const values = own.flatMap(({ value }) => value ?? []).sort((a, b) => a - b);
          return { value: values.length ? NAIVE[name](values) : null, rows: values.length };
        };
        expect(cells).toEqual(
          series.groups.map((split) => groups.groups.map((group) => twin(group.label, split.label))),
        );
        expect(total(cells.flat().map((cell) => cell.rows))).toBe(
          rows.filter(({ value }) => !name || value !== null).length,
        );
      }
    });
    fc.assert(property, { seed: 3, numRuns: 40 });
  });

  test("keep small values beside large ones, and say what has no value", () => {
    const table = tableOf({ g: ["a", "a", "a", "a"], v: [1e16, 1, -1e16, null] });
    const sumOf = (column) =>
      aggregate(table, { by: { column: "g", most: 5 }, measure: { aggregate: "sum", column } });
    expect(sumOf("v")).toMatchObject({
      cells: [[{ value: 1, rows: 3 }]],
      notes: ['Not shown: 1 row with no "v".'],
    });
    expect(() => sumOf("g")).toThrow('"g" is text, but this chart needs numbers.');
  });

  test("give Tukey's box, whose outliers include both extremes", () => {
    const v = [1000, 999.9, -50, 1, 2, 3, 4, 5, 6, 7, 8, 9, 18, 7, null];
    const g = [...Array(13).fill("a"), "b", "c"];
    expect(boxes(tableOf({ g, v }), { column: "v", by: { column: "g", most: 5 } }).cells).toEqual([
      [
        { rows: 13, quartiles: [3, 6, 9], whiskers: [1, 18], outlierCount: 3, outliers: [-50, 1000] },
        { rows: 1, quartiles: [7, 7, 7], whiskers: [7, 7], outlierCount: 0, outliers: [] },
        null,
      ],
    ]);
  });
});

describe("value counts", () => {
  const listed = async (table, options) =>
    (await valueCounts(table, { column: "x", start: 0, count: 9, ...options })).values.map(
      ({ label, rows }) => `${label} ${rows}`,
    );

  test("are ordered, searched and paged", async () => {
    const table = tableOf({
      x: ["ford", "Chevy", "chevrolet", "ford", null, "chevrolet", "ford", "unused"],
    }).take(Int32Array.of(0, 1, 2, 3, 4, 5, 6));
    expect(await listed(table)).toEqual(["ford 3", "chevrolet 2", "Chevy 1"]);
    expect(await listed(table, { order: "rarest", start: 1, count: 1 })).toEqual(["chevrolet 2"]);
    expect(await listed(table, { order: "value" })).toEqual(["Chevy 1", "chevrolet 2", "ford 3"]);
    for (const [search, found] of [
      ["r", ["ford 3", "chevrolet 2"]],
      ["ro", ["chevrolet 2"]],
      ["y", ["Chevy 1"]],
    ])
      expect(await listed(table, { search })).toEqual(found);
    expect(await valueCounts(table, { column: "x", search: "CHEV", start: 0, count: 1 })).toMatchObject({
      matches: 2,
      matchingRows: 3,
      mostRows: 3,
      profile: { missing: 1, distinct: 3 },
    });
  });

  test("cover numbers and dates", async () => {
    expect(await listed(tableOf({ x: [10, -0, 9, null, 0, 10, 10] }), { order: "value" })).toEqual([
      "0 2",
      "9 1",
      "10 3",
    ]);
    expect(await listed(dated("2024-01-02T03:04", "2023-01-01T00:00"), { search: "2024" })).toEqual([
      "2024-01-02 03:04:00 1",
    ]);
  });
});
