/** What is wrong with a value, in place of Zod's own words. A schema's own message comes before these. */
import type { z } from "zod";

const TYPES: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "a group of keys in braces",
  record: "a group of keys in braces",
};

const oneOf = (values: readonly unknown[]) =>
  `must be ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(values.map((value) => JSON.stringify(value)))}`;

function bounded(origin: string, bound: string, limit: number | bigint): string {
  const unit = { array: "item", string: "character" }[origin];
  return unit ? `must have ${bound} ${limit} ${unit}${limit === 1 ? "" : "s"}` : `must be ${bound} ${limit}`;
}

function inPlainWords(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return "must be given";
  switch (issue.code) {
    case "invalid_type":
      return `must be ${TYPES[issue.expected] ?? "something else"}`;
    case "invalid_value":
      return oneOf(issue.values);
    case "too_small":
      return bounded(issue.origin, issue.inclusive === false ? "above" : "at least", issue.minimum);
    case "too_big":
      return bounded(issue.origin, issue.inclusive === false ? "below" : "at most", issue.maximum);
    case "invalid_union":
      return "options" in issue && Array.isArray(issue.options) ? oneOf(issue.options) : NO_FORM;
    default:
      return NO_FORM;
  }
}

export const NO_FORM = "is not in a form that Tabfit knows";

/** For `safeParse`. */
export const PLAIN_ISSUES = { error: inPlainWords };
