import type { ForestJob, JobControl } from "../../trees/jobs.ts";
import { quantiseLabels } from "../../trees/quantise.ts";
import { identityOf } from "../store.ts";
import { classCriterion, meanCriterion } from "./criteria.ts";
import { type Fit, rulesOf } from "./fit.ts";

export function forestFit(job: ForestJob, { onProgress }: JobControl): Omit<Fit, "shape"> {
  const { classCount, treeCount } = job;
  const { values, weights, centre, valueScale, weightScale } = quantiseLabels(job);
  const entropy = job.impurity === "entropy";
  const criterion =
    classCount > 0
      ? classCriterion(classCount, entropy, weightScale)
      : meanCriterion({ valueScale, weightScale, l2: 0, offset: centre, factor: 1 });
  const labelScale = classCount > 0 ? 1 : valueScale / weightScale;
  let grown = 0;
  return {
    rules: rulesOf(job, {
      entropy: Number(entropy),
      gainPerWeight: 1,
      minGain: job.minInfoGain * labelScale * labelScale,
      evenWeight: job.weights ? 0 : 1,
    }),
    labels: addendsOf(
      [identityOf(job.labels), identityOf(job.weights), job.fitCount, classCount].join(),
      values,
      weights,
    ),
    criterionOf: () => criterion,
    starts: [],
    onTreeBatches({ length }, batchTrees) {
      grown = Math.min(treeCount, grown + length * batchTrees);
      onProgress?.(grown / treeCount);
      return grown === treeCount ? treeCount : undefined;
    },
  };
}

/** Values and weights, side by side as the histogram kernel reads them. */
export function addendsOf(key: string, values: Int32Array, weights: Int32Array): Fit["labels"] {
  return {
    key,
    of(firstRow, count) {
      const addends = new Int32Array(2 * count);
      for (let row = 0; row < count; row++) {
        addends[2 * row] = values[firstRow + row];
        addends[2 * row + 1] = weights[firstRow + row];
      }
      return addends;
    },
  };
}
