/** A small forest that tests a guess on a sample of the rows. It runs on this thread, the same on every machine. */
import { gather, indices } from "../../base/arrays.ts";
import { spreadSample, Stream, streamKey } from "../../base/random.ts";
import { TASKS } from "../../base/task.ts";
import { cpuBackend } from "../../compute/cpu/backend.ts";
import { treeTasks } from "../../compute/cpu/trees/tasks.ts";
import { DEFAULT_ENCODING } from "../../features/encoding.ts";
import type { Dataset, Dependence, Feature, Fold, Target } from "../../features/feature.ts";
import { featureOf, type FeatureSpec } from "../../features/from-table.ts";
import { dependentParts, foldsFrom, kFolds } from "../../features/splits.ts";
import { mean } from "../../metrics/regression.ts";
import { constantPrediction } from "../../models/baseline.ts";
import { resolveParams } from "../../models/catalogue.ts";
import { learnerOf } from "../../models/learners.ts";
import { poolOnThisThread } from "../../platform/pool.ts";
import type { Table } from "../../table/table.ts";
import { UNHEARD } from "../../tuning/fit-once.ts";
import { targetIn } from "../../tuning/outcomes.ts";
import { unexplainedAlone } from "../diagnostics/alone.ts";
import { shuffledSample } from "../diagnostics/sample.ts";
import type { Grouping } from "./grouping.ts";

/** What is looked at. */
export interface Evidence {
  /** The columns of free text. */
  text?: readonly string[];
  table: Table;
  target: Target;
  rows: Int32Array;
  features: readonly FeatureSpec[];
  seed: number;
  signal?: AbortSignal;
}

const PROBE_FOLDS = 3;
const MOST_ROWS = 4000;
const MOST_CELLS = 50_000;
const MOST_FEATURES = 30;

/** A sample keeps at least this many groups, and thins their rows instead. */
const LEAST_GROUPS = 60;

/** Small leaves cost time, which few rows can afford and need. Few features leave none to spare at a split. */
const cellFor = ({ rowCount, features }: Dataset) => ({
  params: resolveParams("forest", {
    numTrees: 12,
    maxDepth: 12,
    maxBins: 48,
    minInstancesPerNode: Math.min(4, Math.ceil(rowCount / 500)),
    featureSubsetStrategy: features.length > 3 ? "0.5" : "all",
  }),
  encoding: { ...DEFAULT_ENCODING, meanAbove: 48 },
});

export const probeKey = (seed: number) => streamKey(seed, Stream.probe);

/** The features that say most about the target by themselves, where there are too many to probe with. */
export function probeFeatures({ table, target, rows, features, seed }: Evidence): readonly FeatureSpec[] {
  if (features.length <= MOST_FEATURES) return features;
  const size = Math.max(100, Math.min(1000, Math.floor((4 * MOST_CELLS) / features.length)));
  const sample = shuffledSample(rows, size, probeKey(seed));
  const taken = table.take(sample);
  const unexplained = unexplainedAlone(targetIn(target, sample), indices(sample.length));
  return features
    .map((spec) => ({ spec, rest: unexplained(featureOf(taken, spec)) }))
    .sort((a, b) => a.rest - b.rest)
    .slice(0, MOST_FEATURES)
    .map(({ spec }) => spec);
}

const sampleSize = ({ features }: Evidence) =>
  Math.min(MOST_ROWS, Math.floor(MOST_CELLS / (features.length + 1)));

export const evenSample = (evidence: Evidence, rows = evidence.rows) =>
  spreadSample(rows, sampleSize(evidence), probeKey(evidence.seed));

/** Whole groups, where enough of them fit. */
export function groupedSample(evidence: Evidence, { rows, codes, sizes }: Grouping): Int32Array {
  const wanted = Math.max(LEAST_GROUPS, Math.ceil((sizes.length * sampleSize(evidence)) / rows.length));
  const kept = new Set(spreadSample(indices(sizes.length), wanted, probeKey(evidence.seed)));
  const whole = rows.filter((_, place) => kept.has(codes[place]));
  return evenSample(evidence, whole);
}

/** How much worse one list of losses is than another, row against row. */
export interface Cost {
  /** Of the mean losses. */
  ratio: number;
  /** The share of the lead over guessing that is lost. */
  skillLost: number;
  /** In standard errors. */
  z: number;
}

