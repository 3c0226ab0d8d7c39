import { total } from "../base/arrays.ts";
import { clamp } from "../base/numbers.ts";
import { countBelow } from "../base/sort.ts";
import type { Ranking } from "../metrics/ranking.ts";
import { allScores } from "./threshold.ts";

/** The rows whose probability of a class is from `from` up to `to`. */
export interface CalibrationBin {
  from: number;
  to: number;
  rows: number;
  /** Their mean probability. */
  predicted: number;
  /** The share of them that have the class. */
  observed: number;
}

const BINS = 10;
/** A rarer class has nearly all its rows in the first of ten equal ranges. */
const RARE = 0.1;
const RARE_ROWS_A_BIN = 10;

/** Each bin is expected to hold as many rows of the rarer class, so that each says as much. */
function edgesForRare(ranking: Ranking, rarer: number): number[] {
  const scores = allScores(ranking);
  const chances = rarer === ranking.positives.length ? scores : scores.map((score) => 1 - score);
  const bins = clamp(Math.floor(rarer / RARE_ROWS_A_BIN), 3, BINS);
  const perBin = total(chances) / bins;
  const edges = [0];
  for (let row = 0, expected = 0; row < scores.length; expected += chances[row++]) {
    if (edges.length < bins && expected > edges.length * perBin && scores[row] > scores[row - 1])
      edges.push(scores[row]);
  }
  return [...edges, 1];
}

/** Empty bins are left out. */
export function calibrationOf(ranking: Ranking): CalibrationBin[] {
  const { positives, negatives } = ranking;
  const rarer = Math.min(positives.length, negatives.length);
  const edges =
    rarer > 0 && rarer < RARE * (positives.length + negatives.length)
      ? edgesForRare(ranking, rarer)
      : Array.from({ length: BINS + 1 }, (_, bin) => bin / BINS);
  return edges.slice(1).flatMap((to, bin) => {
    const from = edges[bin];
    const [hits, others] = [positives, negatives].map((scores) =>
      scores.subarray(countBelow(scores, from, false), countBelow(scores, to, bin === edges.length - 2)),
    );
    const rows = hits.length + others.length;
    return rows > 0
      ? { from, to, rows, predicted: (total(hits) + total(others)) / rows, observed: hits.length / rows }
      : [];
  });
}
