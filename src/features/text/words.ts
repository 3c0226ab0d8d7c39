/**
 * Cuts a text into words. Saved models depend on these rules, so they must never change. They name ranges of
 * characters, because Unicode's properties and Intl.Segmenter's dictionaries differ between browsers.
 */
import { LIMITS } from "../../base/limits.ts";

/** Thai, Lao, Burmese, Khmer, kana and Han. */
const UNSPACED =
  "\\u0e00-\\u0eff\\u1000-\\u1049\\u1780-\\u17d3\\u3005-\\u3007\\u3040-\\u30fa\\u30fc-\\u30ff\\u3400-\\u9fff\\u{20000}-\\u{3ffff}";
/** The vowel and tone marks of those scripts, which belong to the letter before them. */
const MARKS =
  "\\u0e31\\u0e34-\\u0e3a\\u0e47-\\u0e4e\\u0eb1\\u0eb4-\\u0ebc\\u0ec8-\\u0ece\\u102b-\\u103e\\u17b6-\\u17d3";
/** Each is a word by itself: a few marks, currencies, symbols and emoji. */
const SIGNS = "!?$%\\u00a3\\u00a5\\u20a0-\\u20cf\\u2190-\\u2bff\\u{1f000}-\\u{1faff}";
/** Spaces and punctuation. */
const GAPS =
  "\\0-/:-@[-`{-\\u00bf\\u00d7\\u00f7\\u0589\\u060c\\u061b\\u061f\\u06d4\\u0964\\u0965\\u0f0b-\\u0f0e\\u104a\\u104b\\u1361-\\u1368\\u17d4-\\u17da\\u2000-\\u206f\\u3000-\\u303f\\u30fb\\ufe00-\\ufeff\\ufffd";

/* eslint-disable no-misleading-character-class -- Marks are listed one by one on purpose. */
const LETTERS = `[^${GAPS}${SIGNS}${UNSPACED}]+`;
const TAG = "</?[a-zA-Z]+ ?/?>";
const WORD = new RegExp(`${LETTERS}(?:['’]${LETTERS})*|([${UNSPACED}]+)|[${SIGNS}]|(${TAG})`, "gu");
const CHARACTER = new RegExp(`.[${MARKS}]*`, "gu");
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, "u");
const STARTS_HANGUL = /^[\uac00-\ud7a3]/;

/** Unicode still adds letters with capitals and other forms outside these ranges. */
const SETTLED = /[^\u1c80-\u1c8f\ua720-\ua7ff\u{10000}-\u{10ffff}]+/gu;

/** The part of a text that is read, with one spelling for each accented or full-width letter. */
export const normalised = (text: string) =>
  text.slice(0, LIMITS.readCharacters).replace(SETTLED, (part) => part.normalize("NFKC"));

export const folded = (word: string) =>
  word.replace(SETTLED, (part) => part.toLowerCase()).replaceAll("’", "'");

export const isUnspaced = (word: string) => STARTS_UNSPACED.test(word);

export const charactersOf = (word: string): string[] => word.match(CHARACTER) ?? [];

/** Of a normalised text, as they are written. In a script without spaces, every two neighbours are a word. */
export function forEachWord(text: string, visit: (word: string, start: number) => void): void {
  for (const { 0: word, 1: unspaced, 2: tag, index } of text.matchAll(WORD)) {
    if (tag) continue;
    const characters = unspaced ? charactersOf(word) : undefined;
    if (!characters || characters.length === 1) {
      visit(word, index);
      continue;
    }
    for (let at = 0, start = index; at + 1 < characters.length; start += characters[at++].length)
      visit(characters[at] + characters[at + 1], start);
  }
}

/** No word has either mark, so a term's spelling tells what it is. */
export const PAIR_JOINT = " ";
export const PIECE_MARK = "#";

/** Longer words are codes, not language. */
const MOST_CUT_LENGTH = 40;

/** A word's character n-grams, which carry what is learnt over to its other forms and its misspellings. */
export function piecesOf(word: string): string[] {
  if (word.length > MOST_CUT_LENGTH) return [];
  const characters = isUnspaced(word) ? charactersOf(word) : ["_", ...word, "_"];
  const size = isUnspaced(word) ? 1 : STARTS_HANGUL.test(word) ? 2 : 4;
  const pieces = new Set<string>();
  for (let at = 0; at + size <= characters.length; at++)
    pieces.add(PIECE_MARK + characters.slice(at, at + size).join(""));
  return [...pieces];
}
