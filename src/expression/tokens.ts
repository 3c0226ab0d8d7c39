import { quote } from "../base/words.ts";
import { ExpressionError, type Span } from "./error.ts";

export interface Token extends Span {
  /** A `name` was in backticks; a `word` may be a keyword. */
  kind: "number" | "string" | "name" | "word" | "symbol" | "end";
  /** With quotes and escapes resolved. */
  text: string;
}

const SPACE = /(?:\s+|--[^\n]*|\/\*[^]*?\*\/)*/y;
const PATTERNS: [Token["kind"], RegExp][] = [
  ["number", /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?:bd|[dflsy])?(?![\p{L}\p{N}_])/iuy],
  ["string", /r'[^']*'|r"[^"]*"|'(?:[^'\\]|\\[^]|'')*'|"(?:[^"\\]|\\[^]|"")*"/iy],
  ["name", /`(?:[^`]|``)*`/y],
  ["word", /[\p{L}\p{M}\p{N}_]+/uy],
  ["symbol", /<=>|<>|!=|<=|>=|==|\|\||::|[-+*/%(),=<>!]/y],
];

const ESCAPES: Record<string, string> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  "%": "\\%",
  _: "\\_",
};
const ADVICE: Record<string, string> = {
  "&": " Write AND.",
  "|": " Write OR.",
  "^": " Write pow(x, y) for a power.",
};

function stringValue(spelt: string): string {
  const mark = spelt[0];
  if (mark !== "'" && mark !== '"') return spelt.slice(2, -1);
  return spelt
    .slice(1, -1)
    .replace(/\\u([\da-fA-F]{4})|\\([^])|''|""/g, (match, hex?: string, escaped?: string) => {
      if (hex) return String.fromCharCode(parseInt(hex, 16));
      if (escaped) return ESCAPES[escaped] ?? escaped;
      return match[0] === mark ? mark : match;
    });
}

function tokenAt(source: string, start: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const spelt = pattern.exec(source)?.[0];
    if (spelt === undefined) continue;
    const unquoted = kind === "name" ? spelt.slice(1, -1).replaceAll("``", "`") : spelt;
    return {
      kind,
      text: kind === "string" ? stringValue(spelt) : unquoted,
      start,
      end: start + spelt.length,
    };
  }
  const character = String.fromCodePoint(source.codePointAt(start)!);
  if ("'\"`".includes(character)) {
    throw new ExpressionError(`This ${character} is never closed.`, source, { start, end: source.length });
  }
  const reason = `${quote(character)} has no meaning here.${ADVICE[character] ?? ""}`;
  throw new ExpressionError(reason, source, { start, end: start + character.length });
}

/** The last token is of the kind "end". */
export function tokenise(source: string): Token[] {
  const tokens: Token[] = [];
  for (let end = 0; ; end = tokens[tokens.length - 1].end) {
    SPACE.lastIndex = end;
    const start = end + SPACE.exec(source)![0].length;
    if (start === source.length) return [...tokens, { kind: "end", text: "", start, end: start }];
    tokens.push(tokenAt(source, start));
  }
}
