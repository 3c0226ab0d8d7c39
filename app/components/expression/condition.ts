/** A condition as its builder holds it, to and from an expression. */
import type { Node } from "../../../src/expression/syntax.ts";
import type { ColumnType } from "../../../src/table/column.ts";
import {
  ARITHMETIC,
  argumentsOf,
  attempt,
  columnsIn,
  Incomplete,
  literalOf,
  meanTheSame,
  nameOf,
  numberLiteral,
  operationOf,
  treeOf,
  typeOf,
  valuesIn,
  type Columns,
} from "./literals.ts";

export interface Test {
  column: string;
  /** Done to a number before it is compared: the `% 11` of `weight % 11 < 2`. */
  arithmetic?: { operator: string; operand: string };
  comparison: ComparisonName;
  /** For a list, one value a line. */
  value: string;
  upper: string;
  /** `value` names a column. */
  withColumn: boolean;
}

export interface Condition {
  join: "AND" | "OR";
  tests: Test[];
}

interface Comparison {
  label: string;
  types: readonly ColumnType[];
  takes: "nothing" | "value" | "valueOrColumn" | "range" | "list";
  write(subject: string, operand: string): string;
}

const ORDERED = ["integer", "number", "datetime"] as const;
const VALUED = [...ORDERED, "text"] as const;

const infix = (
  label: string,
  keyword: string,
  types: Comparison["types"],
  takes: Comparison["takes"] = "valueOrColumn",
): Comparison => ({
  label,
  types,
  takes,
  write: (subject, operand) => `${subject} ${keyword} ${operand}`.trimEnd(),
});

const onText = (label: string, call: string): Comparison => ({
  label,
  types: ["text"],
  takes: "value",
  write: (subject, operand) => `${call}(${subject}, ${operand})`,
});

/** Unlike SQL's NOT, it holds where the value is missing, as the words suggest. */
const unless = (label: string, comparison: Comparison): Comparison => ({
  ...comparison,
  label,
  write: (subject, operand) => `(${comparison.write(subject, operand)}) IS NOT TRUE`,
});

const BETWEEN = infix("is between", "BETWEEN", ORDERED, "range");
const IN = infix("is one of", "IN", VALUED, "list");
const CONTAINS = onText("contains", "contains");

export const COMPARISONS = {
  true: infix("is true", "IS TRUE", ["boolean"], "nothing"),
  false: infix("is false", "IS FALSE", ["boolean"], "nothing"),
  "=": infix("is", "=", VALUED),
  "!=": infix("is not", "IS DISTINCT FROM", VALUED),
  "<": infix("is below", "<", ORDERED),
  "<=": infix("is at most", "<=", ORDERED),
  ">": infix("is above", ">", ORDERED),
  ">=": infix("is at least", ">=", ORDERED),
  between: BETWEEN,
  outside: unless("is not between", BETWEEN),
  in: IN,
  notIn: unless("is none of", IN),
  contains: CONTAINS,
  lacks: unless("does not contain", CONTAINS),
  starts: onText("starts with", "startswith"),
  ends: onText("ends with", "endswith"),
  matches: infix("matches the pattern", "RLIKE", ["text"], "value"),
  missing: infix("is missing", "IS NULL", [...VALUED, "boolean"], "nothing"),
  present: infix("is not missing", "IS NOT NULL", [...VALUED, "boolean"], "nothing"),
};
export type ComparisonName = keyof typeof COMPARISONS;

export const comparisonsFor = (type: ColumnType = "number") =>
  (Object.keys(COMPARISONS) as ComparisonName[]).filter((name) => COMPARISONS[name].types.includes(type));

export const BLANK_TEST: Test = { column: "", comparison: "=", value: "", upper: "", withColumn: false };
export const BLANK_CONDITION: Condition = { join: "AND", tests: [BLANK_TEST] };

function operandOf({ column, comparison, value, upper, withColumn }: Test, columns: Columns): string {
  const literal = (typed: string) => literalOf(typed, typeOf(column, columns));
  switch (COMPARISONS[comparison].takes) {
    case "nothing":
      return "";
    case "value":
      return literal(value);
    case "valueOrColumn":
      return withColumn ? nameOf(value) : literal(value);
    case "range":
      return `${literal(value)} AND ${literal(upper)}`;
    case "list": {
      const values = value.split("\n").filter((line) => line !== "");
      if (values.length === 0) throw new Incomplete("Give the values, one on each line.");
      return `(${values.map(literal).join(", ")})`;
    }
  }
}

function writeTest(test: Test, columns: Columns): string {
  const { arithmetic } = test;
  const name = nameOf(test.column);
  const subject = arithmetic ? `${name} ${arithmetic.operator} ${numberLiteral(arithmetic.operand)}` : name;
  return COMPARISONS[test.comparison].write(subject, operandOf(test, columns));
}

function writeCondition({ join, tests }: Condition, columns: Columns): string {
  return tests.map((test) => writeTest(test, columns)).join(` ${join} `);
}

/** Tries each comparison on the node's parts, and takes the one that writes the node again. */
function readTest(node: Node, columns: Columns): Test | undefined {
  const positive = operationOf(node) === "not" ? argumentsOf(node)[0] : node;
  const [inner] = argumentsOf(positive);
  const isWrapped = ["between", "in", "contains"].includes(operationOf(inner));
  const [subject, ...operands] = argumentsOf(isWrapped ? inner : positive);
  if (!subject) return undefined;
  const [column = ""] = columnsIn(subject);
  const operator = ARITHMETIC.find(([sign]) => sign === operationOf(subject))?.[0];
  const arithmetic = operator && { operator, operand: valuesIn(subject)[0] ?? "" };
  const other = operands[0]?.kind === "column" ? operands[0].name : undefined;
  const values = operands.flatMap(valuesIn);
  const candidates = comparisonsFor(typeOf(column, columns)).map((comparison): Test => {
    const { takes } = COMPARISONS[comparison];
    const value =
      takes === "nothing" ? "" : takes === "list" ? values.join("\n") : (other ?? values[0] ?? "");
    const upper = takes === "range" ? (values[1] ?? "") : "";
    return { column, arithmetic, comparison, value, upper, withColumn: other !== undefined };
  });
  return candidates.find((test) => meanTheSame(attempt(() => writeTest(test, columns)).written ?? "", node));
}

/** Undefined when the builder cannot say the same. */
export function readCondition(source: string, columns: Columns): Condition | undefined {
  const root = treeOf(source);
  if (!root) return source.trim() === "" ? BLANK_CONDITION : undefined;
  const join = operationOf(root) === "or" ? "OR" : "AND";
  const joined = (node: Node): Node[] =>
    operationOf(node) === join.toLowerCase() ? argumentsOf(node).flatMap(joined) : [node];
  const tests = joined(root).map((node) => readTest(node, columns));
  const isKnown = (test?: Test): test is Test =>
    test !== undefined && typeOf(test.column, columns) !== undefined;
  return tests.every(isKnown) ? { join, tests } : undefined;
}

/** What a condition field holds: the builder's state, or text that is edited by hand. */
export type ConditionDraft = Condition | string;

export const draftOfCondition = (source: string, columns: Columns): ConditionDraft =>
  readCondition(source, columns) ?? source;

export const textOfCondition = (draft: ConditionDraft, columns: Columns) =>
  typeof draft === "string" ? draft : writeCondition(draft, columns);
