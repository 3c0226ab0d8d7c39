import { z } from "zod";
import { InputError, messageOf } from "./errors.ts";
import { NO_FORM, PLAIN_ISSUES } from "./plain-issues.ts";
import { quote, quoteList } from "./words.ts";

/** Unlike `z.number()`, it lets a loss that overflowed pass. */
export const anyNumber = z.custom<number>((value) => typeof value === "number", "must be a number");

type Issue = z.core.$ZodIssue;

function pathText(path: readonly PropertyKey[]): string {
  return path
    .map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`))
    .join("")
    .replace(/^\./, "");
}

/** How far a value is from one form of a union: the wrong type is furthest, a value out of range nearest. */
function distance(issues: readonly Issue[]): number {
  const of = (issue: Issue) =>
    issue.code === "unrecognized_keys" ? 3 * issue.keys.length : issue.path.length === 0 ? 100 : 1;
  return issues.reduce((sum, issue) => sum + of(issue), 0);
}

const strayKeys = (issue: Issue) =>
  issue.code === "unrecognized_keys" && issue.path.length === 0 ? issue.keys : [];
const isOtherType = (issues: readonly Issue[]) => distance(issues) >= 100;

function explain(issues: readonly Issue[], outer: readonly PropertyKey[]): string {
  // A misspelt key also makes the right one absent; the misspelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...outer, ...issue.path];
  if (issue.code === "invalid_union" && issue.errors.length > 0) {
    const [nearest] = issue.errors.toSorted((a, b) => distance(a) - distance(b));
    const stray = nearest
      .flatMap(strayKeys)
      .filter((key) =>
        issue.errors.every((form) => isOtherType(form) || form.flatMap(strayKeys).includes(key)),
      );
    const isOwnFault = stray.length > 0 || (!isOtherType(nearest) && nearest.flatMap(strayKeys).length === 0);
    // Keys of two forms together, or no form at all: the union's own message lists the forms, where it has one.
    if (isOwnFault || issue.message === NO_FORM) return explain(nearest, path);
  }
  if (issue.code === "unrecognized_keys") {
    return `the key ${quoteList(issue.keys)} is not known${path.length > 0 ? ` in ${pathText(path)}` : ""}`;
  }
  const message = issue.message.replace(/^./, (first) => first.toLowerCase());
  if (/^(must|is) /.test(message)) return `${pathText(path) || "it"} ${message}`;
  return path.length > 0 ? `${pathText(path)}: ${message}` : message;
}

/** `subject` starts the message, as in "The experiment". */
export function validate<T>(
  schema: z.ZodType<T>,
  input: unknown,
  subject: string,
  path: PropertyKey[] = [],
): T {
  const result = schema.safeParse(input, PLAIN_ISSUES);
  if (result.success) return result.data;
  throw new InputError(`${subject} is not valid: ${explain(result.error.issues, path)}.`);
}

/** The first check of every stored document: that it is JSON, of this format, and not from a later release. */
export function parseDocument(text: string, noun: string, format: string, version: number): unknown {
  let document: { format?: unknown; version?: unknown } | null;
  try {
    document = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    const place = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = place ? ` from line ${text.slice(0, Number(place)).split("\n").length}` : "";
    throw new InputError(`This is not a Tabfit ${noun}, or it was cut short: it is not JSON${line}.`);
  }
  if (document?.format !== format) {
    throw new InputError(`This is not a Tabfit ${noun}: its "format" must be ${quote(format)}.`);
  }
  if (typeof document.version === "number" && document.version > version) {
    throw new InputError(
      `This ${noun} has format version ${document.version}, and this Tabfit reads up to ${version}. Open it in a newer Tabfit.`,
    );
  }
  return document;
}

/** One pass over the array: a schema for each of a forest's millions of numbers would take seconds. */
export function numberList<Typed extends ArrayLike<number>>(Type: { from(values: number[]): Typed }) {
  return z
    .custom<number[]>(
      (input) => Array.isArray(input) && input.every(Number.isFinite),
      "must be a list of numbers",
    )
    .transform((values, context) => {
      const typed = Type.from(values);
      if (values.some((value, index) => value !== typed[index])) context.addIssue("A number is out of range");
      return typed;
    });
}
