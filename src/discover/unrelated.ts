/** A column that goes with no other, and has no groups of its own, would cut every real group in pieces. It counts for little. */
import { indices } from "../base/arrays.ts";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { spreadSample } from "../base/random.ts";
import { sortedNumbers } from "../base/sort.ts";
import { quoteList } from "../base/words.ts";
import { dot } from "../compute/linear/vectors.ts";
import { dimensionsOf, type Placing, type Space } from "../features/space.ts";
import type { Table } from "../table/table.ts";
import { columnsOf } from "./dimensions.ts";
import { pointsOf, valueAt } from "./space.ts";
import { hasValley } from "./valleys.ts";

const MUTED = { fully: 0.1, partly: 0.4 };
/** In standard deviations: the widest gap of a number with no groups, and the least of one that clearly has some. */
const GAP = { smooth: 0.35, clear: 0.6 };
/** Of rows × pairs of dimensions. */
const MOST_WORK = 5e8;
const [LEAST_ROWS, MOST_ROWS] = [200, 5000];
/** How seldom an unrelated column may pass for a related one. */
const FALSE_ALARMS = 0.01;
/** Where fewer columns seem related, the rows may be too few to show many weak relations. */
const LEAST_KEPT = { columns: 2, share: 1 / 3 };

function standardised(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const centred = values.map((value) => value - mean);
  const length = Math.sqrt(dot(centred, centred));
  return centred.map((value) => (length > 1e-9 ? value / length : 0));
}

/** The widest stretch that holds 2% of the values, away from the tails. NaN for a few values, or one lump of them. */
function widestGap(values: Float64Array): number {
  // A missing value is at 0.
  const ascending = sortedNumbers(values.filter((value) => value !== 0));
  const widths = (share: number, count: number) =>
    Array.from({ length: count }, (_, step) => 0.05 + step / 100).map(
      (from) => valueAt(ascending, from + share) - valueAt(ascending, from),
    );
  return new Set(ascending).size > 12 && !widths(0.25, 66).includes(0) ? Math.max(...widths(0.02, 89)) : NaN;
}

function muted(placing: Placing, weight = 1): Placing {
  if (placing.kind === "oneHot") return { ...placing, weight: placing.weight * weight };
  return placing.kind === "scaled" ? { ...placing, scale: placing.scale / weight } : placing;
}

export async function withUnrelatedMuted(
  space: Space,
  table: Table,
  notices: Notice[],
  signal?: AbortSignal,
) {
  const dimensions = dimensionsOf(space);
  const width = dimensions.length;
  const size = Math.max(LEAST_ROWS, Math.min(MOST_ROWS, Math.floor(MOST_WORK / width ** 2)));
  const points = pointsOf(space, table.take(spreadSample(indices(table.rowCount), size, 0)));
  const raw = columnsOf(points);
  const columns = raw.map(standardised);

  // Groups that lie around a ring or a cross leave two numbers uncorrelated, but not their squares.
  const squares = columns.map((values) => standardised(values.map((value) => value ** 2)));
  const gaps = raw.map(widestGap);
  const hasClearGap = gaps.some((gap) => gap > GAP.clear);

  const weights = new Map<string, number>();
  const singlePeaked: string[] = [];
  for (const { name } of space.features) {
    await pause(signal);
    const own = [...dimensions.keys()].filter((at) => dimensions[at].column === name);
    // A flag has a third value where it is missing.
    const filled = raw[own[0]].filter((value) => value !== 0);
    const isNumber = new Set(filled).size > 2;
    const shapes = isNumber ? [columns, squares] : [columns];
    // Rows × a squared correlation is χ² with one degree of freedom where there is no relation.
    const bar = (2 * Math.log((own.length * width * shapes.length ** 2) / FALSE_ALARMS)) / points.rowCount;
    const goesWith = (mine: Float64Array[], others: Float64Array[]) =>
      others.some(
        (other, at) =>
          dimensions[at].column !== name &&
          own.some((one) => dot(mine[one], other) ** 2 > Math.min(bar, 0.5)),
      );
    if (shapes.some((mine) => shapes.some((others) => goesWith(mine, others)))) continue;
    if (!isNumber) weights.set(name, MUTED.fully);
    else if (hasClearGap && gaps[own[0]] < GAP.smooth) weights.set(name, MUTED.partly);
    if (isNumber && points.rowCount >= LEAST_ROWS && !hasValley(filled)) singlePeaked.push(name);
  }
  const kept = space.features.filter(({ name }) => !weights.has(name) && !singlePeaked.includes(name));
  if (kept.length >= Math.max(LEAST_KEPT.columns, LEAST_KEPT.share * space.features.length))
    for (const name of singlePeaked) weights.set(name, MUTED.fully);
  const unrelated = [...weights.keys()];
  if (unrelated.length === 0 || unrelated.length === space.features.length) return space;

  const [goes, counts] = unrelated.length > 1 ? ["go", "they count"] : ["goes", "it counts"];
  const message = `${quoteList(unrelated)} ${goes} with no other column, so ${counts} for little in the groups.`;
  notices.push({
    code: "unrelated-column",
    message,
    ...(unrelated.length === 1 && { column: unrelated[0] }),
  });
  const placings = space.placings.map((one, at) => muted(one, weights.get(space.features[at].name)));
  return { ...space, placings };
}
