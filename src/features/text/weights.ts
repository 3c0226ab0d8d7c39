/** A weight for each term of a text, as a model stores them. A text's score is Σ weight × term frequency. */
import { z } from "zod";
import { memoised } from "../../base/memoise.ts";
import type { Categories } from "../levels.ts";
import { corpusOf, frequencyOf, termOf, unitOf, type Corpus } from "./corpus.ts";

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

const lookups = new WeakMap<Corpus, { terms: readonly string[]; places: Int32Array }>();

/** Each corpus term's place among `terms`, or −1. The last is kept, as a fold's trials and classes have the same terms. */
function lookupFor(corpus: Corpus, terms: readonly string[]): Int32Array {
  const last = lookups.get(corpus);
  if (last?.terms === terms && last.places.length === corpus.terms.length) return last.places;
  const places = new Int32Array(corpus.terms.length).fill(-1);
  const chosen = corpus.chosen.get(terms);
  if (chosen) for (let place = 0; place < chosen.length; place++) places[chosen[place]] = place;
  else corpus.terms.forEach((spelling, term) => (places[term] = placesOf(terms).get(spelling) ?? -1));
  lookups.set(corpus, { terms, places });
  return places;
}

/** For each of `rows`. A blank text scores 0. */
export function scoreTexts({ terms, weights }: TermWeights, { codes, levels }: Categories, rows: Int32Array) {
  const corpus = corpusOf(levels);
  const texts = Array.from(rows, (row) => (codes[row] < 0 ? undefined : corpus.entriesOf(codes[row])));
  const places = lookupFor(corpus, terms);
  const ownWeight = (term: number) => (places[term] < 0 ? 0 : weights[places[term]]);
  const known = new Float64Array(places.length).fill(NaN);
  function learn(term: number): number {
    let weight = ownWeight(term);
    const pieces = corpus.pieces[term];
    if (pieces) for (const piece of pieces) weight += ownWeight(piece);
    return (known[term] = weight);
  }
  return Float64Array.from(texts, (entries) => {
    if (!entries) return 0;
    const unit = unitOf(entries);
    let score = 0;
    for (let at = 0; at < entries.length; at++) {
      const term = termOf(entries[at]);
      score += frequencyOf(entries[at], unit) * (Number.isNaN(known[term]) ? learn(term) : known[term]);
    }
    return score;
  });
}
