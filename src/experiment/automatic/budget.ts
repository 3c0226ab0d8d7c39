/**
 * An effort as an amount of work. The unit is about a nanosecond of one core, but is worked out from the data's shape
 * and never from a clock, so the same seed gives the same model on any machine.
 */
import { clamp } from "../../base/numbers.ts";
import { predictionWidth } from "../../base/task.ts";
import { isText, type Dataset, type Feature, type Fold } from "../../features/feature.ts";
import { MOST_BINS } from "../../features/binning.ts";
import { fitLevels } from "../../features/levels.ts";
import { textCellsIn } from "../../features/text/size.ts";
import type { Ambition, Shape } from "../../models/recipe.ts";
import { DEFAULT_EFFORT, type Effort } from "../spec/effort.ts";

const AMBITIONS: Record<Effort, Omit<Ambition, "work">> = {
  quick: { fullWork: 7e9, mostCandidates: 2, leastStep: 0.1, mostTrees: 60 },
  normal: { fullWork: 36e9, mostCandidates: 7, leastStep: 0.025, mostTrees: 200 },
  thorough: { fullWork: 180e9, mostCandidates: 20, leastStep: 0.01, mostTrees: 400 },
};

/** What two cores get through in a second, with some to spare. */
const WORK_A_SECOND = 1.3e9;

/** With few rows, a fine search mostly finds luck, so a small table gets less however many columns or classes it has. */
const [FEW_ROWS, MANY_ROWS] = [2000, 12_000];

export function ambitionOf(rows: number, effort = DEFAULT_EFFORT, timeLimit = Infinity): Ambition {
  const ambition = AMBITIONS[effort];
  const share = (clamp(rows, FEW_ROWS, MANY_ROWS) / MANY_ROWS) ** 0.8;
  const inTime = (work: number) => Math.min(work, timeLimit * WORK_A_SECOND);
  return { ...ambition, work: inTime(share * ambition.fullWork), fullWork: inTime(ambition.fullWork) };
}

const SAMPLED_ROWS = 2000;

function binCount(feature: Feature, sample: Int32Array): number {
  const cells = feature.kind === "number" ? feature.values : feature.codes;
  return Math.min(MOST_BINS, new Set(Array.from(sample, (row) => cells[row])).size);
}

export function shapeOf(data: Dataset, { train }: Fold): Shape {
  const { features, target } = data;
  const stride = Math.ceil(train.length / SAMPLED_ROWS);
  const sample = train.filter((_, place) => place % stride === 0);
  return {
    rows: train.length,
    features: features.length,
    bins: features.reduce((sum, feature) => sum + binCount(feature, sample), 0),
    outputs: predictionWidth(target.task, target.classes.length),
    levelCounts: features.flatMap((one) =>
      one.kind === "category" && !one.isText ? fitLevels(one, train).length : [],
    ),
    texts: features.filter(isText).length,
    textCells: textCellsIn(data, train),
  };
}
