import fc from "fast-check";
import { expect, test } from "vitest";
import { BLANK_TEST, readCondition } from "../../app/components/expression/condition.ts";
import { formOf, FORMS, stepOf } from "../../app/screens/prepare/forms/catalogue.ts";
import { applySteps } from "../../src/prepare/apply.ts";
import { cellsByName } from "../support/cells.ts";
import { tableOf } from "../support/tables.ts";

const N = "dose `[mg]`, daily";
const S = "it's";
const times = (...texts) => ({
  type: "datetime",
  values: Float64Array.from(texts, (text) => Date.parse(`${text}Z`)),
});
const table = tableOf({
  [N]: [-1.5, 7, 10, null],
  [S]: ["O'Hare 12", "a\\b", "50%", null],
  end: [3, 7, 2, 1],
  paid: [true, false, null, true],
  typed: ["25/03/2024", "4.5", "x", null],
})
  .withColumn("from", times("2024-03-23T08:10:05", "2024-03-25T23:00:00", "2023-12-31T00:00:00", "none"))
  .withColumn("to", times("2024-03-23T08:40:35", "2024-03-26T00:30:00", "2023-12-30T23:00:00", "none"));
const columnsOf = (table) => table.names.map((name) => ({ name, type: table.typeOf(name) }));

/** Also checks that the step reopens in the form that made it, with the same values. */
async function prepared(kind, entered, input = table) {
  const { blank } = FORMS[kind];
  const filled = { kind, values: Array.isArray(blank) ? entered : { ...blank, ...entered } };
  const { written } = stepOf(filled, columnsOf(input));
  expect(formOf(written, columnsOf(input))).toEqual(filled);
  return (await applySteps(input, [written], { seed: 1 })).table;
}

const range = (name, from, to) => ({ name, from, to });

test.each([
  ["retype", { column: "typed" }, [null, 4.5, null, null]],
  ["retype", { column: N, type: "BIGINT" }, [-1, 7, 10, null]],
  ["retype", { column: "end", type: "STRING" }, ["3", "7", "2", "1"]],
  [
    "retype",
    { column: "typed", type: "TIMESTAMP", pattern: "dd/MM/yyyy" },
    ["2024-03-25T00:00:00", null, null, null],
  ],
  ["fill", { column: N, value: "-2.0" }, [-1.5, 7, 10, -2]],
  ["fill", { column: S, value: "'\\" }, ["O'Hare 12", "a\\b", "50%", "'\\"]],
  ["fill", { column: "paid", value: "false" }, [true, false, false, true]],
  ["arithmetic", { column: "end", operator: "%", number: "3" }, [0, 1, 2, 1]],
  ["arithmetic", { column: "end", operator: "-", number: "-1" }, [4, 8, 3, 2]],
  ["arithmetic", { column: N, operator: "/", other: "end" }, [-0.5, 1, 5, null]],
  ["label", { column: N, threshold: "7" }, [0, 0, 1, null]],
  ["label", { column: N, side: "<=", threshold: "7" }, [1, 1, 0, null]],
  [
    "buckets",
    { column: N, ranges: [range("it's", "", "-1"), range("it's", "10", "")], otherwise: "mid" },
    ["it's", "mid", "it's", null],
  ],
  ["buckets", { column: N, ranges: [range("a", "7", "10")], upper: "<" }, [null, "a", null, null]],
  ["datePart", { column: "from" }, [8, 23, 0, null]],
  ["datePart", { column: "from", part: "weekday" }, [7, 2, 1, null]],
  ["datePart", { column: "from", part: "weekend" }, [true, false, true, null]],
  ["datePart", { column: "from", part: "day_name" }, ["Saturday", "Monday", "Sunday", null]],
  ["duration", { start: "from", end: "to" }, [30.5, 90, -60, null]],
  ["duration", { start: "from", end: "to", unit: "seconds" }, [1830, 5400, -3600, null]],
  ["extract", { column: S, pattern: "'(\\w+)", group: "1" }, ["Hare", "", "", null]],
  [
    "replace",
    { column: S, pattern: "(\\d+)|\\\\", replacement: "<$1>" },
    ["O'Hare <12>", "a<>b", "<50>%", null],
  ],
  ["merge", { column: S, merges: [{ levels: ["a\\b", "50%"], into: "`" }] }, ["O'Hare 12", "`", "`", null]],
  ["expression", { source: "abs(end - 3)" }, [0, 4, 1, 2]],
])("%s writes what it promises for %j", async (kind, values, cells) => {
  expect(cellsByName(await prepared(kind, { ...values, output: "out" })).out).toEqual(cells);
});

