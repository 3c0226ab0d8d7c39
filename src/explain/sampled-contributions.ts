/**
 * Shapley values for any model, by sampling (Štrumbelj and Kononenko 2014). A path leads from a background row to the
 * explained one, a column at a time in a random order, and each column is credited with its step. So they add up exactly.
 */
import { indices, total } from "../base/arrays.ts";
import { clamp } from "../base/numbers.ts";
import { pause } from "../base/pause.ts";
import { draw, shuffleInPlace, Stream, streamKey } from "../base/random.ts";
import { TASKS } from "../base/task.ts";
import type { Feature } from "../features/feature.ts";
import type { Contributions } from "../models/predictor.ts";
import type { SinglePipeline } from "../pipeline/pipeline.ts";
import { columnsFor, predictSingle } from "../pipeline/predict.ts";
import type { Table } from "../table/table.ts";
import { predictVariants, rowCost } from "./variants.ts";

/** Of data that is predicted, in all. */
const CELL_BUDGET = 2 ** 21;
/** In the units of `rowCost`: about half a second. */
const STEP_BUDGET = 8e7;
const MOST_ORDERS = 200;
/** Each order starts from one. Fewer would not stand for the training rows, so a blank row is the start instead. */
const FEWEST_BACKGROUND_ROWS = 16;

/** A column along a path: the other row's value, or a blank, until the step at which it takes its own. */
function along(own: Feature, other: Feature | undefined, row: number, step: number, length: number): Feature {
  if (own.kind === "number") {
    const before = other?.kind === "number" ? other.values[row] : NaN;
    return { ...own, values: new Float64Array(length).fill(before).fill(own.values[0], step) };
  }
  const names = [
    other?.kind === "category" ? other.levels[other.codes[row]] : undefined,
    own.levels[own.codes[0]],
  ];
  const levels = [...new Set(names)].filter((name) => name !== undefined);
  const [before, after] = names.map((name) => levels.findIndex((level) => level === name));
  return { ...own, levels, codes: new Int32Array(length).fill(before).fill(after, step) };
}

/**
 * For so many columns that one order would pass the budget, as its cells are their square. Each column gets the mean of
 * its steps as the first and as the last, and what is left is shared in proportion.
 */
async function fromEnds(pipeline: SinglePipeline, columns: Feature[], output: number, signal?: AbortSignal) {
  const blanks = columns.map((own) => along(own, undefined, 0, 1, 1));
  const varied = async (from: Feature[], to: Feature[]) => {
    const variants = to.map((column, input) => ({ input, column }));
    return (await predictVariants(pipeline, from, variants, 1, { signal })).map((one) => one[output]);
  };
  const [[base, ...firsts], [own, ...lasts]] = [await varied(blanks, columns), await varied(columns, blanks)];
  const steps = firsts.map((first, at) => (first - base + own - lasts[at]) / 2);
  const [rest, size] = [own - base - total(steps), total(steps.map(Math.abs))];
  return {
    base,
    values: steps.map((step) => step + rest * (size > 0 ? Math.abs(step) / size : 1 / steps.length)),
  };
}

export async function sampledContributions(
  pipeline: SinglePipeline,
  row: Table,
  output: number,
  training?: Table,
  signal?: AbortSignal,
): Promise<Contributions> {
  const columns = columnsFor(pipeline, row);
  const length = columns.length + 1;
  const scale = TASKS[pipeline.task].hasClasses ? "probability" : "target";
  if (length ** 2 > CELL_BUDGET)
    return {
      scale,
      ...(await fromEnds(pipeline, columns, output, signal)),
      fromBlank: true,
      isApproximate: true,
    };
  const rowCount = Math.min(CELL_BUDGET / length, STEP_BUDGET / rowCost(pipeline, 0));
  const orderCount = clamp(Math.floor(rowCount / (2 * length)), 1, MOST_ORDERS);
  const background = orderCount < FEWEST_BACKGROUND_ROWS ? undefined : training;
  const others = background && columnsFor(pipeline, background);
  const values = columns.map(() => 0);
  let base = 0;
  for (let sample = 0; sample < orderCount; sample++) {
    const start = Math.floor(((sample + 0.5) * (background?.rowCount ?? 0)) / orderCount);
    const drawn = shuffleInPlace(
      indices(columns.length),
      draw(streamKey(pipeline.seed, Stream.contributions), sample),
    );
    // An order and its reverse err in opposite ways.
    for (const places of [drawn, drawn.map((place) => columns.length - 1 - place)]) {
      const path = columns.map((own, at) => along(own, others?.[at], start, places[at] + 1, length));
      const { predictions } = predictSingle(pipeline, path, length);
      const share = (step: number) =>
        predictions[(step * predictions.length) / length + output] / (2 * orderCount);
      places.forEach((place, at) => (values[at] += share(place + 1) - share(place)));
      base += share(0);
      await pause(signal);
    }
  }
  return { scale, base, values, fromBlank: !background, isApproximate: true };
}
