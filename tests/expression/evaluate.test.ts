import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { columnsOf, quotedName } from "../../src/expression/columns.ts";
import { evaluate, ExpressionError, rowsWhere } from "../../src/expression/evaluate.ts";
import { FUNCTION_LIST } from "../../src/expression/function-list.ts";
import { perDistinct } from "../../src/expression/value.ts";
import { cellsOf } from "../support/cells.ts";
import { columnOf, tableOf } from "../support/tables.ts";

const table = tableOf({
  horsepower: [130, null, 95],
  name: ["ford", "vw", null],
  "education-num": [9, 13, 10],
  ["__proto__"]: [1.5, 2, 3],
  ab: [1, 1, 1],
  AB: [2, 2, 2],
})
  .withColumn("t", { type: "datetime", values: Float64Array.of(0, 1e12, NaN) })
  .withColumn("churn", { type: "boolean", values: Float64Array.of(1, 0, NaN), spellings: ["No", "Yes"] });

function errorOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(ExpressionError);
    return error;
  }
  throw new Error("It did not fail");
}

describe("errors name the cause and its place", () => {
  test.each([
    ["1 + horspower", "horspower", 'Did you mean "horsepower"?'],
    ["sqroot(1)", "sqroot(1)", 'Did you mean "sqrt"?'],
    ["constructor(1)", "constructor(1)", "no function"],
    ["avg(horsepower)", "avg(horsepower)", "one row at a time"],
    ["horsepower != '?'", "'?'", "IS NOT NULL"],
    ["horsepower IN (1, 'NA')", "'NA'", "IS NOT NULL"],
    ["1 + education-num", "education-num", "`education-num`"],
    ["Ab", "Ab", 'any of "ab" and "AB"'],
    ["round()", "round()", "round(x[, places])"],
    ["year(horsepower)", "horsepower", "a date is needed"],
    ["date_trunc('day', horsepower)", "horsepower", "a date is needed"],
    ["date_trunc('mnth', t)", "'mnth'", 'Did you mean "month"?'],
    ["date_format(t, 'YYYY')", "'YYYY'", "The year is yyyy"],
    ["t > '25/03/2024'", "'25/03/2024'", "2024-03-25"],
    ["t - t", "t - t", "datediff"],
    ["name + 'x'", "name + 'x'", "||"],
    ["name RLIKE '(a'", "'(a'", "not a valid regular expression"],
    ["regexp_extract(name, 'a')", "'a'", "no group 1"],
    ["horsepower AND true", "horsepower", "true or false is needed"],
    ["if(churn, t, 1)", "if(churn, t, 1)", "CAST"],
    ["cast(1 as integr)", "cast(1 as integr)", 'Did you mean "integer"?'],
    ["name = 'ford", "'ford", "never closed"],
    ["churn && churn", "&", "AND"],
    ["CASE WHEN churn THEN 1", "", "END"],
    ["", "", "Expected a value"],
  ])("%s", (source, place, words) => {
    const error = errorOf(() => evaluate(source, table));
    expect(error.reason).toContain(words);
    expect(source.slice(error.start, error.end)).toBe(place);
  });

  test("the message points at the place", () => {
    expect(errorOf(() => evaluate("1 + * 2", table)).message).toBe(
      'Expected a value, but found "*". At character 5:\n  1 + * 2\n      ^',
    );
  });

  test("depth is bounded, while long flat lists work", () => {
    for (const opening of ["(", "- ", "NOT ", "abs(", "position(", "1 + ", "CASE WHEN "]) {
      expect(errorOf(() => evaluate(`${opening.repeat(10_000)}1`, table)).reason).toContain("at most");
    }
    expect(cellsOf(evaluate(`${"1 + ".repeat(999)}1`, table))[0]).toBe(1000);
    const list = Array.from({ length: 5000 }, (_, index) => 100 + index).join();
    expect([...rowsWhere(`horsepower IN (${list})`, table)]).toEqual([0]);
  });
});

test("rowsWhere keeps true rows only, and needs a condition", () => {
  expect([...rowsWhere("horsepower < 200", table)]).toEqual([0, 2]);
  expect([...rowsWhere("true", table)]).toEqual([0, 1, 2]);
  expect(errorOf(() => rowsWhere("horsepower", table)).reason).toContain("true or false");
});

