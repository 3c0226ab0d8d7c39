/** The one order of notices, for the page, the command line and the HTML report. */
import type { Notice } from "../base/notice.ts";
import { count } from "../base/words.ts";

/** Reasons to doubt the scores, the costliest first. They belong beside the scores. */
const DOUBTS = [
  "target-leak",
  "sum-leak",
  "single-leak",
  "split-flatters",
  "duplicate-rows",
  "no-better-than-baseline",
  "identifier-feature",
  "overfit",
  "time-limit",
  "not-converged",
  "grid-edge",
  "close-cells",
];

/** Those doubts that cost a little accuracy at most, and so less than rows or values that may be wrong. */
const FINE_POINTS = new Set(["grid-edge", "close-cells"]);

/** What any sound file may get, and nobody needs to act on, by topic. A code that is not listed is never routine. */
const ROUTINE = new Map(
  Object.entries({
    "what was joined": ["joined"],
    "how the file was read": [
      "encoding",
      "files-read",
      "number-headings",
      "row-names",
      "json-lists",
      "renamed-columns",
      "renamed-input",
    ],
    "rows left out": ["blank-rows", "duplicates-dropped", "skipped-rows", "title-lines"],
    "columns left out": ["constant-column", "empty-column", "empty-columns", "identifier"],
    "types of columns": ["codes-as-levels", "codes-as-text", "text-as-dates", "text-as-time"],
    "missing values": ["missing-spellings"],
    "tidied cells": [
      "number-format",
      "respelt-classes",
      "shown-cells",
      "respelt-headings",
      "respelt-levels",
      "respelt-truths",
      "spaces-trimmed",
      "tidied-text",
      "times-cut",
    ],
    "how the rows are split": ["dependent-split"],
  }).flatMap(([topic, codes]) => codes.map((code) => [code, topic])),
);

export const isDoubt = ({ code }: Notice) => DOUBTS.includes(code);

export const isRoutine = ({ code, serious }: Notice) => !serious && ROUTINE.has(code);

/** Stands for routine notices that are folded away. */
export function routineLine(notices: readonly Notice[]): string {
  const topics = new Set(notices.map(({ code }) => ROUTINE.get(code)));
  return `${count(notices.length, "routine note")}: ${[...topics].join(", ")}`;
}

function tierOf(notice: Notice): number {
  if (notice.serious) return 0;
  if (isRoutine(notice)) return 5;
  if (FINE_POINTS.has(notice.code)) return 4;
  if (isDoubt(notice)) return 1;
  return notice.remedies?.length ? 2 : 3;
}

const placeOf = (notice: Notice) => (isDoubt(notice) ? DOUBTS.indexOf(notice.code) : DOUBTS.length);

/**
 * Serious ones, then doubts about the scores, guesses that ask for a choice, other changes to the data, fine points
 * of the search, and routine ones. Equals keep their order.
 */
export function byCost(notices: readonly Notice[]): Notice[] {
  return notices.toSorted((a, b) => tierOf(a) - tierOf(b) || placeOf(a) - placeOf(b));
}
