import { expect, test } from "vitest";
import { LIMITS } from "../../src/base/limits.ts";
import { Corpus, frequencyOf, termOf, unitOf } from "../../src/features/text/corpus.ts";
import { piecesOf } from "../../src/features/text/words.ts";
import { SPLITS, wordsIn } from "../support/text.ts";

test.each(SPLITS)("the words of %s", (text, words) => expect(wordsIn(text)).toBe(words));

test("a word's pieces suit its script", () => {
  expect(["great", "a", "好吃", "맛있다"].map(piecesOf)).toEqual([
    ["#_gre", "#grea", "#reat", "#eat_"],
    [],
    ["#好", "#吃"],
    ["#_맛", "#맛있", "#있다", "#다_"],
  ]);
});

test("a text is its words and pairs, of length 1", () => {
  const corpus = new Corpus(["Good, good film"]);
  const entries = corpus.entriesOf(0);
  const squares = Array.from(entries, (entry) => [
    corpus.terms[termOf(entry)],
    Math.round(5 * frequencyOf(entry, unitOf(entries)) ** 2),
  ]);
  expect(Object.fromEntries(squares)).toEqual({ good: 2, film: 1, "good good": 1, "good film": 1 });
});

test("only the start of a very long text is read", () => {
  expect(wordsIn(`${" ".repeat(LIMITS.readCharacters - 3)}one two`)).toBe("one");
});
