/** Positions and lengths count code points, from 1. */
import { count } from "../../base/words.ts";
import { toText } from "../convert.ts";
import { Misuse } from "../error.ts";
import { perDistinct } from "../value.ts";
import { either, ofValues, scalar, type Definition } from "./define.ts";

const MOST_PARTS = 1000;
/** A short expression such as repeat(repeat(…)) must not fill the memory. */
const MOST_GROWTH = 100_000;

function requireLength(length: number): void {
  if (length > MOST_GROWTH)
    throw new Misuse(`The result would have over ${count(MOST_GROWTH, "character")}.`);
}

function substring(text: string, position: number, length = Infinity): string {
  const characters = [...text];
  const start = position > 0 ? position - 1 : position < 0 ? characters.length + position : 0;
  return characters.slice(Math.max(0, start), Math.max(0, start + length)).join("");
}

function trimming(left: boolean, right: boolean): Definition {
  const strip = (unwanted: string, text: string) => {
    const characters = [...text];
    const isKept = (character: string) => !unwanted.includes(character);
    const first = characters.findIndex(isKept);
    if (first < 0) return "";
    return characters
      .slice(left ? first : 0, right ? characters.findLastIndex(isKept) + 1 : undefined)
      .join("");
  };
  return either(
    scalar(["text"], "text", (text) => strip(" ", text)),
    scalar(["text", "text"], "text", strip),
  );
}

function padding(side: "left" | "right"): Definition {
  return scalar(["text", "integer", "text?"], "text", (text, length, pad = " ") => {
    requireLength(length);
    const lacking = length - [...text].length;
    if (lacking <= 0 || pad === "") return substring(text, 1, length);
    const filler = substring(pad.repeat(Math.ceil(lacking / [...pad].length)), 1, lacking);
    return side === "left" ? filler + text : text + filler;
  });
}

function locate(part: string, text: string, from = 1): number {
  if (from < 1) return 0;
  if (part === "") return 1;
  const at = text.indexOf(part, substring(text, 1, from - 1).length);
  return at < 0 ? 0 : [...text.slice(0, at)].length + 1;
}

function splitPart(text: string, delimiter: string, part: number): string {
  if (part === 0) throw new Misuse("Parts count from 1, or from −1 at the end.", 2);
  return (delimiter === "" ? [text] : text.split(delimiter)).at(part > 0 ? part - 1 : part) ?? "";
}

function substringIndex(text: string, delimiter: string, parts: number): string {
  if (delimiter === "") return "";
  const all = text.split(delimiter);
  return (parts < 0 ? all.slice(parts) : all.slice(0, parts)).join(delimiter);
}

function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  const swap = (character: string) =>
    sources.includes(character) ? (targets[sources.indexOf(character)] ?? "") : character;
  return Array.from(text, swap).join("");
}

const ofText = (compute: (text: string) => string) => scalar(["text"], "text", compute);
const test = (holds: (text: string, part: string) => boolean) => scalar(["text", "text"], "boolean", holds);

export const TEXT = {
  length: scalar(["text"], "integer", (text) => [...text].length),
  upper: ofText((text) => text.toUpperCase()),
  lower: ofText((text) => text.toLowerCase()),
  initcap: ofText((text) => text.toLowerCase().replace(/(?<=^| )[^ ]/gu, (first) => first.toUpperCase())),
  reverse: ofText((text) => [...text].reverse().join("")),
  trim: trimming(true, true),
  ltrim: trimming(true, false),
  rtrim: trimming(false, true),
  lpad: padding("left"),
  rpad: padding("right"),
  substring: scalar(["text", "integer", "integer?"], "text", substring),
  left: scalar(["text", "integer"], "text", (text, length) => substring(text, 1, length)),
  right: scalar(["text", "integer"], "text", (text, length) => (length > 0 ? substring(text, -length) : "")),
  split_part: scalar(["text", "text", "integer"], "text", splitPart),
  substring_index: scalar(["text", "text", "integer"], "text", substringIndex),
  concat: ofValues(1, MOST_PARTS, (...parts) =>
    perDistinct(parts.map(toText), "text", (texts) => (texts.includes(null) ? null : texts.join(""))),
  ),
  concat_ws: ofValues(1, MOST_PARTS, (...parts) =>
    perDistinct(parts.map(toText), "text", ([separator, ...texts]) =>
      separator === null ? null : texts.filter((text) => text !== null).join(String(separator)),
    ),
  ),
  repeat: scalar(["text", "integer"], "text", (text, times) => {
    requireLength(Math.max(1, text.length) * times);
    return text.repeat(Math.max(0, times));
  }),
  replace: scalar(["text", "text", "text?"], "text", (text, part, replacement = "") =>
    part === "" ? text : text.split(part).join(replacement),
  ),
  translate: scalar(["text", "text", "text"], "text", translate),
  contains: test((text, part) => text.includes(part)),
  startswith: test((text, part) => text.startsWith(part)),
  endswith: test((text, part) => text.endsWith(part)),
  instr: scalar(["text", "text"], "integer", (text, part) => locate(part, text)),
  locate: scalar(["text", "text", "integer?"], "integer", locate),
  ascii: scalar(["text"], "integer", (text) => text.codePointAt(0) ?? 0),
};
