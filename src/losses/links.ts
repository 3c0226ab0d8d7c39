/** How a model's scores become predictions. Apart from the losses, so that scoring loads no kernels. */
import type { Task } from "../base/task.ts";

/** What a number is measured in. "score" is a class's input to the softmax, and "log" the target's logarithm. */
export type Scale = "target" | "probability" | "logOdds" | "score" | "log";

export interface Link {
  tasks: readonly Task[];
  /** A score times `slope` is on this scale. */
  scale: Scale;
  slope: number;
  /** Replaces the scores, `width` to a row, with predictions. */
  apply(scores: Float64Array, width: number): void;
}

function sigmoids(scores: Float64Array, slope: number): void {
  for (let at = 0; at < scores.length; at++) scores[at] = 1 / (1 + Math.exp(-slope * scores[at]));
}

/** Makes each row sum to 1. A row that is not numbers stays so, rather than pass for an even chance. */
export function normalised(shares: Float64Array, width: number): Float64Array {
  for (let first = 0; first < shares.length; first += width) {
    let total = 0;
    for (let at = first; at < first + width; at++) total += shares[at];
    for (let at = first; at < first + width; at++) shares[at] = total === 0 ? 1 / width : shares[at] / total;
  }
  return shares;
}

function softmax(scores: Float64Array, width: number): void {
  for (let first = 0; first < scores.length; first += width) {
    const end = first + width;
    let top = -Infinity;
    let sum = 0;
    for (let at = first; at < end; at++) top = Math.max(top, scores[at]);
    for (let at = first; at < end; at++)
      sum += scores[at] = scores[at] === top ? 1 : Math.exp(scores[at] - top);
    for (let at = first; at < end; at++) scores[at] /= sum;
  }
}

/** Saved models hold these names. */
export const LINK_NAMES = ["identity", "logistic", "softmax", "doubledLogistic", "log"] as const;
export type LinkName = (typeof LINK_NAMES)[number];

export const LINKS: Record<LinkName, Link> = {
  identity: { tasks: ["regression"], scale: "target", slope: 1, apply() {} },
  logistic: { tasks: ["binary"], scale: "logOdds", slope: 1, apply: (scores) => sigmoids(scores, 1) },
  softmax: { tasks: ["multiclass"], scale: "score", slope: 1, apply: softmax },
  // Spark's. Of several classes, each stands against the rest.
  doubledLogistic: {
    tasks: ["binary", "multiclass"],
    scale: "logOdds",
    slope: 2,
    apply(scores, width) {
      sigmoids(scores, 2);
      if (width > 1) normalised(scores, width);
    },
  },
  log: {
    tasks: ["regression"],
    scale: "log",
    slope: 1,
    apply(scores) {
      for (let at = 0; at < scores.length; at++) scores[at] = Math.exp(scores[at]);
    },
  },
};
