/** Tells free text from identifiers, people's names and categories. It looks at no label. */
import { indices, indicesWhere, thinned } from "../../base/arrays.ts";
import { memoised } from "../../base/memoise.ts";
import { pause } from "../../base/pause.ts";
import { countLevels } from "../../features/levels.ts";
import { folded, forEachWord, isUnspaced, normalised } from "../../features/text/words.ts";
import type { TextColumn } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";

const SAMPLE_TEXTS = 300;
const SAMPLE_CHARACTERS = 500;

/** Fewer distinct texts are too few to learn words from. */
const LEAST_TEXTS = 15;
/** Up to this many, texts that repeat are a list of labels. */
const MOST_LABELS = 50;
const [PHRASE_WORDS, SENTENCE_WORDS] = [4, 8];
/** Where fewer rows have a text of their own, short texts are labels too: products, stations or people. */
const LEAST_LONE_SHARE = 0.1;

/** By its last word, as a `reviewer_name` or a `product_owner` is a person. */
const TEXT_HEADING =
  /(text|title|subject|descr?|description|comment|review|note|message|summary|headline|query|feedback|(product|item)(.?name)?)s?\P{L}*$/iu;
const PERSON_HEADING =
  /name|author|customer|client|patient|passenger|person|employee|contact|owner|reviewer|user|driver|doctor|by$/i;

/** Letters, perhaps joined as in "don't" or "well-made", with nothing around them but punctuation. */
const PLAIN_WORD = /^[\p{P}\p{S}]*[\p{L}\p{M}]+(?:['’\u200c-][\p{L}\p{M}]+)?[\p{P}\p{S}]*$/u;
/** Such as "Ann van der Berg" and "Berg, Mrs. Ann (Smit)". */
const NAME_PART = /^(?:\P{L}*[\p{Lu}\p{Lo}]\D*|van|von|de[rnl]?|d[aio]s?|l[ae]|bin|al|y)$/u;

/** Of one text. In a script without spaces, two characters count as a word. */
function describe(text: string) {
  const start = normalised(text.slice(0, SAMPLE_CHARACTERS));
  const terms = new Set<string>();
  let unspaced = 0;
  forEachWord(start, (word) => {
    terms.add(folded(word));
    if (isUnspaced(word)) unspaced += 0.5;
  });
  const parts = start.split(/[\s,;|]+/).filter((part) => /[\p{L}\p{N}]/u.test(part));
  const spaced = parts.filter((part) => ![...part].some(isUnspaced));
  return {
    terms,
    words: unspaced + spaced.filter((part) => PLAIN_WORD.test(part)).length,
    parts: unspaced + spaced.length,
    isLikeName: unspaced < 3 && parts.every((part) => NAME_PART.test(part)),
    isSurnameFirst: /^[^\s,]+, /.test(start),
  };
}

type Description = ReturnType<typeof describe>;

/** The share of a text's words that another text has too. */
function sharedShare(texts: Description[]): number {
  const counts = new Map<string, number>();
  const all = texts.flatMap(({ terms }) => [...terms]);
  for (const term of all) counts.set(term, (counts.get(term) ?? 0) + 1);
  return all.filter((term) => counts.get(term)! > 1).length / all.length;
}

const isProse = memoised((column: TextColumn, name: string): boolean => {
  const counts = countLevels(column, indices(column.codes.length));
  const used = indicesWhere(counts.length, (code) => counts[code] > 0);
  const loneShare =
    used.filter((code) => counts[code] === 1).length / column.codes.filter((code) => code >= 0).length;
  if (used.length < LEAST_TEXTS || (used.length <= MOST_LABELS && loneShare < 0.5)) return false;

  const texts = Array.from(thinned(used, SAMPLE_TEXTS), (code) => describe(column.levels[code]));
  const meanOf = (measure: (text: Description) => number | boolean) =>
    texts.reduce((sum, text) => sum + Number(measure(text)), 0) / texts.length;
  const [words, parts] = [meanOf((text) => text.words), meanOf((text) => text.parts)];
  const isHeadedSo = TEXT_HEADING.test(name);
  if (words < (isHeadedSo ? 1.5 : 2.5) || (words < parts / 2 && words < SENTENCE_WORDS)) return false;
  const mostRepeat = used.filter((code) => counts[code] > 2).length > used.length / 2;
  if (loneShare < LEAST_LONE_SHARE && words < (mostRepeat ? SENTENCE_WORDS : PHRASE_WORDS)) return false;

  const mayBeLong = PERSON_HEADING.test(name) || meanOf((text) => text.isSurnameFirst) > 0.8;
  const areNames = !isHeadedSo && parts < (mayBeLong ? 6 : 3) && meanOf((text) => text.isLikeName) > 0.8;
  return !areNames && sharedShare(texts) > 0.1;
});

export async function proseColumns(table: Table, signal?: AbortSignal): Promise<string[]> {
  const found: string[] = [];
  for (const name of table.names) {
    const column = table.typeOf(name) === "text" ? table.column(name) : undefined;
    if (column?.type === "text" && isProse(column, name)) found.push(name);
    await pause(signal);
  }
  return found;
}
