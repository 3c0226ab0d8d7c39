/** A weight for each term of a text, as a model stores them. A text's score is Σ weight × term frequency. */
import { z } from "zod";
import { memoised } from "../../base/memoise.ts";
import type { Categories } from "../levels.ts";
import { corpusOf, frequencyOf, termOf, totalOf } from "./corpus.ts";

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

/** For each of `rows`. A blank text scores 0. */
export function scoreTexts({ terms, weights }: TermWeights, { codes, levels }: Categories, rows: Int32Array) {
  const corpus = corpusOf(levels);
  const texts = Array.from(rows, (row) => (codes[row] < 0 ? undefined : corpus.entriesOf(codes[row])));
  const places = placesOf(terms);
  const isKnown = new Uint8Array(corpus.terms.length);
  const known = new Float64Array(corpus.terms.length);
  function learn(term: number): number {
    const place = places.get(corpus.terms[term]);
    let weight = place === undefined ? 0 : weights[place];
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
