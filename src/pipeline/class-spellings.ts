/** Another file's spellings of a model's classes. */
import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import { parseBoolean } from "../io/cells/booleans.ts";
import { plainNumber } from "../io/cells/numbers.ts";

const folded = (text: string) => text.trim().normalize("NFKC").toLowerCase();
const bare = (text: string) => folded(text).replace(/^['"]|['"]?\.?$/g, "");

/** From the strictest on. NaN matches nothing. */
const KEYS: ((text: string) => string | number)[] = [
  (text) => text,
  folded,
  bare,
  (text) => plainNumber(bare(text).replace(",", "."), "."),
  (text) => parseBoolean(bare(text).replace(/[.,]0+$/, "")),
];

/** Gives the place of the one class that a text can mean, or −1. */
export function classMatcher(classes: readonly string[]): (text: string) => number {
  const keyed = KEYS.map((keyOf) => classes.map(keyOf));
  // Among three classes, or beside a 2, "yes" is not 1.
  const areTruths = classes.length === 2 && !keyed[KEYS.length - 1].includes(NaN);
  return (text) => {
    for (const [tier, keyOf] of KEYS.slice(0, areTruths ? undefined : -1).entries()) {
      const key = keyOf(text);
      const place = keyed[tier].indexOf(key);
      if (place >= 0) return keyed[tier].lastIndexOf(key) === place ? place : -1;
    }
    return -1;
  };
}

export function respellingNotices(
  column: string,
  texts: readonly string[],
  classes: readonly string[],
): Notice[] {
  if (texts.length === 0) return [];
  const classOf = classMatcher(classes);
  const pairs = texts.slice(0, 3).map((text) => `${quote(text)} as ${quote(classes[classOf(text)])}`);
  const rest = texts.length > pairs.length ? " and so on" : "";
  return [
    { code: "respelt-classes", column, message: `In ${quote(column)}, read ${pairs.join(", ")}${rest}.` },
  ];
}
