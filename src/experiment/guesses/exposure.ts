/** A column that the target seems to be in proportion to, as claims are to the years insured. */
import { gather, thinned } from "../../base/arrays.ts";
import type { Notice } from "../../base/notice.ts";
import { quote } from "../../base/words.ts";
import { mean } from "../../metrics/regression.ts";
import type { Plan } from "../plan/plan.ts";
import { namesExposure } from "../structure/names.ts";

const MOST_ROWS = 20_000;
const MOST_COLUMNS = 100;
const STEPS = 8;
/** How far from 1 a power may be. Short policies are the riskier ones, so under a heading that agrees, any growth will do. */
const [NEAR, NEAR_IF_NAMED] = [0.15, 1];
/** Of the target's total: a true exposure has next to none where it is 0. */
const MOST_UNEXPOSED = 0.02;

/** The power p with which the target grows as the column to the p, by Poisson regression. NaN where it is no exposure. */
function powerOf(values: Float64Array, labels: Float64Array): number {
  if (values.some((value) => value < 0)) return NaN;
  const own = labels.filter((_, row) => values[row] > 0);
  if (mean(own) * own.length < (1 - MOST_UNEXPOSED) * mean(labels) * labels.length) return NaN;
  const logs = values.filter((value) => value > 0).map(Math.log);
  const wanted = mean(logs.map((log, row) => log * own[row])) / mean(own);
  let power = 1;
  for (let step = 0; step < STEPS; step++) {
    const shares = logs.map((log) => Math.exp(power * (log - wanted)));
    const moment = (order: number) =>
      mean(shares.map((share, row) => share * (logs[row] - wanted) ** order)) / mean(shares);
    power -= Math.tanh(moment(1) / (moment(2) - moment(1) ** 2));
  }
  return power;
}

/** It is only offered: as a plain feature it can follow any curve, and so often predicts better. */
export function exposureOffers({ experiment, data, split, target, targetName, choices }: Plan): Notice[] {
  const { loss, isNonNegative } = choices.amounts ?? {};
  if (!isNonNegative || experiment.exposureColumn !== undefined || experiment.formula !== undefined)
    return [];
  const rows = thinned(split.train, MOST_ROWS);
  const labels = gather(target.labels, rows);
  const [found] = data.features
    .flatMap((feature) => (feature.kind === "number" && !feature.monotone ? feature : []))
    .filter(({ name }) => data.features.length > 1 && loss && (loss === "poisson" || namesExposure(name)))
    .slice(0, MOST_COLUMNS)
    .map(({ name, values }) => {
      const gap = Math.abs(powerOf(gather(values, rows), labels) - 1);
      const isNamed = namesExposure(name);
      // Few values, as of a rating, fall on a line by chance.
      const isMeasured = isNamed || new Set(gather(values, rows)).size > 20;
      return {
        name,
        rank: gap - Number(isNamed),
        fits: isMeasured && gap < (isNamed ? NEAR_IF_NAMED : NEAR),
      };
    })
    .filter(({ fits }) => fits)
    .sort((a, b) => a.rank - b.rank);
  if (!found) return [];
  const { name } = found;
  return [
    {
      code: "possible-exposure",
      column: name,
      message: `${quote(targetName)} grows with ${quote(name)}, which may be an exposure, such as time at risk. For now it is a feature like any other.`,
      remedies: [
        {
          label: "Predict in proportion to it",
          set: { exposureColumn: name },
          ...(experiment.features && { remove: { features: [name] } }),
        },
      ],
    },
  ];
}
