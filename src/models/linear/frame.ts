/** How a fit's margins and loss stand to the target's own units. */
import { gather } from "../../base/arrays.ts";
import { CONSTANT_SLOT, type DesignMatrix } from "../../features/design-matrix.ts";
import type { Dataset } from "../../features/feature.ts";
import { standardise, type Combination } from "../../features/terms.ts";
import { lossNamed, type JobLoss } from "../../losses/catalogue.ts";
import type { LinkName } from "../../losses/links.ts";
import { lossUnit, targetScale } from "../target-scale.ts";
import type { FoldSummary } from "./fold-summary.ts";

export interface Frame {
  link: LinkName;
  /** The model's score is `centre` + `size` × margin. */
  centre: number;
  size: number;
  /** What the kernels' margins have beside the coefficients' part. */
  offset: Combination;
  /** From the kernels' loss to the solver's. */
  lossFactor: number;
  /** From the solver's loss to one in the target's units. */
  lossUnit: number;
  ceiling?: number;
}

/** Times the largest label. */
const HEADROOM = 10;

interface TrainingFold {
  data: Dataset;
  train: Int32Array;
  table: DesignMatrix;
  summary: FoldSummary;
}

/** `isCentred` puts margins of 0 at the best constant. */
export function frameOf(
  loss: JobLoss,
  { data, train, table, summary }: TrainingFold,
  isCentred: boolean,
): Frame {
  const { link, variancePower, quantileLevel } = lossNamed(loss.loss);
  const plain = { link, centre: 0, size: 1, offset: [], lossFactor: 1, lossUnit: 1 };
  if (!summary.target) return plain;
  const ownScale = () =>
    targetScale(loss, gather(data.target.labels, train), data.weights && gather(data.weights, train));
  if (variancePower) {
    const { spread, most } = ownScale();
    const centre = isCentred ? Math.log(spread) : 0;
    return {
      ...plain,
      centre,
      offset: [[CONSTANT_SLOT, centre - Math.log(table.labelUnit)]],
      lossFactor: lossUnit(loss, table.labelUnit / spread),
      lossUnit: lossUnit(loss, spread),
      ceiling: Math.min(HEADROOM * most, Number.MAX_VALUE),
    };
  }
  const { fill, term } = summary.target;
  const scale = quantileLevel && ownScale();
  const size = scale ? scale.spread : term.deviation || Math.abs(fill) || 1;
  const fromFill = !isCentred ? -fill : scale ? scale.centre - fill : term.mean;
  const offset = standardise(term, fromFill, -size);
  return { ...plain, centre: fill + fromFill, size, offset, lossUnit: lossUnit(loss, size) };
}

/** An amount's `regParam` over this holds its fit back alike, whatever its units. */
export function penaltyUnit(
  loss: JobLoss,
  labels: Float64Array,
  weights: Float64Array | null = null,
): number {
  const { spread } = targetScale(loss, labels, weights);
  return lossUnit(loss, spread) / (lossNamed(loss.loss).variancePower ? 1 : spread);
}