/** Fits on one sample, whose rows it numbers from 0. */
export class Probe {
  readonly rows: Int32Array;
  private readonly table: Table;
  private readonly target: Target;

  constructor(
    private readonly evidence: Evidence,
    sample: Int32Array,
  ) {
    this.rows = indices(sample.length);
    this.table = evidence.table.take(sample);
    this.target = targetIn(evidence.target, sample);
  }

  feature(spec: FeatureSpec): Feature {
    return featureOf(this.table, spec);
  }

  featuresBut(name: string): Feature[] {
    return this.evidence.features.flatMap((spec) => (spec.name === name ? [] : this.feature(spec)));
  }

  /** At random without a dependence. */
  folds(dependence?: Dependence): Fold[] {
    const key = probeKey(this.evidence.seed);
    if (!dependence) return kFolds(this.rows, this.target, PROBE_FOLDS, key);
    const parts = dependentParts(this.rows, this.target, dependence, PROBE_FOLDS, key);
    return foldsFrom(this.rows, parts, PROBE_FOLDS);
  }

  /** Each row's loss when its fold holds it out; NaN for the other rows. */
  async losses(features: Feature[], given: Fold[], dependence?: Dependence): Promise<Float64Array> {
    const { seed, signal = new AbortController().signal } = this.evidence;
    if (features.length === 0) return this.guessLosses();
    const folds = given.filter(({ train, holdout }) => train.length > 0 && holdout.length > 0);
    const losses = new Float64Array(this.rows.length).fill(NaN);
    const { target } = this;
    const data: Dataset = { rowCount: losses.length, features, target, weights: null, dependence };
    await learnerOf("forest").fit(
      { data, folds, trials: [cellFor(data)], seed, keepModels: false },
      {
        backend: cpuBackend(poolOnThisThread(treeTasks)),
        signal,
        ...UNHEARD,
        onFit: (_trial, fold, fit) => {
          if ("error" in fit) return;
          const width = fit.predictions.length / folds[fold].holdout.length;
          folds[fold].holdout.forEach((row, at) => {
            losses[row] = this.lossOf(row, fit.predictions.subarray(at * width, (at + 1) * width));
          });
        },
      },
    );
    return losses;
  }

  /** Rows with the same number in `groups` count as one piece of evidence. */
  costOf(worse: Float64Array, better: Float64Array, groups = this.rows): Cost {
    const rows = this.rows.filter((row) => !Number.isNaN(worse[row] + better[row]));
    const gaps = Float64Array.from(rows, (row) => worse[row] - better[row]);
    const [gap, usual] = [mean(gaps), mean(gather(better, rows))];
    const lead = mean(gather(this.guessLosses(), rows)) - usual;
    const pulls = new Map<number, number>();
    rows.forEach((row, at) => pulls.set(groups[row], (pulls.get(groups[row]) ?? 0) + gaps[at] - gap));
    const error = Math.hypot(...pulls.values()) / rows.length;
    return { ratio: 1 + (gap / usual || 0), skillLost: lead > 0 ? gap / lead : 0, z: gap / error || 0 };
  }

  private guessLosses(): Float64Array {
    const guess = Float64Array.from(constantPrediction(this.target, null));
    return Float64Array.from(this.rows, (row) => this.lossOf(row, guess));
  }

  /** The size of the error, or the Brier score: neither lets a few rows decide. */
  private lossOf(row: number, prediction: Float64Array): number {
    const { task, labels } = this.target;
    if (TASKS[task].isAmount) return Math.abs(prediction[0] - labels[row]);
    if (!TASKS[task].isPerClass) return (prediction[0] - labels[row]) ** 2;
    return prediction.reduce((sum, chance, label) => sum + (chance - Number(label === labels[row])) ** 2, 0);
  }
}

const CLEAR_ERRORS = 3;

/** Few rows cannot be that sure, so a loss that is half as large again needs less. */
const [LARGE_RATIO, LARGE_ERRORS] = [1.5, 2];

/** Whether the loss rises by `share`, or takes much of a small lead over guessing, and does so beyond chance. */
export function isClear({ ratio, skillLost, z }: Cost, share: number): boolean {
  const errors = ratio > LARGE_RATIO ? LARGE_ERRORS : CLEAR_ERRORS;
  return z > errors && (ratio > 1 + share || (skillLost > 2.5 * share && ratio > 1 + share / 4));
}
