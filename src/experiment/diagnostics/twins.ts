/** Held-out rows that are copies of training rows, so that a model is scored on what it has seen. */
import { gather } from "../../base/arrays.ts";
import type { Notice } from "../../base/notice.ts";
import { pause } from "../../base/pause.ts";
import { hashWith } from "../../base/random.ts";
import { isText } from "../../features/feature.ts";
import { cellsOf, type Cells } from "../plan/duplicates.ts";
import type { Plan } from "../plan/plan.ts";
import { shuffledSample, warningsKey } from "./sample.ts";

const PROBES = 1000;
const LEAST_COPIES = 3;
const LEAST_SHARE = 0.02;
const SERIOUS_SHARE = 0.15;

/** Rows that are alike by nature differ in their targets now and then; copies do not. */
const LEAST_AGREEMENT = 0.95;

/** Copies must be this many times as common as matches of rows that were changed a little. */
const OVER_CHANCE = 5;

/** With more training rows than this to a match, on average, the table just has few kinds of row. */
const MOST_COPIES = 10;

const SIEVE_MASK = 2 ** 17 - 1;

/** Moves the rows that may still match to the front, and counts them. */
function sift(rows: Int32Array, hashes: Int32Array, size: number, cells: Cells, sieve: Uint8Array): number {
  let kept = 0;
  for (let at = 0; at < size; at++) {
    const hash = hashWith(hashes[at], cells[rows[at]]);
    rows[kept] = rows[at];
    hashes[kept] = hash;
    kept += sieve[hash & SIEVE_MASK];
  }
  return kept;
}

interface Probes {
  count: number;
  /** The row from which a probe takes its cell of a column. */
  rowOf(probe: number, column: number): number;
}

/**
 * For each probe, how many training rows have its cells, and one of them. A row leaves the search at the first
 * column where it matches no probe, so most of a large table is never read.
 */
async function matchesOf(columns: Cells[], train: Int32Array, probes: Probes, signal?: AbortSignal) {
  const rows = train.slice();
  const hashes = new Int32Array(rows.length);
  const wanted = new Int32Array(probes.count);
  const sieve = new Uint8Array(SIEVE_MASK + 1);
  let size = rows.length;
  for (let column = 0; column < columns.length && size > 0; column++) {
    sieve.fill(0);
    for (let probe = 0; probe < probes.count; probe++) {
      wanted[probe] = hashWith(wanted[probe], columns[column][probes.rowOf(probe, column)]);
      sieve[wanted[probe] & SIEVE_MASK] = 1;
    }
    size = sift(rows, hashes, size, columns[column], sieve);
    await pause(signal);
  }
  const found = new Map(Array.from(wanted, (hash) => [hash, { count: 0, row: -1 }]));
  for (let at = 0; at < size; at++) {
    const match = found.get(hashes[at]);
    if (match && match.count++ === 0) match.row = rows[at];
  }
  return Array.from(wanted, (hash, probe) => ({ ...found.get(hash)!, probe })).filter(
    ({ count }) => count > 0,
  );
}

/**
 * The rows, each with one cell moved to a neighbouring value. Where rows lie densely, these find a match too.
 * Free text has no neighbours.
 */
function nudged(columns: Cells[], texts: Cells[], rows: Int32Array): Probes["rowOf"] | undefined {
  const moves = columns.flatMap((cells, column) => {
    const rowWith = new Map(Array.from(rows, (row) => [cells[row], row]));
    const values = Float64Array.from(rowWith.keys()).sort();
    const neighbours = new Map(Array.from(values, (value, at) => [value, values[at + 1] ?? values[at - 1]]));
    const from = (row: number) => rowWith.get(neighbours.get(cells[row])!)!;
    return values.length > 1 && !texts.includes(cells) ? { column, from } : [];
  });
  if (moves.length === 0 && texts.length > 0) return undefined;
  return (probe, column) => {
    const move = moves[probe % moves.length];
    return move?.column === column ? move.from(rows[probe]) : rows[probe];
  };
}

export async function twinsIn(plan: Plan, signal?: AbortSignal): Promise<Notice[]> {
  const { data, split, folds, experiment } = plan;
  const isTest = split.holdout.length > 0;
  const fold = isTest ? split : folds[0];
  if (!fold || experiment.dropDuplicates) return [];
  const held = shuffledSample(fold.holdout, PROBES, warningsKey(plan.seed));
  // The most varied columns tell rows apart soonest.
  const columns = data.features
    .map(cellsOf)
    .map((cells) => ({ cells, variety: new Set(gather(cells, held.subarray(0, 100))).size }))
    .sort((a, b) => b.variety - a.variety)
    .map(({ cells }) => cells);
  const search = (rowOf: Probes["rowOf"]) =>
    matchesOf(columns, fold.train, { count: held.length, rowOf }, signal);

  const alike = await search((probe) => held[probe]);
  const { labels } = data.target;
  const copies = alike.filter(({ probe, row }) => labels[held[probe]] === labels[row]);
  const share = copies.length / held.length;
  if (copies.length < LEAST_COPIES || share < LEAST_SHARE) return [];
  if (copies.length < LEAST_AGREEMENT * alike.length) return [];
  if (copies.reduce((sum, { count }) => sum + count, 0) > MOST_COPIES * copies.length) return [];
  const moved = nudged(columns, data.features.filter(isText).map(cellsOf), held);
  const byChance = moved ? await search(moved) : [];
  if (copies.length < OVER_CHANCE * byChance.length) return [];

  return [
    {
      code: "duplicate-rows",
      ...(share >= SERIOUS_SHARE && { serious: true }),
      message: `About ${Math.round(100 * share)}% of the ${isTest ? "test" : "validation"} rows are exact copies of training rows. A model can recall those, so its scores may be better than on new rows.`,
      remedies: [{ label: "Keep one of each row", set: { dropDuplicates: true } }],
    },
  ];
}
