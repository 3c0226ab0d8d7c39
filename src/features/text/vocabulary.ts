/** Which terms of a text column get a weight, and their scale: fitted on a fold's training rows alone. */
import { gather, total } from "../../base/arrays.ts";
import { pause } from "../../base/pause.ts";
import type { Target } from "../feature.ts";
import { corpusOf, termOf, type Corpus } from "./corpus.ts";
import { LEAST_ROWS, ROWS_A_PAUSE, type TextSlots } from "./slots.ts";
import { PIECE_MARK } from "./words.ts";

export interface Vocabulary {
  kind: "text";
  terms: string[];
  /** About how many training rows have each term. */
  counts: number[];
  /** A term's frequency is multiplied by this. */
  scales: Float64Array;
  /** Term i is the sum of `slots` from `starts[i]` to `starts[i + 1]`: its own, or its words' if it is a piece. */
  starts: Int32Array;
  slots: Int32Array;
}

const [MOST_WEIGHTS, LEAST_TERMS] = [200_000, 5000];

/** The commonest terms are kept. With several classes, each has a weight for every class. */
export const mostTerms = ({ classes }: Target) =>
  classes.length > 2 ? Math.max(LEAST_TERMS, Math.floor(MOST_WEIGHTS / classes.length)) : MOST_WEIGHTS;

/** A word has several pieces, which together should not outweigh it. */
const PIECE_SCALE = 0.5;
/** Makes a usual text about 1 long, as plain TF-IDF does. */
const USUAL_SCALE = 3;
const LEAST_RELEVANCE = 0.1;

/** The rows of each class, or of each half of a number. */
function sidesOf({ labels, classes }: Target, rows: Int32Array): Int32Array[] {
  if (classes.length > 0) return classes.map((_, label) => rows.filter((row) => labels[row] === label));
  const sorted = gather(labels, rows).sort();
  const isHigh = (row: number) => labels[row] >= sorted[sorted.length >> 1] && labels[row] > sorted[0];
  return [rows.filter(isHigh), rows.filter((row) => !isHigh(row))];
}

function addCounts(counts: Int32Array, entries: Uint32Array): void {
  for (let at = 0; at < entries.length; at++) counts[termOf(entries[at])]++;
}

/** A piece counts once for each word that has it. */
function addPieces(counts: Int32Array, corpus: Corpus, terms: Int32Array): void {
  for (let at = 0; at < terms.length; at++) {
    const pieces = corpus.pieces[terms[at]];
    if (pieces) for (const piece of pieces) counts[piece] += counts[terms[at]];
  }
}

/** By the corpus's term. */
async function countTerms(
  corpus: Corpus,
  { feature, terms }: TextSlots,
  rows: Int32Array,
  signal: AbortSignal,
) {
  const counts = new Int32Array(corpus.terms.length);
  for (let place = 0; place < rows.length; place++) {
    if (place % ROWS_A_PAUSE === 0) await pause(signal);
    const code = feature.codes[rows[place]];
    if (code >= 0) addCounts(counts, corpus.entriesOf(code));
  }
  addPieces(counts, corpus, terms);
  return counts;
}

/** The lowest count that at most `most` terms reach. */
function leastCount(counts: Int32Array, most: number): number {
  const termsWith: number[] = [];
  for (let term = 0; term < counts.length; term++)
    termsWith[counts[term]] = (termsWith[counts[term]] ?? 0) + 1;
  let reaching = 0;
  return Math.max(LEAST_ROWS, termsWith.findLastIndex((terms = 0) => (reaching += terms) > most) + 1);
}

/** The terms with enough rows, and the slots of each. */
function chooseTerms(corpus: Corpus, { terms, firstSlot }: TextSlots, counts: Int32Array, most: number) {
  const least = leastCount(counts, most);
  const placeOf = new Int32Array(counts.length).fill(-1);
  const [chosen, places, unsorted]: number[][] = [[], [], []];
  function add(term: number, slot: number) {
    if (counts[term] < least) return;
    if (placeOf[term] < 0) placeOf[term] = chosen.push(term) - 1;
    places.push(placeOf[term]);
    unsorted.push(slot);
  }
  for (let at = 0; at < terms.length; at++) {
    add(terms[at], firstSlot + at);
    const pieces = corpus.pieces[terms[at]];
    if (pieces) for (const piece of pieces) add(piece, firstSlot + at);
  }
  const starts = new Int32Array(chosen.length + 1);
  for (const place of places) starts[place + 1]++;
  for (let place = 0; place < chosen.length; place++) starts[place + 1] += starts[place];
  const [ends, slots] = [starts.slice(), new Int32Array(places.length)];
  places.forEach((place, at) => (slots[ends[place]++] = unsorted[at]));
  return { chosen: Int32Array.from(chosen), starts, slots };
}

/** How unevenly each term falls among the sides: naive Bayes's log-count ratio (Wang and Manning, 2012). */
async function relevances(
  counts: Int32Array,
  sides: Int32Array[],
  countIn: (rows: Int32Array) => Promise<Int32Array>,
) {
  const highest = new Float64Array(counts.length);
  const lowest = new Float64Array(counts.length).fill(Infinity);
  const all = total(counts);
  for (const side of sides) {
    const own = await countIn(side);
    const share = total(own) / all;
    for (let at = 0; at < counts.length; at++) {
      const lift = (own[at] + 1) / (share * counts[at] + 1);
      highest[at] = Math.max(highest[at], lift);
      lowest[at] = Math.min(lowest[at], lift);
    }
  }
  return highest.map((lift, at) => LEAST_RELEVANCE + Math.log(lift / lowest[at]));
}

export async function fitVocabulary(
  column: TextSlots,
  target: Target,
  rows: Int32Array,
  signal: AbortSignal,
): Promise<Vocabulary> {
  const corpus = corpusOf(column.feature.levels);
  const all = await countTerms(corpus, column, rows, signal);
  const { chosen, starts, slots } = chooseTerms(corpus, column, all, mostTerms(target));
  const counts = gather(all, chosen);
  const relevance = await relevances(counts, sidesOf(target, rows), async (side) =>
    gather(await countTerms(corpus, column, side, signal), chosen),
  );
  const terms = Array.from(chosen, (term) => corpus.terms[term]);
  corpus.chosen.set(terms, chosen);
  const scales = relevance.map((own, at) => {
    const idf = 1 + Math.log((1 + rows.length) / (1 + Math.min(counts[at], rows.length)));
    return (idf * Math.sqrt(own) * (terms[at][0] === PIECE_MARK ? PIECE_SCALE : 1)) / USUAL_SCALE;
  });
  return { kind: "text", terms, counts: [...counts], scales, starts, slots };
}
