/** The halving rounds find a shape of tree and how far to go with it; the final goes that far in the smallest steps it can afford. */
import { distinctItems } from "../../base/arrays.ts";
import { clamp } from "../../base/numbers.ts";
import { draw, Stream, streamKey, uniform } from "../../base/random.ts";
import type { Encoding, TrendKind } from "../../features/encoding.ts";
import type { Params } from "../parameters.ts";
import {
  earned,
  meansAbove,
  rounded,
  triedLossOf,
  type Recipe,
  type Shape,
  type Situation,
  type Starter,
  type StarterSetting,
} from "../recipe.ts";
import { MANY_ROWS, treeWork } from "../trees/cost.ts";
import { BOOSTING } from "./family.ts";
import { lossNamed } from "../../losses/catalogue.ts";

type Style = [
  maxDepth: number,
  leafRows: number,
  rowShare: number,
  treeShare: number,
  nodeShare: number,
  penalty: number,
  meanAbove: number,
];

/** Each list starts with the safest, and its neighbours differ widely, so that any start of it is a fair sample. */
const DEEP: Style[] = [
  [7, 10, 0.8, 1, 0.4, 1, 16],
  [10, 5, 0.8, 1, 0.25, 5, 16],
  [6, 20, 0.8, 0.8, 1, 1, 64],
  [8, 3, 0.6, 0.5, 1, 10, 4],
  [12, 20, 0.9, 1, 0.6, 1, 16],
  [6, 3, 0.7, 1, 0.2, 0.1, 64],
  [9, 40, 0.7, 0.7, 1, 20, 4],
];
const SHALLOW: Style[] = [
  [4, 10, 0.8, 0.6, 1, 1, 16],
  [2, 5, 0.7, 0.5, 1, 1, 64],
  [5, 3, 0.8, 1, 0.3, 5, 4],
  [3, 20, 0.6, 1, 1, 10, 4],
  [4, 2, 1, 0.3, 1, 0.1, 64],
  [1, 10, 0.6, 0.6, 1, 1, 16],
  [5, 30, 0.8, 0.8, 1, 1, 16],
];

/** Past the end of a list, each setting is drawn from that setting's values in it. */
function stylesOf(listed: Style[], count: number, seed: number): Style[] {
  return Array.from({ length: count }, (_, index) => {
    const key = draw(streamKey(seed, Stream.search), index);
    const drawn = (setting: number) => listed[Math.floor(uniform(key, setting) * listed.length)][setting];
    return listed[index] ?? (listed[0].map((_, setting) => drawn(setting)) as Style);
  });
}

function paramsOf(
  [maxDepth, leafRows, rows, tree, node, penalty, levels]: Style,
  situation: Situation,
): Params {
  const { shape } = situation;
  return {
    maxDepth,
    minInstancesPerNode: clamp(Math.floor(shape.rows / 20), 1, leafRows),
    subsamplingRate: rows,
    ...(tree < 1 ? { colsampleByTree: tree } : {}),
    ...(node < 1 ? { featureSubsetStrategy: String(node) } : {}),
    regParam: penalty,
    // A row that is surely of one class among many weighs almost nothing, and yet has more to teach.
    ...(shape.outputs > 1 ? { minChildWeight: 0.01 } : {}),
    ...meansAbove(situation, levels),
  };
}

function roundWork(params: Params, shape: Shape, rows: number): number {
  const byNode = Number(params.featureSubsetStrategy ?? 1);
  return (
    shape.outputs *
    treeWork(shape, {
      rows: rows * Number(params.subsamplingRate),
      depth: Number(params.maxDepth),
      leafRows: Number(params.minInstancesPerNode),
      // Features drawn for each node rule out subtraction.
      featureShare: Number(params.colsampleByTree ?? 1) * Math.min(1.5, byNode < 1 ? 2 * byNode : 1),
    })
  );
}

/** With fewer, the best of many candidates is mostly the luckiest. */
const FEW_ROWS = 10_000;

const HALVING_SHARE = 0.4;
const HALVING_ROUNDS = 400;
const PATIENCE = 20;

/** Steps × rounds, where no halving round has measured it. Softmax takes half steps, and so goes twice as far. */
const USUAL_DISTANCE = 20;
const [LEAST_ROUNDS, MOST_ROUNDS] = [120, 3000];
/** For a model that is out of reach, and for one that shows no promise. */
const [TOKEN_ROUNDS, CHEAP_ROUNDS] = [30, 70];
const MOST_STEP = 0.3;

/** Of the longest fit, whose start every shorter one is. The halving rounds' distance lies in the middle. */
const ROUND_SHARES = [0.3, 0.45, 0.6, 0.8, 1];
const OVERSHOOT = 1.5;

/** A level's mean hides how it acts with other features, so the probes go on to a candidate that splits on the levels. */
function probeCountOf(candidates: Params[], { levelCounts }: Shape): number {
  const meansIn = (params: Params) =>
    levelCounts.filter((count) => count > Number(params["encoding.meanAbove"] ?? Infinity)).length;
  return Math.max(1, 1 + candidates.findIndex((params) => meansIn(params) < meansIn(candidates[0])));
}

