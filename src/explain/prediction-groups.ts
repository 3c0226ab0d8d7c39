/** Rows in groups by their predictions. Of a target that is mostly 0, only groups have enough in them to compare. */
import { z } from "zod";
import { gather, indices } from "../base/arrays.ts";
import { anyNumber as number } from "../base/validate.ts";
import { mean } from "../metrics/regression.ts";
import type { Outcomes } from "../metrics/score.ts";

export const groupSchema = z.object({
  rows: z.int().min(1),
  /** Means over the group. */
  predicted: number,
  actual: number,
  /** The standard error of `actual`. */
  error: number,
});

const GROUPS = 10;

/** From the lowest predictions up, of about equal size. Equal predictions stay together, so there may be fewer. */
export function predictionGroups({ labels, predictions }: Outcomes): z.infer<typeof groupSchema>[] {
  const order = indices(labels.length).sort((a, b) => predictions[a] - predictions[b]);
  const groups = [];
  for (let [part, start] = [1, 0]; part <= GROUPS; part++) {
    let end = Math.floor((part * order.length) / GROUPS);
    if (end <= start) continue;
    while (end < order.length && predictions[order[end]] === predictions[order[end - 1]]) end++;
    const rows = order.subarray(start, end);
    const own = gather(labels, rows);
    const actual = mean(own);
    const error = Math.sqrt(mean(own.map((label) => (label - actual) ** 2)) / rows.length);
    groups.push({ rows: rows.length, predicted: mean(gather(predictions, rows)), actual, error });
    start = end;
  }
  return groups;
}
