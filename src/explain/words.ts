/** The words that matter to a model: overall, and in one text. */
import { z } from "zod";
import { indices, total } from "../base/arrays.ts";
import { predictionWidth, TASKS } from "../base/task.ts";
import { Corpus, frequencyOf, termOf, unitOf } from "../features/text/corpus.ts";
import { placesOf, type TermWeights } from "../features/text/weights.ts";
import {
  charactersOf,
  folded,
  forEachWord,
  isUnspaced,
  normalised,
  PAIR_JOINT,
  PIECE_MARK,
  piecesOf,
} from "../features/text/words.ts";
import { predictorOf } from "../models/predictors.ts";
import { membersOf, type Pipeline } from "../pipeline/pipeline.ts";

/** Of one column and, with several classes, one class. From the word that most raises the score to the one that most lowers it. */
export const wordListSchema = z.object({
  column: z.string(),
  class: z.string().optional(),
  words: z.array(z.object({ word: z.string(), weight: z.number(), rows: z.int() })),
});

export type WordList = z.infer<typeof wordListSchema>;

/** Together, the parts are the text, and their values add up to its score. */
export interface MarkedText {
  column: string;
  parts: { text: string; value: number }[];
}

/** Each way. */
const LISTED_WORDS = 10;

type Reader = TermWeights & { share: number };

/** Each member's weights for the words: its own, or those of the score that it is given. All are on one scale. */
function readersOf(pipeline: Pipeline, input: number, output: number): Reader[] {
  const label = TASKS[pipeline.task].isPerClass ? pipeline.classes[output] : undefined;
  return membersOf(pipeline).flatMap(({ weight: share, pipeline: member }) =>
    member.encoders.flatMap((encoder, feature) => {
      if (!("input" in encoder) || encoder.input !== input) return [];
      if (encoder.kind === "textScore") return encoder.class === label ? { ...encoder, share } : [];
      const own = predictorOf(member).termWeights?.(member.model, feature, output);
      return own ? { ...own, share } : [];
    }),
  );
}

/** Of a word with its pieces, or of a pair beyond its two words. */
function weightOf(readers: Reader[], term: string): number {
  const parts = term.includes(PAIR_JOINT) ? [term] : [term, ...piecesOf(term)];
  let sum = 0;
  for (const { terms, weights, share } of readers)
    for (const part of parts) sum += share * (weights[placesOf(terms).get(part) ?? -1] ?? 0);
  return sum;
}

/** Without spaces, a pair's words share a character. */
function spelt(term: string): string {
  const [first, second = ""] = term.split(PAIR_JOINT);
  const [last, [next, ...rest]] = [charactersOf(first).at(-1), charactersOf(second)];
  return isUnspaced(first) && last === next ? first + rest.join("") : term;
}

/** A strong word that is seldom used moves few predictions. */
const influenceOf = ({ weight, rows }: { weight: number; rows: number }) => weight * Math.sqrt(rows);

/** Those whose own weights stand out, which spares adding up the pieces of every word. */
const CANDIDATES = 300;

function strongestWords(readers: Reader[]): WordList["words"] {
  const rowsOf = new Map<string, number>();
  for (const { terms, weights, counts } of readers) {
    const sizes = new Float64Array(weights).map((weight, at) =>
      terms[at][0] === PIECE_MARK ? 0 : Math.abs(influenceOf({ weight, rows: counts[at] })),
    );
    const least = sizes.toSorted().at(-CANDIDATES - 1) ?? 0;
    sizes.forEach((size, at) => size > least && rowsOf.set(terms[at], counts[at]));
  }
  const ranked = [...rowsOf]
    .map(([term, rows]) => ({ word: spelt(term), weight: weightOf(readers, term), rows }))
    .sort((a, b) => influenceOf(b) - influenceOf(a));
  return [
    ...ranked.slice(0, LISTED_WORDS).filter(({ weight }) => weight > 0),
    ...ranked.slice(-LISTED_WORDS).filter(({ weight }) => weight < 0),
  ];
}

/** Nothing for a model without free text. */
export function wordsOf(pipeline: Pipeline): { words?: WordList[] } {
  const { task, classes, features } = pipeline;
  const words = features.flatMap(({ name: column, kind }, input) =>
    Array.from(indices(kind === "text" ? predictionWidth(task, classes.length) : 0), (output) => ({
      column,
      ...(TASKS[task].isPerClass && { class: classes[output] }),
      words: strongestWords(readersOf(pipeline, input, output)),
    })),
  );
  return words.length > 0 ? { words } : {};
}

/** A term's part of the score is shared among its uses, and a pair's between its two words. */
export function markedText(pipeline: Pipeline, input: number, output: number, cell: string): MarkedText {
  const text = normalised(cell);
  const uses = new Map<string, { start: number; end: number }[]>();
  const use = (term: string, ...spans: { start: number; end: number }[]) =>
    uses.get(term)?.push(...spans) ?? uses.set(term, spans);
  const cuts = new Set([0, text.length]);
  let previous: { term: string; start: number; end: number } | undefined;
  forEachWord(text, (written, start) => {
    const word = { term: folded(written), start, end: start + written.length };
    cuts.add(word.start).add(word.end);
    use(word.term, word);
    if (previous) use(previous.term + PAIR_JOINT + word.term, previous, word);
    previous = word;
  });

  const readers = readersOf(pipeline, input, output);
  const corpus = new Corpus([cell]);
  const entries = corpus.entriesOf(0);
  const unit = unitOf(entries);
  const byCharacter = new Float64Array(text.length);
  for (const entry of entries) {
    const term = corpus.terms[termOf(entry)];
    const spans = uses.get(term)!;
    const value = (frequencyOf(entry, unit) * weightOf(readers, term)) / spans.length;
    for (const { start, end } of spans)
      for (let at = start; at < end; at++) byCharacter[at] += value / (end - start);
  }
  const ends = [...cuts].sort((a, b) => a - b);
  const parts = ends.slice(1).map((end, at) => ({
    text: text.slice(ends[at], end),
    value: total(byCharacter.subarray(ends[at], end)),
  }));
  return { column: pipeline.features[input].name, parts };
}
