/** Ranks the rows by an isolation forest, and says what makes each of the first odd. */
import { indices, indicesWhere } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { usualDistance, weightedQuantile } from "../base/quantile.ts";
import { count } from "../base/words.ts";
import type { ClusterControl, Points } from "../compute/clusters/jobs.ts";
import { asNumbers, type NumberFeature } from "../features/feature.ts";
import { scaledValue, type Scaled } from "../features/space.ts";
import { growIsolationForest } from "../models/isolation/grow.ts";
import type { IsolationForest } from "../models/isolation/model.ts";
import { isolationContributions } from "../models/isolation/score.ts";
import { isolationScoresOn } from "../models/isolation/on-pool.ts";
import type { Pool } from "../platform/pool.ts";
import { cellText } from "../table/column.ts";
import { histogram } from "../table/histogram.ts";
import type { DiscoveryPlan } from "./plan.ts";
import type { OddRow } from "./report.ts";
import { sortedValues, usualLimits, valueAt } from "./space.ts";
import { roughly } from "./words.ts";

type Range = IsolationForest["ranges"][number];

const FOREST = { trees: 200, sampleSize: 256 };
const LISTED_ROWS = 100;
const MOST_REASONS = 3;
/** Of the first reason's weight. */
const LEAST_REASON = 0.3;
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

/** Those at least a tenth as common as the commonest. */
function commonest({ levels: all, rarities }: { levels: string[]; rarities: number[] }): string {
  const levels = all.filter((_, at) => rarities[at] < rarities[0] + Math.log(10));
  const shown = levels.length > 4 ? [...levels.slice(0, 3), count(levels.length - 3, "other")] : levels;
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(shown) || "blank";
}

/** Where the middle 90% of the values lie, or the commonest levels. */
function usualText(plan: DiscoveryPlan, at: number, ascending: Float64Array | undefined): string {
  const [feature, placing] = [plan.columns[at], plan.space.placings[at]];
  if (placing.kind === "rarity") return commonest(placing);
  if (!ascending?.length) return "blank";
  const column = plan.table.column(feature.name);
  const text = (value: number) =>
    column.type === "boolean" ? column.spellings[value] : roughly(value, asNumbers(feature).isTime);
  const ends = new Set([0.05, 0.95].map((share) => text(valueAt(ascending, share))));
  return [...ends].join(column.type === "boolean" ? " or " : " to ");
}

function valueText({ table }: DiscoveryPlan, name: string, row: number): string {
  const column = table.column(name);
  const text = cellText(column, row);
  if (text === null) return "blank";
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
  const [ranges, usual]: [Range[], string[]] = [[], []];
  for (const [at, placing] of space.placings.entries()) {
    await pause(control.signal);
    const feature = columns[at];
    const ascending = feature.kind === "number" ? sortedValues(feature) : undefined;
    ranges.push(
      feature.kind === "number" && placing.kind === "scaled"
        ? numberRange(feature, placing, ascending!, grown.ranges[at])
        : rarityRange(points, at),
    );
    usual.push(usualText(plan, at, ascending));
  }
  const forest = { ...grown, ranges };
  const scores = await isolationScoresOn(pool, forest, points, control);

  const { width, values } = points;
  const { sourceRows } = plan.table;
  const rows = Array.from(highest(scores, LISTED_ROWS), (row): OddRow => {
    const weights = isolationContributions(forest, values.subarray(row * width, (row + 1) * width));
    const order = [...indices(width).sort((a, b) => weights[b] - weights[a] || a - b)];
    const reasons = order
      .slice(0, MOST_REASONS)
      .filter((at, place) => place === 0 || weights[at] > LEAST_REASON * Math.abs(weights[order[0]]))
      .map((at) => ({
        column: columns[at].name,
        value: valueText(plan, columns[at].name, row),
        usual: usual[at],
      }));
    return { row: sourceRows[row] + 1, score: scores[row], reasons };
  });
  return { forest, verdict: verdictOn(scores), outliers: { rows, histogram: histogram(scores, BARS) } };
}
