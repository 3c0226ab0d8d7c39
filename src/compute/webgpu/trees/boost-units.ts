/** Boosting's numbers are brought near 1 on the host, in float64, so that float32 can carry them. */
import { lossNamed } from "../../../losses/catalogue.ts";
import type { BoostJob } from "../../trees/jobs.ts";
import { centreOf, scaleFor } from "../../trees/quantise.ts";
import { identityOf } from "../store.ts";
import type { Fit } from "./fit.ts";

export interface Units {
  /** Then the device's score is the residual (F − y) × `score`. */
  hasResiduals: boolean;
  /** Powers of two, from the job's numbers to the device's. */
  score: number;
  weight: number;
  /** Where the device starts each score. The first tree's values make up the difference from the base score. */
  starts: number[];
}

function largestDistance(values: Float64Array, count: number, from: number): number {
  let largest = 0;
  for (let row = 0; row < count; row++) largest = Math.max(largest, Math.abs(values[row] - from));
  return largest;
}

export function unitsOf(job: BoostJob): Units {
  const { loss, labels, weights, fitCount, baseScores } = job;
  const weight = weights ? scaleFor(largestDistance(weights, fitCount, 0), 2) : 1;
  const { residualPower, leafUpdate } = lossNamed(loss);
  if (!residualPower) return { hasResiduals: false, score: 1, weight, starts: baseScores };
  // Spark's first tree takes a whole step to the labels, so it has the same splits wherever it starts.
  const start = leafUpdate.fitsLabelsFirst ? centreOf(labels, fitCount) : baseScores[0];
  const largest = largestDistance(labels, fitCount, start);
  // The absolute loss takes steps of about 1 whatever the labels' size, and they must stay in range too.
  const score = scaleFor(residualPower === 1 ? Math.max(largest, 1) : largest, 2);
  return { hasResiduals: true, score, weight, starts: [start] };
}

/** The `Target` records of structs.wgsl. */
export function targetsOf({ labels, weights }: BoostJob, units: Units): Fit["labels"] {
  const [start] = units.starts;
  return {
    key: JSON.stringify([identityOf(labels), identityOf(weights), units]),
    of(firstRow, count) {
      const targets = new Float32Array(2 * count);
      for (let row = 0; row < count; row++) {
        const label = labels[firstRow + row];
        targets[2 * row] = units.hasResiduals ? (start - label) * units.score : label;
        targets[2 * row + 1] = weights ? weights[firstRow + row] * units.weight : 1;
      }
      return targets;
    },
  };
}

/** What the device's sum of losses over these rows is divided by to give their mean. */
export function lossDivisor({ loss, weights }: BoostJob, units: Units, first: number, count: number): number {
  const weight = weights ? weights.subarray(first, first + count).reduce((a, b) => a + b, 0) : count;
  return weight * units.weight * units.score ** (lossNamed(loss).residualPower ?? 0);
}
