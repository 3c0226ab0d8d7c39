/** What each known entity adds to a model that was made for new ones, as a mixed model's random effects do. */
import { z } from "zod";
import { TASKS, type Task } from "../base/task.ts";
import type { CategoryFeature } from "../features/feature.ts";
import { levelLookup } from "../features/levels.ts";
import { normalised } from "../losses/links.ts";

export const offsetsSchema = z.strictObject({
  /** The entity's index among the model's columns. */
  input: z.int().min(0),
  levels: z.array(z.string()),
  /** Level by level, one for each number of a prediction: in the target's units, or added to the log-odds. */
  values: z.array(z.number()),
  /** Of a number: the values are the logarithms of ratios, by which it is multiplied. */
  isRatio: z.literal(true).optional(),
});

export type Offsets = z.infer<typeof offsetsSchema>;

/** Each row's offsets, laid out as its predictions are. An entity that is new or missing has none. */
export function offsetsOfRows(
  { levels, values }: Offsets,
  entity: CategoryFeature,
  width: number,
): Float64Array {
  const lookup = levelLookup(entity, levels);
  return new Float64Array(entity.codes.length * width).map((_, at) => {
    const code = entity.codes[Math.floor(at / width)];
    return code < 0 || lookup[code] < 0 ? 0 : values[lookup[code] * width + (at % width)];
  });
}

export function withOffsets(
  offsets: Offsets,
  task: Task,
  entity: CategoryFeature,
  predictions: Float64Array,
) {
  const width = predictions.length / entity.codes.length;
  const own = offsetsOfRows(offsets, entity, width);
  if (TASKS[task].isAmount)
    return predictions.map((value, row) => (offsets.isRatio ? value * Math.exp(own[row]) : value + own[row]));
  const raised = predictions.map((chance, at) => chance * Math.exp(own[at]));
  return TASKS[task].isPerClass
    ? normalised(raised, width)
    : raised.map((odds, row) => odds / (odds + (1 - predictions[row])));
}