const rule = (column, comparison, value = "", rest = {}) => ({
  ...BLANK_TEST,
  column,
  comparison,
  value,
  arithmetic: undefined,
  ...rest,
});

test.each([
  [[rule(N, "<", "-1")], [0]],
  [[rule(N, "=", "end", { withColumn: true })], [1]],
  [[rule(N, "between", "7", { upper: "10" })], [1, 2]],
  [[rule(N, "outside", "7", { upper: "10" })], [0, 3]],
  [[rule("end", "<", "1", { arithmetic: { operator: "%", operand: "2" } })], [2]],
  [[rule(S, "in", "a\\b\nO'Hare 12")], [0, 1]],
  [[rule(S, "notIn", "50%")], [0, 1, 3]],
  [[rule(S, "!=", "50%")], [0, 1, 3]],
  [[rule(S, "contains", "%")], [2]],
  [[rule(S, "lacks", "\\")], [0, 2, 3]],
  [[rule(S, "starts", "O'"), rule(S, "ends", "b"), rule(S, "missing")], [0, 1, 3], "OR"],
  [[rule(S, "matches", "\\d"), rule("paid", "present")], [0]],
  [[rule("paid", "false")], [1]],
  [[rule("from", ">=", "2024-03-23 08:11")], [1]],
])("a filter of %j keeps the rows %j", async (tests, rows, join = "AND") => {
  expect([...(await prepared("filter", { join, tests })).sourceRows]).toEqual(rows);
});

test("the forms that write no expression", async () => {
  expect((await prepared("drop", [N, S, "from", "to"])).names).toEqual(["end", "paid", "typed"]);
  expect((await prepared("rename", { column: S, to: "__proto__" })).names.slice(0, 3)).toEqual([
    N,
    "__proto__",
    "end",
  ]);
  expect([...(await prepared("dropMissing", ["paid"])).sourceRows]).toEqual([0, 1, 3]);
  expect([...(await prepared("dropMissing", [])).sourceRows]).toEqual([0, 1]);
  const drawn = await prepared("sample", { fraction: "50", seed: "3", replacement: "with" });
  expect(Math.abs(drawn.rowCount - 200)).toBeLessThan(50);
});

test("any name and any text mean only themselves", async () => {
  const text = fc.string({ minLength: 1, unit: fc.constantFrom(..."'\"`\\%_$u0r \n\t-/*é😀") });
  await fc.assert(
    fc.asyncProperty(text, text, async (column, value) => {
      const input = tableOf({ [column]: [value, `${value}x`, null] });
      const filled = await prepared("fill", { column, value }, input);
      expect(cellsByName(filled)[column]).toEqual([value, `${value}x`, value]);
      const kept = await prepared("filter", { tests: [rule(column, "=", value)] }, input);
      expect([...kept.sourceRows]).toEqual([0]);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.each([
  ["label", { column: N, threshold: "1 OR true" }, /not a number/],
  ["buckets", { column: N, ranges: [range("Night", "20", "6")] }, /two ranges/],
  ["sample", { fraction: "10" }, /at most 1\./],
  ["fill", { column: "from", value: "soon" }, /Give a date/],
  ["merge", { column: S, merges: [{ levels: ["50%"], into: "50%" }] }, /Tick the levels/],
])("%s says what it lacks in %j", (kind, values, lack) => {
  expect(stepOf({ kind, values: { ...FORMS[kind].blank, ...values } }, columnsOf(table)).lack).toMatch(lack);
});

test("what no form can say stays an expression", () => {
  const columns = columnsOf(table);
  for (const expression of [
    "end % 3 + 1",
    "CASE WHEN end >= 1 THEN 'a' ELSE 'b' END",
    "hour(",
    "coalesce(end, 1, 2)",
  ])
    expect(formOf({ step: "derive", column: "x", expression }, columns).kind).toBe("expression");
  for (const where of [
    "end > 1 AND (paid IS TRUE OR end < 0)",
    "NOT end > 1",
    "gone = 'x'",
    "end IN (1, NULL)",
  ])
    expect(readCondition(where, columns)).toBeUndefined();
});
