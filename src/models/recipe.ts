/** How a family sets itself up where the experiment names no models. */
import type { Task } from "../base/task.ts";
import type { Encoding } from "../features/encoding.ts";
import type { Fold, Target } from "../features/feature.ts";
import type { ParameterValue, Params } from "./parameters.ts";
import type { LossChoice } from "./loss-parameters.ts";

export interface StarterSetting {
  task: Task;
  rowCount: number;
  /** Otherwise nothing can be tuned, so there is no grid. */
  isValidated: boolean;
}

export interface Starter {
  name: string;
  params: Params;
  grid?: Record<string, ParameterValue[]>;
}

export interface Ambition {
  /** About nanoseconds of one core, for all the models. */
  work: number;
  /** What a large table would get. */
  fullWork: number;
  /** For each model. Boosting tries twice as many where there are rows enough to tell them apart. */
  mostCandidates: number;
  /** Small data would afford smaller steps and more trees than could gain anything. */
  leastStep: number;
  mostTrees: number;
}

/** What the cost of a fit depends on, from the training rows alone. */
export interface Shape {
  rows: number;
  features: number;
  /** Of all the features together. */
  bins: number;
  outputs: number;
  /** Of each category. */
  levelCounts: number[];
  /** How many of the features are free text. */
  texts?: number;
  /** About how many words and pairs they have in all. */
  textCells?: number;
}

export interface Halving {
  candidates: Params[];
  /** How many of the first candidates show whether the family is worth tuning; 1 unless given. */
  probeCount?: number;
  /** Settings that only the halving rounds use. */
  shared?: Params;
  /** The new folds of each rung. */
  rungs: Fold[][];
  /** Boosting stops after this many rounds with no gain on the fold's holdout. */
  patience?: number;
}

/** What automatic mode's recipes are cut to. */
export interface Situation extends Ambition {
  shape: Shape;
  /** As learners see them. */
  target: Target;
  weights: Float64Array | null;
  split: Fold;
  seed: number;
  /** The experiment's own loss, which every trial gets. */
  askedLoss: { loss?: LossChoice; quantile?: number };
  /** A loss that suits the target, to try beside squared error or, if `isAlone`, in its place. */
  triedLoss?: { name: LossChoice; isAlone: boolean };
  /** A number is predicted at later times, and a line may follow it. */
  hasTime: boolean;
  /** That time is a date, whose encoding is open. */
  hasDate: boolean;
  /** With under two years to learn from, months could stand in for its growth. */
  lacksSeasons: boolean;
  /** The experiment's own settings, which a recipe leaves alone. */
  encoding: Partial<Encoding>;
  /** Rows that a final reads, in all its folds and its refit, as a multiple of the training rows. */
  finalFits: number;
  /** Training rows of one fit in a halving round. */
  halvingRows: number;
  /** As many of the candidates as `fits` pays for; none when it pays for not even one. */
  halvingFor(candidates: Params[], fits: number): (Halving & { fitCount: number }) | undefined;
}

/** How a model did against the others on the first folds. */
export interface Standing {
  /** In their blend. */
  weight: number;
  /** From 0, where it is far behind and adds nothing to the blend, to 1. */
  promise: number;
  /** It is so far behind that neither tuning nor a long final would make it count. */
  isOutOfReach?: boolean;
}

/** How one of automatic mode's models is tuned: halving among candidates, then a final on every fold. */
export interface Recipe {
  name: string;
  /** The lowest runs first: the quickest, so that a result shows early; then the likeliest to win, in case of a stop. */
  turn: number;
  halving?: Halving;
  /** Without a winner, the trials for a sound default. `rounds` is where the winner's loss was least. */
  final(winner?: { params: Params; rounds?: number }, standing?: Standing): Params[];
}

/** Settings are shown to people. */
export const rounded = (value: number, digits = 2) => Number(value.toPrecision(digits));

/** From `least` to `most`, by ratio, as the promise goes from 0 to 1. */
export const earned = (least: number, most: number, standing?: Standing) =>
  least * (most / least) ** (standing?.promise ?? 1);

/** For a candidate whose turn it is to try the loss that suits the target, or any where that is alone. */
export const triedLossOf = ({ triedLoss }: Situation, isItsTurn: boolean): Params =>
  triedLoss && (triedLoss.isAlone || isItsTurn) ? { loss: triedLoss.name } : {};

/** Trees can split on the levels of a small category directly, but would fit the noise of a large one. */
export function meansAbove({ shape, encoding }: Situation, levels: number): Params {
  const isNeeded = encoding.meanAbove === undefined && shape.levelCounts.some((count) => count > levels);
  return isNeeded ? { "encoding.meanAbove": levels } : {};
}
