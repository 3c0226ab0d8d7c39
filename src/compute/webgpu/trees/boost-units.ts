/** Boosting's numbers are brought near 1 on the host, in float64, so that float32 can carry them. */
import { lossNamed } from "../../../losses/catalogue.ts";
import type { BoostJob } from "../../trees/jobs.ts";
import { centreOf, scaleFor } from "../../trees/quantise.ts";
import { identityOf } from "../store.ts";
import type { Fit } from "./fit.ts";
import { LOG_OF_ZERO } from "./kernels.ts";

export interface Units {
  /** Then the device's score is the residual (F − y) × `score`. */
  hasResiduals: boolean;
  /** Then its score and its label are the logarithms of their ratios to the base score's mean. */
  hasLogLabels: boolean;
  /** From the job's numbers to the device's. Those of a row's loss and its slopes are before weighting. */
  score: number;
  weight: number;
  loss: number;
  gradient: number;
  hessian: number;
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
  const { residualPower, variancePower, quantileLevel, leafUpdate } = lossNamed(loss);
  const plain = {
    hasResiduals: false,
    hasLogLabels: false,
    score: 1,
    weight,
    loss: 1,
    gradient: 1,
    hessian: 1,
    starts: baseScores,
  };
  if (variancePower) {
    const unit = Math.exp((variancePower(job.lossParameter) - 2) * baseScores[0]);
    return { ...plain, hasLogLabels: true, loss: unit, gradient: unit, hessian: unit };
  }
  if (!residualPower) return plain;
  // Spark's first tree takes a whole step to the labels, so it has the same splits wherever it starts.
  const start = leafUpdate.fitsLabelsFirst ? centreOf(labels, fitCount) : baseScores[0];
  const largest = largestDistance(labels, fitCount, start);
  // Spark's absolute loss takes steps of about 1 whatever the labels' size, and they must stay in range too.
  const score = scaleFor(residualPower === 1 && !quantileLevel ? Math.max(largest, 1) : largest, 2);
  const gradient = quantileLevel ? 1 : score;
  return { ...plain, hasResiduals: true, score, loss: score ** residualPower, gradient, starts: [start] };
}

/** The `Target` records of structs.wgsl. */
export function targetsOf({ labels, weights }: BoostJob, units: Units): Fit["labels"] {
  const [start] = units.starts;
  function onDevice(label: number): number {
    if (units.hasLogLabels) return Math.max(LOG_OF_ZERO, Math.log(label) - start);
    return units.hasResiduals ? (start - label) * units.score : label;
  }
  return {
    key: JSON.stringify([identityOf(labels), identityOf(weights), units]),
    of(firstRow, count) {
      const targets = new Float32Array(2 * count);
      for (let row = 0; row < count; row++) {
        targets[2 * row] = onDevice(labels[firstRow + row]);
        targets[2 * row + 1] = weights ? weights[firstRow + row] * units.weight : 1;
      }
      return targets;
    },
  };
}

/** What the device's sum of losses over these rows is divided by to give their mean. */
export function lossDivisor({ weights }: BoostJob, units: Units, first: number, count: number): number {
  const weight = weights ? weights.subarray(first, first + count).reduce((a, b) => a + b, 0) : count;
  return weight * units.weight * units.loss;
}
