/** Imputing, scaling and one-hot encoding, for any learner: fitted on one fold, and stated over the design matrix. */
import { pause } from "../base/pause.ts";
import type { Encoding } from "./encoding.ts";
import type { Target } from "./feature.ts";
import { fitLevels, levelLookup } from "./levels.ts";
import { CONSTANT_SLOT, type CategorySlots, type DesignLayout, type NumberSlots } from "./design-matrix.ts";
import { fitVocabulary, type Vocabulary } from "./text/vocabulary.ts";

/** Σ factor × slot. */
export type Combination = readonly (readonly [slot: number, factor: number])[];

/** One input of a model: an imputed number less its `fill`, or a level's indicator. */
export interface Term {
  /** The term is this combination times `unit`. */
  combination: Combination;
  unit: number;
  /** Weighted, over the training rows. The deviation divides by the total weight, and is 0 for a constant. */
  mean: number;
  deviation: number;
}

interface WeighedRows {
  rows: Int32Array;
  weights: Float64Array | null;
  totalWeight: number;
}

export interface FittedNumber {
  kind: "number";
  /** The mean of the values present, which stands in for the missing ones. */
  fill: number;
  term: Term;
  /** What each `scale` setting does to the term: (term − origin) / spread. */
  scalers: Record<Encoding["scale"], Scaler>;
}

export interface Scaler {
  origin: number;
  spread: number;
}

export interface FittedCategory {
  kind: "category";
  levels: string[];
  /** One for each level. */
  terms: Term[];
}

export type FittedFeature = FittedNumber | FittedCategory | Vocabulary;

/** Values that differ by less than this share of their size differ only by rounding. */
const ROUNDING = 2 * Number.EPSILON;

export function weighRows(rows: Int32Array, weights: Float64Array | null): WeighedRows {
  let totalWeight = 0;
  for (let index = 0; index < rows.length; index++) totalWeight += weights ? weights[rows[index]] : 1;
  return { rows, weights, totalWeight };
}

/** As Spark's Imputer and scalers, `fill` and `scalers` ignore the row weights. */
export function fitNumber(column: NumberSlots, { rows, weights, totalWeight }: WeighedRows): FittedNumber {
  const { values, slot, presentSlot, shift, unit } = column;
  let least = Infinity;
  let most = -Infinity;
  let sum = 0;
  let present = 0;
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index]];
    if (Number.isNaN(value)) continue;
    if (value < least) least = value;
    if (value > most) most = value;
    sum += (value - shift) / unit;
    present++;
  }
  const varies = most - least > ROUNDING * Math.max(Math.abs(least), Math.abs(most));
  const fill = varies ? shift + (sum / present) * unit : present > 0 ? least : 0;

  let squares = 0;
  let weightedSum = 0;
  let weightedSquares = 0;
  for (let index = 0; varies && index < rows.length; index++) {
    const gap = (values[rows[index]] - fill) / unit;
    if (Number.isNaN(gap)) continue;
    const weight = weights ? weights[rows[index]] : 1;
    squares += gap * gap;
    weightedSum += weight * gap;
    weightedSquares += weight * gap * gap;
  }
  const mean = weightedSum / totalWeight;
  const deviation = Math.sqrt(Math.max(weightedSquares / totalWeight - mean * mean, 0));

  const combination: Combination = [
    [slot, 1],
    [presentSlot, (shift - fill) / unit],
  ];
  return {
    kind: "number",
    fill,
    term: { combination, unit, mean: mean * unit, deviation: deviation * unit },
    scalers: {
      none: { origin: -fill, spread: 1 },
      standard: { origin: 0, spread: Math.sqrt(squares / (rows.length - 1)) * unit },
      minMax: { origin: least - fill, spread: most - least },
    },
  };
}

/** A level that most rows have is 1 less the others. Centred as it stands, it would be a difference of near-equal sums. */
function indicator({ slots, slotOfCode }: CategorySlots, code: number, mean: number): Combination {
  if (mean <= 0.5) return [[slotOfCode[code], 1]];
  const others = slots.filter((slot) => slot !== slotOfCode[code]);
  return [[CONSTANT_SLOT, 1], ...others.map((slot) => [slot, -1] as const)];
}

function fitCategory(column: CategorySlots, { rows, weights, totalWeight }: WeighedRows): FittedCategory {
  const { feature } = column;
  const weightOfCode = new Float64Array(feature.levels.length);
  for (let index = 0; index < rows.length; index++) {
    const code = feature.codes[rows[index]];
    if (code >= 0) weightOfCode[code] += weights ? weights[rows[index]] : 1;
  }
  const levels = fitLevels(feature, rows);
  const terms = new Array<Term>(levels.length);
  levelLookup(feature, levels).forEach((level, code) => {
    if (level < 0) return;
    const mean = weightOfCode[code] / totalWeight;
    const combination = indicator(column, code, mean);
    terms[level] = { combination, unit: 1, mean, deviation: Math.sqrt(mean * (1 - mean)) };
  });
  return { kind: "category", levels, terms };
}

export async function fitFeatures(
  layout: DesignLayout,
  target: Target,
  rows: WeighedRows,
  signal: AbortSignal,
) {
  const features: FittedFeature[] = [];
  for (const column of layout.features) {
    if (column.kind === "text") features.push(await fitVocabulary(column, target, rows.rows, signal));
    else features.push(column.kind === "number" ? fitNumber(column, rows) : fitCategory(column, rows));
    await pause(signal);
  }
  return features;
}

const UNSCALED: Scaler = { origin: 0, spread: 1 };

/** The inputs that a feature gives the model under these settings. A text's are too many to list so. */
export function encodeTerms(feature: FittedFeature, { scale, dropLast }: Encoding): (Term & Scaler)[] {
  if (feature.kind === "text") return [];
  if (feature.kind === "number") return [{ ...feature.term, ...feature.scalers[scale] }];
  return (dropLast ? feature.terms.slice(0, -1) : feature.terms).map((term) => ({ ...term, ...UNSCALED }));
}

/** (term − centre) / size, over slots. */
export function standardise({ combination, unit }: Term, centre: number, size: number): Combination {
  const factors = new Map(combination.map(([slot, factor]) => [slot, factor * (unit / size)]));
  return [...factors.set(CONSTANT_SLOT, (factors.get(CONSTANT_SLOT) ?? 0) - centre / size)];
}
