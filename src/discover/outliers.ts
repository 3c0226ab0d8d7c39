/** Ranks the rows by an isolation forest, and says what makes each of the first odd. */
import { indices, indicesWhere } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { usualDistance, weightedQuantile } from "../base/quantile.ts";
import { count } from "../base/words.ts";
import type { ClusterControl, Points } from "../compute/clusters/jobs.ts";
import type { NumberFeature } from "../features/feature.ts";
import { scaledValue, type Placing, type Scaled } from "../features/space.ts";
import { growIsolationForest } from "../models/isolation/grow.ts";
import type { IsolationForest } from "../models/isolation/model.ts";
import { isolationContributions } from "../models/isolation/score.ts";
import { isolationScoresOn } from "../models/isolation/on-pool.ts";
import type { Pool } from "../platform/pool.ts";
import { cellText, type Column } from "../table/column.ts";
import { histogram } from "../table/histogram.ts";
import type { DiscoveryPlan } from "./plan.ts";
import type { OddRow } from "./report.ts";
import { sortedValues, usualLimits, valueAt } from "./space.ts";
import { roughly, shareInWords } from "./words.ts";

type Range = IsolationForest["ranges"][number];

const FOREST = { trees: 200, sampleSize: 256 };
const LISTED_ROWS = 100;
const MOST_REASONS = 3;
/** Of the first reason's weight. */
const LEAST_REASON = 0.3;
const BLANK = "blank";
const BARS = 40;
/** About where the oddest of many ordinary rows end. */
const CLEARLY_ODD = 0.7;
/** Of the rows: so few that differ from all the others are odd for that alone. */
const FEW = 0.002;
/** Later files have later dates, so a date must be further off. */
const TIME_REACH = 3;

function numberRange(feature: NumberFeature, placing: Scaled, ascending: Float64Array, seen: Range): Range {
  if (ascending.length === 0) return seen;
  let { low, high } = usualLimits(ascending, feature.isTime, feature.isTime ? TIME_REACH : undefined);
  if (low === high) {
    if (valueAt(ascending, FEW) < valueAt(ascending, 1 - FEW)) return seen;
    const margin = (usualDistance(ascending, low) ?? 0) / 2;
    [low, high] = [low - margin, high + margin];
  }
  return [scaledValue(placing, low), scaledValue(placing, high)];
}

/** Up to a tenth as common as the levels of the rarest hundredth of the rows. */
function rarityRange({ rowCount, width, values }: Points, at: number): Range {
  const rarities = new Float64Array(rowCount).map((_, row) => values[row * width + at]);
  return [0, weightedQuantile(rarities, null, Math.min(0.99, 1 - 1 / rowCount)) + Math.log(10)];
}

/** What a column's cells are like. */
interface Usual {
  text: string;
  /** Of a category or a flag: its commonest cell, which is no reason. */
  commonest?: string;
}

const commonestIn = (commonest: string, share: number): Usual => ({
  commonest,
  text: `${commonest}, in ${shareInWords(share)} of rows`,
});

function usualLevel({ levels, rarities, missing }: Extract<Placing, { kind: "rarity" }>): Usual {
  const isFilled = rarities[0] <= missing;
  return commonestIn(isFilled ? levels[0] : BLANK, Math.exp(-(isFilled ? rarities[0] : missing)));
}

/** Where the middle 90% of the values lie, or a flag's commoner value. */
function usualNumber(column: Column, { isTime }: NumberFeature, ascending: Float64Array): Usual {
  if (ascending.length === 0) return { text: BLANK };
  const text = (value: number) =>
    column.type === "boolean" ? column.spellings[value] : roughly(value, isTime);
  const middle = valueAt(ascending, 0.5);
  if (ascending.every((value) => value === 0 || value === 1))
    return commonestIn(text(middle), ascending.filter((value) => value === middle).length / ascending.length);
  return { text: [...new Set([0.05, 0.95].map((share) => text(valueAt(ascending, share))))].join(" to ") };
}

function valueText({ table }: DiscoveryPlan, name: string, row: number): string {
  const column = table.column(name);
  const text = cellText(column, row);
  if (text === null) return BLANK;
  if (column.type === "boolean") return column.spellings[column.values[row]];
  return column.type === "number"
    ? String(Number(column.values[row].toPrecision(6)))
    : text.replace("T00:00:00", "");
}

function highest(scores: Float64Array, wanted: number): Int32Array {
  const bar = weightedQuantile(scores, null, Math.max(0, 1 - wanted / scores.length));
  return indicesWhere(scores.length, (row) => scores[row] >= bar)
    .sort((a, b) => scores[b] - scores[a] || a - b)
    .slice(0, wanted);
}

function verdictOn(scores: Float64Array): string {
  const odd = scores.reduce((rows, score) => rows + Number(score >= CLEARLY_ODD), 0);
  return odd === 0
    ? `No row stands far from the rest: none scores ${CLEARLY_ODD} or more. These are the least usual.`
    : `${count(odd, "row")} of ${scores.length.toLocaleString("en-US")} ${odd === 1 ? "stands" : "stand"} far from the rest, with a score of ${CLEARLY_ODD} or more.`;
}

export async function findOutliers(plan: DiscoveryPlan, points: Points, pool: Pool, control: ClusterControl) {
  const { columns, space, seed } = plan;
  const grown = growIsolationForest(points, { ...FOREST, seed });
  // A tree's few rows seldom hold a wild value, so to the trees it is just one on the edge. Past its range, it counts.
  const ranges: Range[] = [];
  const usual: Usual[] = [];
  for (const [at, placing] of space.placings.entries()) {
    await pause(control.signal);
    const feature = columns[at];
    if (placing.kind === "rarity") {
      ranges.push(rarityRange(points, at));
      usual.push(usualLevel(placing));
    } else if (placing.kind === "scaled" && feature.kind === "number") {
      const ascending = sortedValues(feature);
      ranges.push(numberRange(feature, placing, ascending, grown.ranges[at]));
      usual.push(usualNumber(plan.table.column(feature.name), feature, ascending));
    }
  }
  const forest = { ...grown, ranges };
  const scores = await isolationScoresOn(pool, forest, points, control);

  const { width, values } = points;
  const { sourceRows } = plan.table;
  const rows = Array.from(highest(scores, LISTED_ROWS), (row): OddRow => {
    const weights = isolationContributions(forest, values.subarray(row * width, (row + 1) * width));
    const valueOf = (at: number) => valueText(plan, columns[at].name, row);
    const order = [...indices(width)].sort((a, b) => weights[b] - weights[a] || a - b);
    const unusual = order.filter((at) => valueOf(at) !== usual[at].commonest);
    const [first, ...others] = unusual.length > 0 ? unusual : order;
    const reasons = [first, ...others.filter((at) => weights[at] > LEAST_REASON * Math.abs(weights[first]))]
      .slice(0, MOST_REASONS)
      .map((at) => ({ column: columns[at].name, value: valueOf(at), usual: usual[at].text }));
    return { row: sourceRows[row] + 1, score: scores[row], reasons };
  });
  return { forest, verdict: verdictOn(scores), outliers: { rows, histogram: histogram(scores, BARS) } };
}