test("names ignore case unless one matches exactly, and any name can be written", () => {
  expect(columnsOf("AB + ab + HorsePower + `education-num` + ab", table.names)).toEqual([
    "AB",
    "ab",
    "horsepower",
    "education-num",
  ]);
  for (const name of ["dose [mg], daily", "a`b", "null", "2019", "__proto__"]) {
    expect(cellsOf(evaluate(quotedName(name), tableOf({ [name]: [7] })))).toEqual([7]);
  }
});

test("a column of Yes and No works as a condition and as its text", () => {
  expect(cellsOf(evaluate("churn = 'Yes'", table))).toEqual([true, false, null]);
  expect(cellsOf(evaluate("upper(churn)", table))).toEqual(["YES", "NO", null]);
});

test("notices tell of an unused branch and of infinite results", () => {
  const notices = [];
  evaluate("CASE name WHEN 'ford' THEN 1 WHEN 'frod' THEN 2 END", table, { seed: 1, notices });
  expect(cellsOf(evaluate("exp(horsepower * 7)", table, { seed: 1, notices }))[0]).toBeNull();
  expect(notices.map(({ message }) => message)).toEqual([
    `The branch "WHEN 'frod'" matches no row.`,
    "Made 1 infinite result missing.",
  ]);
});

test("random draws follow the seed and the row, and have the right moments", () => {
  const rows = tableOf({ x: Array(20_000).fill(0) });
  const draws = (source, seed = 1, from = rows) => cellsOf(evaluate(source, from, { seed }));
  const mean = (source) => draws(source).reduce((sum, value) => sum + value) / rows.rowCount;
  expect(draws("rand(7)", 1)).toEqual(draws("rand(7)", 2));
  expect(draws("rand()", 1)).not.toEqual(draws("rand()", 2));
  expect(draws("rand()", 1, rows.take(Int32Array.of(9)))).toEqual([draws("rand()")[9]]);
  expect(mean("rand() * rand()")).toBeCloseTo(0.25, 2);
  expect(mean("pow(randn(), 2)")).toBeCloseTo(1, 1);
});

test("text functions run once for each distinct value", () => {
  const seen = [];
  perDistinct([columnOf(["a", "b", "a", "a"]), columnOf([1, 1, 1, 2])], "text", (args) =>
    seen.push(args.join("")),
  );
  expect(seen).toEqual(["a1", "b1", "a2"]);
});

describe("any text gives a value or a located error", () => {
  const leaves = [
    "horsepower",
    "name",
    "t",
    "churn",
    "__proto__",
    "NULL",
    "0",
    "-1",
    "2.5",
    "1e308",
    "1e999",
    "99999999999",
  ];
  const texts = ["''", "'%'", "'(a)|['", "'yyyy'", "'month'", "'$1'", "'2020-01-01'"];
  const operators = ["+", "-", "*", "/", "%", "div", "||", "=", "<", "<=>", "AND", "OR", "LIKE", "RLIKE"];
  const types = ["int", "string", "date", "timestamp", "boolean", "decimal(400,399)"];
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...leaves, ...texts),
      fc
        .tuple(tie("tree"), fc.constantFrom(...operators), tie("tree"))
        .map((parts) => `(${parts.join(" ")})`),
      fc.tuple(tie("tree"), fc.constantFrom(...types)).map(([value, type]) => `cast(${value} as ${type})`),
      fc
        .tuple(fc.constantFrom(...FUNCTION_LIST), fc.array(tie("tree"), { minLength: 1, maxLength: 3 }))
        .map(([{ name }, args]) => `${name}(${args.join()})`),
    ),
  }));
  const keywords = "( ) , CASE WHEN THEN END IS NOT IN BETWEEN INTERVAL DAY trim( extract( FROM :: ` '".split(
    " ",
  );
  const soup = fc
    .array(fc.constantFrom(...leaves, ...texts, ...operators, ...keywords))
    .map((parts) => parts.join(" "));

  test.each([
    ["characters", fc.string({ unit: "binary" })],
    ["tokens", soup],
    ["trees", tree],
  ])("from random %s", (_, sources) => {
    const check = (source) => {
      try {
        return cellsOf(evaluate(source, table)).length === table.rowCount;
      } catch (error) {
        if (!(error instanceof ExpressionError)) throw error;
        return error.start >= 0 && error.start <= error.end && error.end <= source.length;
      }
    };
    fc.assert(fc.property(sources, check), { seed: 20, numRuns: 5000 });
  });
});
