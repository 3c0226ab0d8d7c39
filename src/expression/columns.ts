import { quote, quoteList, suggestion } from "../base/words.ts";
import { ExpressionError, type Span } from "./error.ts";
import { parse } from "./parse.ts";
import { nodesOf } from "./syntax.ts";

/** A name as an expression must spell it. */
export function quotedName(name: string): string {
  const isPlain =
    /^[a-z_]\w*$/i.test(name) && !/^(and|or|not|case|when|then|else|null|true|false)$/i.test(name);
  return isPlain ? name : `\`${name.replaceAll("`", "``")}\``;
}

/** Case is ignored, unless a column is spelt exactly so. */
export function resolveColumn(
  node: Span & { name: string },
  source: string,
  names: readonly string[],
): string {
  const { name } = node;
  if (names.includes(name)) return name;
  const alike = names.filter((candidate) => candidate.toLowerCase() === name.toLowerCase());
  if (alike.length === 1) return alike[0];
  const hint = suggestion(name, names) || ` The columns are ${quoteList(names, 8)}.`;
  const reason =
    alike.length > 1
      ? `${quote(name)} could be any of ${quoteList(alike)}.`
      : `There is no column ${quote(name)}.${hint}`;
  throw new ExpressionError(reason, source, node);
}

/** Runs `work`. If it fails inside a name such as `education-num` that lacks its backticks, says that instead. */
export function mindingBackticks<Result>(
  source: string,
  names: readonly string[],
  work: () => Result,
): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    for (const name of names) {
      const start = source.lastIndexOf(name, error.start);
      const end = start + name.length;
      if (
        start < 0 ||
        end <= error.start ||
        quotedName(name) === name ||
        /[`'"\w]/.test(source[start - 1] ?? "")
      )
        continue;
      const reason = `The name ${quote(name)} needs backticks: ${quotedName(name)}.`;
      throw new ExpressionError(reason, source, { start, end });
    }
    throw error;
  }
}

/** Each mention of a column, in order, with the one of `names` that it means. */
function mentions(source: string, names: readonly string[]) {
  return mindingBackticks(source, names, () =>
    nodesOf(parse(source))
      .filter((node) => node.kind === "column")
      .map((node) => ({ ...node, meant: resolveColumn(node, source, names) })),
  );
}

/** Those of `names` that the expression reads, in order of first use. */
export function columnsOf(source: string, names: readonly string[]): string[] {
  return [...new Set(mentions(source, names).map(({ meant }) => meant))];
}

/** The expression with each column in its own case, so that it means the same beside any other columns. */
export function withExactNames(source: string, names: readonly string[]): string {
  return mentions(source, names)
    .filter(({ name, meant }) => name !== meant)
    .sort((a, b) => b.start - a.start)
    .reduce(
      (text, { start, end, meant }) => text.slice(0, start) + quotedName(meant) + text.slice(end),
      source,
    );
}
