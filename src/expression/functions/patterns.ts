/** LIKE patterns, and Java's regular expressions in JavaScript's terms. */
import { messageOf } from "../../base/errors.ts";
import { count } from "../../base/words.ts";
import { Misuse } from "../error.ts";
import { compiledOnce, scalar } from "./define.ts";

const POSIX_CLASSES = new Map(
  Object.entries({
    Alpha: "a-zA-Z",
    Digit: "0-9",
    Alnum: "a-zA-Z0-9",
    Upper: "A-Z",
    Lower: "a-z",
    Space: " \\t-\\r",
    Punct: "!-\\/:-@\\[-`\\{-~",
    ASCII: "\\0-\\x7f",
  }).map(([name, members]) => [`\\p{${name}}`, members]),
).set("\\s", " \\t-\\r");

const ANCHORS: Record<string, string> = { "\\A": "(?<![^])", "\\z": "(?![^])", "\\Z": "(?=\\n?(?![^]))" };

export function literally(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}

function translate(java: string): string {
  let inClass = false;
  const pieces = /\\Q([^]*?)(?:\\E|$)|\\[pP]\{\w+\}|\\[^]|\{\d+(?:,\d*)?\}|&&|[[\]}-]/gu;
  return java.replace(pieces, (piece, quoted: string | undefined, at: number) => {
    if (quoted !== undefined) return literally(quoted);
    if (inClass && (piece === "[" || piece === "&&")) {
      throw new Misuse(
        "Classes inside classes are not supported in a pattern. Write \\\\[ for a bracket.",
        1,
      );
    }
    if (piece === "[" || (piece === "]" && inClass)) {
      inClass = piece === "[";
      return piece;
    }
    const members = POSIX_CLASSES.get(piece);
    if (members) return inClass ? members : `[${members}]`;
    // Java takes these as themselves, where JavaScript's Unicode mode refuses them.
    if (piece === "-")
      return /\\[wds]$/i.test(java.slice(Math.max(0, at - 2), at)) ? literally(piece) : piece;
    if (/^(\\[^a-z\d]|[\]}])$/iu.test(piece)) return literally(piece.replace("\\", ""));
    return ANCHORS[piece] ?? piece;
  });
}

const regexOf = compiledOnce((java) => {
  const [prefix = "", flags = ""] = /^\(\?([imsu]+)\)/.exec(java) ?? [];
  const source = translate(java.slice(prefix.length));
  try {
    const regex = new RegExp(source, [...new Set(`gu${flags}`)].join(""));
    return { regex, groupCount: new RegExp(`|${source}`, "u").exec("")!.length - 1 };
  } catch (error) {
    throw new Misuse(`This is not a valid regular expression: ${messageOf(error).split(": ").at(-1)}.`, 1);
  }
});

function requireGroup(pattern: string, group: number, place: number): void {
  const { groupCount } = regexOf(pattern);
  if (group >= 0 && group <= groupCount) return;
  const reason = `The pattern has ${count(groupCount, "group")}, so there is no group ${group}.`;
  throw new Misuse(`${reason} Group 0 is the whole match.`, place);
}

function firstMatch(text: string, pattern: string): RegExpExecArray | null {
  const { regex } = regexOf(pattern);
  regex.lastIndex = 0;
  const match = regex.exec(text);
  regex.lastIndex = 0;
  return match;
}

function replaceMatches(text: string, pattern: string, replacement: string): string {
  const { regex, groupCount } = regexOf(pattern);
  const template = replacement.replace(/\\([^])|\$(\d\d?)|\$\{(\w+)\}|\$/g, (_, escaped, digits, name) => {
    if (escaped) return escaped === "$" ? "$$" : escaped;
    if (name) return `$<${name}>`;
    if (!digits)
      throw new Misuse("In a replacement, $ starts a group's number. Write \\\\$ for the sign.", 2);
    requireGroup(pattern, Number(digits[0]), 2);
    const group = Number(digits) <= groupCount ? digits : digits[0];
    return (Number(group) === 0 ? "$&" : `$${group.padStart(2, "0")}`) + digits.slice(group.length);
  });
  return text.replace(regex, template);
}

/** The first character is the escape. Each stretch between % signs is matched once, so nothing backtracks. */
const likeParts = compiledOnce((escapeAndPattern) => {
  const [escape, ...characters] = escapeAndPattern;
  const parts = [""];
  for (let at = 0; at < characters.length; at++) {
    const character = characters[at];
    if (character === escape) parts[parts.length - 1] += literally(characters[++at] ?? escape);
    else if (character === "%") parts.push("");
    else parts[parts.length - 1] += character === "_" ? "[^]" : literally(character);
  }
  return parts.map(
    (part, index) => new RegExp(index === parts.length - 1 ? `${part}$` : part, index === 0 ? "uy" : "ug"),
  );
});

function like(text: string, pattern: string, escape = "\\"): boolean {
  if ([...escape].length !== 1) throw new Misuse("An escape is one character.", 2);
  let from = 0;
  return likeParts(escape + pattern).every((part) => {
    part.lastIndex = from;
    const found = part.test(text);
    from = part.lastIndex;
    return found;
  });
}

export const PATTERNS = {
  like: scalar(["text", "text", "text?"], "boolean", like),
  ilike: scalar(["text", "text", "text?"], "boolean", (text, pattern, escape) =>
    like(text.toLowerCase(), pattern.toLowerCase(), escape),
  ),
  rlike: scalar(["text", "text"], "boolean", (text, pattern) => firstMatch(text, pattern) !== null),
  regexp_extract: scalar(["text", "text", "integer?"], "text", (text, pattern, group = 1) => {
    requireGroup(pattern, group, 1);
    return firstMatch(text, pattern)?.[group] ?? "";
  }),
  regexp_substr: scalar(["text", "text"], "text", (text, pattern) => firstMatch(text, pattern)?.[0] || null),
  regexp_count: scalar(
    ["text", "text"],
    "integer",
    (text, pattern) => text.match(regexOf(pattern).regex)?.length ?? 0,
  ),
  regexp_replace: scalar(["text", "text", "text"], "text", replaceMatches),
};