function recipe(
  { name, turn, halvingStep, share }: Pick<Recipe, "name" | "turn"> & { halvingStep: number; share: number },
  styles: Params[],
  situation: Situation,
): Recipe {
  const { shape, work, leastStep } = situation;
  const distinct = distinctItems(styles);
  const rows = situation.halvingRows;
  const usualDistance = USUAL_DISTANCE * (shape.outputs > 1 ? 2 : 1);
  const halvingWork =
    Math.min(HALVING_ROUNDS, usualDistance / halvingStep) * roundWork(styles[0], shape, rows);
  // Even where nothing can be afforded, a probe may show that a shorter final will do.
  const leastFinal = LEAST_ROUNDS * situation.finalFits * roundWork(styles[0], shape, shape.rows);
  const halving = situation.halvingFor(
    distinct,
    Math.max(work * share * HALVING_SHARE, leastFinal / 2) / halvingWork,
  );
  const finalWork = work * share - (halving ? halvingWork * halving.fitCount : 0);
  return {
    name,
    turn,
    halving: halving && {
      ...halving,
      probeCount: probeCountOf(halving.candidates, shape),
      shared: { stepSize: halvingStep, maxIter: HALVING_ROUNDS },
      patience: PATIENCE,
    },
    final({ params, rounds } = { params: styles[0] }, standing) {
      const wasCutShort = rounds !== undefined && rounds > HALVING_ROUNDS - PATIENCE;
      const measured = rounds === undefined ? usualDistance : rounds * halvingStep * (wasCutShort ? 1.5 : 1);
      // More rows bear more fitting.
      const distance = OVERSHOOT * measured * (shape.rows / rows) ** 0.3;
      const affordable = finalWork / (situation.finalFits * roundWork(params, shape, shape.rows));
      const useful = clamp(Math.min(affordable, distance / leastStep), LEAST_ROUNDS, MOST_ROUNDS);
      const most = standing?.isOutOfReach ? TOKEN_ROUNDS : earned(CHEAP_ROUNDS, useful, standing);
      const stepSize = rounded(clamp(distance / most, leastStep, MOST_STEP));
      const longest = clamp(distance / stepSize, 20, most);
      return ROUND_SHARES.map((part) => ({
        maxIter: rounded(Math.round(longest * part)),
        stepSize,
        ...params,
      }));
    },
  };
}

/** Every second one tries the loss that suits the target, from the one at `first`. */
function candidatesFrom(listed: Style[], first: number, situation: Situation): Params[] {
  const { shape, mostCandidates, seed } = situation;
  const count = shape.rows < FEW_ROWS ? mostCandidates : 2 * mostCandidates;
  return stylesOf(listed, count, seed).map((style, at) => ({
    ...triedLossOf(situation, at % 2 === first),
    ...paramsOf(style, situation),
  }));
}

/** With "parts" the trees may use the time itself, and so carry their last correction of the line forward. */
const TRENDS: [trend: TrendKind, dates: Encoding["dates"], style: Style][] = [
  ["multiply", "seasons", SHALLOW[0]],
  ["add", "seasons", SHALLOW[0]],
  ["compound", "seasons", SHALLOW[0]],
  ["multiply", "parts", SHALLOW[0]],
  ["add", "parts", SHALLOW[0]],
  ["multiply", "seasons", DEEP[2]],
  ["add", "seasons", DEEP[2]],
  ["multiply", "seasons", SHALLOW[1]],
  ["add", "seasons", SHALLOW[1]],
];

/** Trees are flat beyond their last time, so these learn only what is left beside a line. */
function trendBoosting(situation: Situation): Recipe {
  const { encoding, askedLoss } = situation;
  // A log link cannot give a negative distance from the line.
  const trends = TRENDS.filter(
    ([trend]) => trend !== "add" || lossNamed(askedLoss.loss ?? "squared").link !== "log",
  );
  const candidates = trends.map(([trend, dates, style]) => ({
    ...((encoding.trend ?? trend) !== "add" && triedLossOf(situation, false)),
    ...(!encoding.trend && { "encoding.trend": trend }),
    ...(!encoding.dates && { "encoding.dates": dates }),
    ...paramsOf(style, situation),
  }));
  const made = recipe({ name: "Trend", turn: 20, halvingStep: 0.2, share: 0.4 }, candidates, situation);
  // One kind of trend says nothing of another.
  return { ...made, halving: made.halving && { ...made.halving, probeCount: candidates.length } };
}

/** Where a year has been seen only once or twice, months can stand in for growth. Without them, the last level carries on. */
function seasonlessBoosting(situation: Situation): Recipe {
  const candidate = {
    "encoding.dates": "number",
    ...triedLossOf(situation, false),
    ...paramsOf(SHALLOW[0], situation),
  };
  return recipe(
    { name: "Seasonless boosting", turn: 30, halvingStep: 0.2, share: 0.12 },
    [candidate],
    situation,
  );
}

export function recipes(situation: Situation): Recipe[] {
  const [deep, shallow] = [candidatesFrom(DEEP, 1, situation), candidatesFrom(SHALLOW, 0, situation)];
  return [
    ...(situation.hasTime ? [trendBoosting(situation)] : []),
    ...(situation.hasDate ? [seasonlessBoosting(situation)] : []),
    recipe({ name: "Boosting", turn: 40, halvingStep: 0.12, share: 0.5 }, deep, situation),
    recipe({ name: "Shallow boosting", turn: 60, halvingStep: 0.2, share: 0.28 }, shallow, situation),
  ];
}

/** Below this, the rows that early stopping would set aside are too few to judge by. */
const LEAST_STOPPING_ROWS = 2000;

export function starter({ rowCount, isValidated }: StarterSetting): Starter {
  let { params, grid } = BOOSTING.suggested;
  if (rowCount < LEAST_STOPPING_ROWS) {
    params = { stepSize: 0.05, subsamplingRate: 0.8, colsampleByTree: 0.8 };
    grid = { maxIter: [50, 100, 200, 400], maxDepth: [2, 4] };
  } else if (rowCount > MANY_ROWS) {
    params = { ...params, maxIter: 150, stepSize: 0.15, earlyStoppingRounds: 10 };
    grid = { maxDepth: [4, 7] };
  }
  return { name: "Boosting", params, ...(isValidated && { grid }) };
}
