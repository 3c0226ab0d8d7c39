/** The pieces of work that the back ends are compared on. */
import { indices } from "../base/arrays.ts";
import { count } from "../base/words.ts";
import { DEFAULT_ENCODING } from "../features/encoding.ts";
import type { Fold } from "../features/feature.ts";
import { partition } from "../features/partition.ts";
import { resolveParams } from "../models/catalogue.ts";
import type { FitRequest } from "../models/learner.ts";
import type { Params } from "../models/parameters.ts";
import { expandGrid } from "../tuning/grid.ts";
import { stoppableDataset } from "./synthetic.ts";

export interface Size {
  rows: number;
  features: number;
  /** Of boosting. The forests have half and a quarter as many trees, a logistic fit at most as many steps, and a network a fifth as many epochs. */
  rounds: number;
}

export interface Work {
  kind: WorkKind;
  name: string;
  /** Its size, in words. */
  detail: string;
  request: FitRequest;
}

export const WORK_KINDS = ["boosting", "forest", "linear", "neural"] as const;
export type WorkKind = (typeof WORK_KINDS)[number];

export const LEAST_ROWS = 100;
const MOST_HOLDOUT_ROWS = 100_000;
/** A grid is many fits, so it takes fewer rows than the one boosting fit. */
const MOST_GRID_ROWS = 1_000_000;
/** Networks are meant to gain from a GPU on an ordinary table. */
const MOST_NETWORK_ROWS = 10_000;
const FOLD_COUNT = 3;

/** Spelt out, so that the work stays the same when a default changes. */
export const NETWORKS = {
  numNetworks: 4,
  numLayers: 2,
  width: 96,
  batchSize: 128,
  stepSize: 0.01,
  weightDecay: 0.2,
  dropout: 0.1,
  embedNumbers: true,
};

/** A work before its rows are generated. */
interface Outline extends Pick<Work, "name" | "detail"> {
  rowCount: number;
  folds: Fold[];
  grid: Params[];
}

const shapeOf = (rows: number, features: number) => `${rows.toLocaleString("en-US")} × ${features}`;

function boostingOutline({ rows, features, rounds }: Size): Outline {
  const all = indices(rows + Math.min(MOST_HOLDOUT_ROWS, Math.ceil(rows / 4)));
  const fold = { train: all.subarray(0, rows), holdout: all.subarray(rows) };
  return {
    name: "Boosting",
    detail: `${shapeOf(rows, features)}, ${count(rounds, "round")}, depth 6`,
    rowCount: all.length,
    folds: [fold],
    grid: [{ maxIter: rounds, maxDepth: 6, maxBins: 255 }],
  };
}

function gridOutline(name: string, size: Size, grid: Params[], fits = count(grid.length, "cell")): Outline {
  const rows = indices(Math.min(size.rows, MOST_GRID_ROWS));
  const folds = Array.from({ length: FOLD_COUNT }, (_, fold) =>
    partition(rows, (row) => row % FOLD_COUNT === fold),
  );
  return {
    name,
    detail: `${shapeOf(rows.length, size.features)}, ${fits}, ${FOLD_COUNT} folds`,
    rowCount: rows.length,
    folds,
    grid,
  };
}

const OUTLINES: Record<WorkKind, (size: Size) => Outline> = {
  boosting: boostingOutline,
  forest(size) {
    // A forest of one tree would see every feature, and so need a fit of its own.
    const fewest = Math.max(2, Math.ceil(size.rounds / 4));
    const axes = { numTrees: [fewest, 2 * fewest], maxDepth: [4, 8], minInstancesPerNode: [10, 50] };
    return gridOutline("Forest grid", size, expandGrid(axes));
  },
  linear(size) {
    const axes = {
      regParam: [0.001, 0.003, 0.01, 0.03, 0.1, 0.3],
      elasticNetParam: [0, 0.5],
      maxIter: [size.rounds],
    };
    return gridOutline("Logistic grid", size, expandGrid(axes));
  },
  neural(size) {
    const epochs = Math.ceil(size.rounds / 5);
    return gridOutline(
      "Neural network",
      { ...size, rows: Math.min(size.rows, MOST_NETWORK_ROWS) },
      [{ ...NETWORKS, maxIter: epochs, earlyStoppingRounds: epochs }],
      `${count(NETWORKS.numNetworks, "network")}, ${count(epochs, "epoch")}`,
    );
  },
};

/** Generates the work's rows. */
export async function workOf(kind: WorkKind, size: Size, signal?: AbortSignal): Promise<Work> {
  const { name, detail, rowCount, folds, grid } = OUTLINES[kind](size);
  const data = await stoppableDataset(rowCount, size.features, signal);
  const trials = grid.map((params) => ({ params: resolveParams(kind, params), encoding: DEFAULT_ENCODING }));
  return { kind, name, detail, request: { data, folds, trials, seed: 1, keepModels: false } };
}
