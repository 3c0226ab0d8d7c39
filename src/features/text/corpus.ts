/** A column's distinct texts as numbered terms. Nothing here is fitted, so every fold and model shares it. */
import { memoised } from "../../base/memoise.ts";
import { folded, forEachWord, normalised, PAIR_JOINT, piecesOf } from "./words.ts";

/** An entry holds a term's number, and in its low bits how often the text has it. */
const COUNT_BITS = 4;
const MOST_COUNT = 2 ** COUNT_BITS - 1;

export const termOf = (entry: number) => entry >>> COUNT_BITS;

const ROOTS = Float64Array.from({ length: MOST_COUNT + 1 }, (_, count) => Math.sqrt(count));

/** The term frequency is √(count / all counts), so that every text has length 1. */
export const frequencyOf = (entry: number, unit: number) => ROOTS[entry & MOST_COUNT] * unit;

/** The frequency of a term that the text has once. */
export function unitOf(entries: Uint32Array): number {
  let total = 0;
  for (let at = 0; at < entries.length; at++) total += entries[at] & MOST_COUNT;
  return 1 / Math.sqrt(total);
}

interface Word {
  term: number;
  /** The term of each pair that it starts, by the second word's. */
  pairs?: Map<number, number>;
}

export class Corpus {
  /** Each term's spelling: a word, a pair of words or a piece of a word. */
  readonly terms: string[] = [];
  /** Of each term that is a word. */
  readonly pieces: (number[] | undefined)[] = [];
  /** The numbers of each vocabulary that was chosen here, which spares looking its spellings up. */
  readonly chosen = new WeakMap<readonly string[], Int32Array>();
  /** By each way that they are written. */
  private readonly words = new Map<string, Word>();
  private readonly pieceTerms = new Map<string, number>();
  private readonly entries: (Uint32Array | undefined)[];
  /** By term, while a text is being read. */
  private readonly counts: number[] = [];

  constructor(private readonly texts: readonly string[]) {
    this.entries = new Array(texts.length);
  }

  /** The words and pairs of a text, in order of first appearance. It is read when first asked for. */
  entriesOf(code: number): Uint32Array {
    return (this.entries[code] ??= this.read(this.texts[code]));
  }

  private read(text: string): Uint32Array {
    const { counts } = this;
    const found: number[] = [];
    let previous: Word | undefined;
    forEachWord(normalised(text), (written) => {
      const word = this.words.get(written) ?? this.addWord(written);
      if (counts[word.term]++ === 0) found.push(word.term);
      const pair = previous ? this.pairOf(previous, word) : -1;
      if (pair >= 0 && counts[pair]++ === 0) found.push(pair);
      previous = word;
    });
    const entries = new Uint32Array(found.length);
    found.forEach((term, at) => {
      entries[at] = (term << COUNT_BITS) | Math.min(counts[term], MOST_COUNT);
      counts[term] = 0;
    });
    return entries;
  }

  private add(term: string): number {
    this.counts.push(0);
    this.pieces.push(undefined);
    return this.terms.push(term) - 1;
  }

  private addWord(written: string): Word {
    const spelling = folded(written);
    let word = this.words.get(spelling);
    if (!word) {
      this.words.set(spelling, (word = { term: this.add(spelling) }));
      this.pieces[word.term] = piecesOf(spelling).map((piece) => {
        if (!this.pieceTerms.has(piece)) this.pieceTerms.set(piece, this.add(piece));
        return this.pieceTerms.get(piece)!;
      });
    }
    this.words.set(written, word);
    return word;
  }

  private pairOf(first: Word, second: Word): number {
    let pair = (first.pairs ??= new Map<number, number>()).get(second.term);
    if (pair === undefined) {
      pair = this.add(this.terms[first.term] + PAIR_JOINT + this.terms[second.term]);
      first.pairs.set(second.term, pair);
    }
    return pair;
  }
}

/** It lasts as long as the column. */
export const corpusOf = memoised((texts: readonly string[]) => new Corpus(texts));
