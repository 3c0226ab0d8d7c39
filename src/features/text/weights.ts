/** A weight for each term of a text, as a model stores them. A text's score is Σ weight × term frequency. */
import { z } from "zod";
import { memoised } from "../../base/memoise.ts";
import type { Categories } from "../levels.ts";
import { corpusOf, frequencyOf, termOf, totalOf, type Corpus } from "./corpus.ts";

export interface TermWeights {
  terms: readonly string[];
  /** About how many training rows have each term. */
  counts: readonly number[];
  weights: readonly number[];
}

export const termsShape = { terms: z.array(z.string()), counts: z.array(z.int().min(1)) };

export const placesOf = memoised((terms: readonly string[]) => {
  const places = new Map<string, number>();
  terms.forEach((term, place) => places.set(term, place));
  return places;
});

export const isWhole = ({ terms, counts, weights }: TermWeights) =>
  counts.length === terms.length && weights.length === terms.length && placesOf(terms).size === terms.length;

const NOT_LOOKED_UP = -2;

const lookups = new WeakMap<Corpus, { terms: readonly string[]; found: Int32Array }>();

/** Each corpus term's place among `terms`. The last is kept, as a fold's trials and classes have the same terms. */
function lookupFor(corpus: Corpus, terms: readonly string[]): Int32Array {
  const last = lookups.get(corpus);
  if (last?.terms === terms && last.found.length === corpus.terms.length) return last.found;
  const found = new Int32Array(corpus.terms.length).fill(NOT_LOOKED_UP);
  lookups.set(corpus, { terms, found });
  return found;
}

/** For each of `rows`. A blank text scores 0. */
export function scoreTexts({ terms, weights }: TermWeights, { codes, levels }: Categories, rows: Int32Array) {
  const corpus = corpusOf(levels);
  const texts = Array.from(rows, (row) => (codes[row] < 0 ? undefined : corpus.entriesOf(codes[row])));
  const [places, found] = [placesOf(terms), lookupFor(corpus, terms)];
  const isKnown = new Uint8Array(corpus.terms.length);
  const known = new Float64Array(corpus.terms.length);
  function learn(term: number): number {
    if (found[term] === NOT_LOOKED_UP) found[term] = places.get(corpus.terms[term]) ?? -1;
    let weight = found[term] < 0 ? 0 : weights[found[term]];
    for (const piece of corpus.pieces[term] ?? []) weight += isKnown[piece] ? known[piece] : learn(piece);
    isKnown[term] = 1;
    return (known[term] = weight);
  }
  return Float64Array.from(texts, (entries) => {
    if (!entries) return 0;
    const total = totalOf(entries);
    let score = 0;
    for (let at = 0; at < entries.length; at++) {
      const term = termOf(entries[at]);
      score += frequencyOf(entries[at], total) * (isKnown[term] ? known[term] : learn(term));
    }
    return score;
  });
}
