import type { Node } from "../../../../src/expression/syntax.ts";
import {
  argumentsOf,
  columnsIn,
  Incomplete,
  nameOf,
  numberLiteral,
  operationOf,
  required,
  textLiteral,
  valuesIn,
} from "../../../components/expression/literals.ts";
import { deriving } from "./form.ts";

/** An empty end is open. Ranges with one name make one bucket. */
export interface Range {
  name: string;
  from: string;
  to: string;
}

export interface BucketValues {
  column: string;
  ranges: Range[];
  /** How a value is compared with a range's `to`. */
  upper: "<=" | "<";
  /** For values in no range; empty leaves them missing. */
  otherwise: string;
  output: string;
}

export const BLANK_RANGE: Range = { name: "", from: "", to: "" };

function branchOf({ name, from, to }: Range, column: string, upper: BucketValues["upper"]): string {
  const result = textLiteral(required(name, "Give every range a name."));
  const [low, high] = [from, to].map((end) => (end.trim() === "" ? "" : numberLiteral(end)));
  if (low && high && Number(low) > Number(high)) {
    throw new Incomplete(`"${name}" runs backwards. To go past midnight, give it two ranges.`);
  }
  const bounds = [low && `${column} >= ${low}`, high && `${column} ${upper} ${high}`].filter(Boolean);
  return `WHEN ${required(bounds.join(" AND "), `Give "${name}" a start or an end.`)} THEN ${result}`;
}

function rangeOf(when: Node, result: Node): Range {
  const bounds = operationOf(when) === "and" ? argumentsOf(when) : [when];
  const end = (sign: string) =>
    valuesIn(bounds.find((bound) => operationOf(bound).startsWith(sign)))[0] ?? "";
  return { name: valuesIn(result)[0] ?? "", from: end(">"), to: end("<") };
}

export const buckets = {
  title: "Named buckets",
  help: "Names ranges of a number, such as hours into traffic periods. The first range that fits counts.",
  ...deriving<BucketValues>(
    { column: "", ranges: [BLANK_RANGE, BLANK_RANGE], upper: "<=", otherwise: "", output: "" },
    {
      suggest: ({ column }) => `${column}_bucket`,
      expression({ column, ranges, upper, otherwise }) {
        const name = nameOf(column);
        const branches = ranges
          .filter((range) => Object.values(range).some((text) => text !== ""))
          .map((range) => branchOf(range, name, upper));
        if (branches.length === 0) throw new Incomplete("Name a range.");
        // An ELSE would also take the missing values.
        if (otherwise !== "") branches.push(`WHEN ${name} IS NOT NULL THEN ${textLiteral(otherwise)}`);
        return `CASE ${branches.join(" ")} END`;
      },
      guess(tree) {
        const parts = argumentsOf(tree);
        const ranges: Range[] = [];
        for (let at = 0; at + 2 < parts.length; at += 2) ranges.push(rangeOf(parts[at], parts[at + 1]));
        const last = ranges.at(-1);
        const otherwise = last?.from === "" && last.to === "" ? ranges.pop()?.name : "";
        return (["<=", "<"] as const).map((upper) => ({
          column: columnsIn(tree)[0],
          ranges,
          upper,
          otherwise,
        }));
      },
    },
  ),
};
