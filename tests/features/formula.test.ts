import fc from "fast-check";
import { expect, test } from "vitest";
import { ExpressionError } from "../../src/expression/error.ts";
import { parseFormula } from "../../src/features/formula.ts";

const NAMES = ["y", "a", "b", "c", "unit price", "x.1", "edu-num"];
const expand = (source) =>
  parseFormula(source, NAMES)
    .terms(["a", "b", "c"])
    .map((term) => term.join(":"))
    .join(" ");

test.each([
  ["y ~ a + b + a", "a b"],
  ["y ~ .", "a b c"],
  ["y ~ . - b + `unit price` + x.1", "a c unit price x.1"],
  ["y ~ a:b + b:a + a:a", "a:b a"],
  ["y ~ a*b", "a b a:b"],
  ["y ~ a*b*c - b:a", "a b c a:c b:c a:b:c"],
  ["y ~ a + b:c*x.1", "a b:c x.1 b:c:x.1"],
  ["y ~ (a + b):c", "a:c b:c"],
  ["y ~ .^2", "a b c a:b a:c b:c"],
  ["y ~ (a + b)^99999999", "a b a:b"],
  ["y ~ a - b + b", "a b"],
])("%s is %s", (source, terms) => {
  expect(expand(source)).toBe(terms);
});

test.each([
  ["y ~ a", true],
  ["y ~ a - 1", false],
  ["y ~ -1 + a", false],
  ["y ~ 0 + a", false],
  ["y ~ a - 1 + 1", true],
])("%s has an intercept: %s", (source, hasIntercept) =>
  expect(parseFormula(source, NAMES).hasIntercept).toBe(hasIntercept),
);

test.each([
  ["y a", /Expected ~/, 2],
  ["y ~ a + ", /Expected a column/, 8],
  ["y ~ a + x.2", /no column "x.2". Did you mean "x.1"/, 8],
  ["y ~ edu-num", /`edu-num` in backticks/, 4],
  ["y ~ log(a)", /no functions/, 4],
  ["y ~ (a + b", /Expected \)/, 10],
  ["y ~ a + y", /also among the terms/, 0],
  ["y ~ a^0", /at least 1/, 6],
])("%s is refused at its place", (source, reason, start) => {
  expect(() => expand(source)).toThrow(
    expect.objectContaining({ reason: expect.stringMatching(reason), start }),
  );
});

test("any text gives terms or a located error", () => {
  const piece = fc.constantFrom(
    "a",
    "b",
    "c",
    "y",
    ".",
    "+",
    "-",
    ":",
    "*",
    "^",
    "(",
    ")",
    "0",
    "1",
    "2",
    "`",
    "~",
    " ",
    "a + b",
    "é😀",
  );
  const source = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.array(piece, { maxLength: 9 }).map((pieces) => `y ~ ${pieces.join(" ")}`),
  );
  const outcomes = new Set();
  const property = fc.property(source, (text) => {
    try {
      expect(expand(text)).toMatch(/^[abc: ]*$/);
      outcomes.add("terms");
    } catch (error) {
      expect(error).toBeInstanceOf(ExpressionError);
      expect(0 <= error.start && error.start <= error.end && error.end <= text.length).toBe(true);
      outcomes.add("error");
    }
  });
  fc.assert(property, {
    seed: 5,
    numRuns: 3000,
    examples: [[`y ~ ${"(".repeat(100_000)}`], [`y ~ a${" + a:b".repeat(20_000)}`]],
  });
  expect(outcomes.size).toBe(2);
});
