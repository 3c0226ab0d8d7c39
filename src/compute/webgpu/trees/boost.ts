import { lossNamed } from "../../../losses/catalogue.ts";
import type { BoostControl, BoostJob, RoundLoss } from "../../trees/jobs.ts";
import { scaleFor, VALUE_LIMIT, WEIGHT_LIMIT, wholeLevel } from "../../trees/quantise.ts";
import { lossDivisor, targetsOf, type Units, unitsOf } from "./boost-units.ts";
import { meanCriterion } from "./criteria.ts";
import { type Fit, rulesOf } from "./fit.ts";

const stepSizeOf = (job: BoostJob, round: number) =>
  lossNamed(job.loss).leafUpdate.fitsLabelsFirst && round === 0 ? 1 : job.stepSize;
const l2Of = (job: BoostJob) => (lossNamed(job.loss).leafUpdate.isNewton ? job.l2 : 0);

function boostingRules(job: BoostJob, units: Units): Fit["rules"] {
  const { hasConstantHessian, leafUpdate, quantileLevel } = lossNamed(job.loss);
  const { isNewton, mostStep = 0 } = leafUpdate;
  const hessianUnit = units.weight * units.hessian;
  const hessianIsOne = job.weights === null && hasConstantHessian;
  return rulesOf(job, {
    hasResiduals: Number(units.hasResiduals),
    evenWeight: hessianIsOne ? scaleFor(1, WEIGHT_LIMIT) : 0,
    roundedWeights: Number(job.weights !== null),
    gainPerWeight: Number(!isNewton),
    minGain:
      job.minInfoGain * units.gradient * (units.gradient / units.hessian) * (isNewton ? units.weight : 1),
    l2: l2Of(job) * hessianUnit,
    minChildWeight: isNewton ? job.minChildWeight * hessianUnit : 0,
    categorySmoothing: job.categorySmoothing * hessianUnit,
    firstStepSize: stepSizeOf(job, 0),
    stepSize: job.stepSize,
    scoreUnit: units.score,
    lossParameter: job.lossParameter,
    mostStep,
    quantileLevel: wholeLevel(quantileLevel?.(job.lossParameter) ?? 0),
  });
}

function lossReader(job: BoostJob, units: Units): (sums: Float32Array) => RoundLoss {
  const trainDivisor = lossDivisor(job, units, 0, job.fitCount);
  const evalDivisor = lossDivisor(job, units, job.fitCount, job.evalCount);
  return (sums) => {
    let [train, validation] = [0, 0];
    for (let at = 0; at < sums.length; at += 2) {
      train += sums[at];
      validation += sums[at + 1];
    }
    return { train: train / trainDivisor, validation: validation / evalDivisor };
  };
}

/** Adds each round's loss to `losses`. The device runs ahead, and rounds past an early stop count for nothing. */
export function boostingFit(job: BoostJob, control: BoostControl, losses: RoundLoss[]): Omit<Fit, "shape"> {
  const units = unitsOf(job);
  const outputs = job.baseScores.length;
  const { leafUpdate, quantileLevel } = lossNamed(job.loss);
  const lossOf = lossReader(job, units);
  const stopsEarly = job.patience > 0 && job.evalCount > 0;
  let bestRound = 0;
  const isOver = () =>
    losses.length >= Math.min(job.rounds, stopsEarly ? bestRound + 1 + job.patience : Infinity);

  function onTreeBatches(rounds: Float32Array[]): number | undefined {
    const before = losses.length;
    for (const sums of rounds) {
      if (isOver()) break;
      const round = losses.push(lossOf(sums)) - 1;
      if (losses[round].validation < losses[bestRound].validation) bestRound = round;
    }
    control.onRounds?.(losses.slice(before));
    control.onProgress?.(losses.length / job.rounds);
    if (!isOver()) return undefined;
    return outputs * (stopsEarly ? bestRound + 1 : job.rounds);
  }

  return {
    rules: boostingRules(job, units),
    labels: targetsOf(job, units),
    criterionOf: (tree, [gradient, hessian]) =>
      meanCriterion({
        valueScale: scaleFor(gradient, VALUE_LIMIT) * units.gradient * units.weight,
        weightScale: scaleFor(hessian, WEIGHT_LIMIT) * units.hessian * units.weight,
        l2: l2Of(job),
        offset: tree < outputs ? units.starts[tree] - job.baseScores[tree] : 0,
        factor: -stepSizeOf(job, Math.floor(tree / outputs)),
        mostStep: leafUpdate.mostStep,
      }),
    starts: units.hasLogLabels ? [0] : units.starts,
    stepUnit: quantileLevel && units.score,
    onTreeBatches,
  };
}
