/** States Spark's objectives in well-scaled coefficients, and turns a solution back into the columns' own units. */
import { Stream, streamKey } from "../../base/random.ts";
import type { Basis, Problem } from "../../compute/linear/jobs.ts";
import type { Encoding } from "../../features/encoding.ts";
import { CONSTANT_SLOT } from "../../features/design-matrix.ts";
import { encodeTerms, standardise, type Combination, type Scaler, type Term } from "../../features/terms.ts";
import type { Vocabulary } from "../../features/text/vocabulary.ts";
import type { Params } from "../parameters.ts";
import type { FoldSummary } from "./fold-summary.ts";
import type { Frame } from "./frame.ts";
import { interceptsOf, type LinearModel } from "./model.ts";
import { LEAST_TEXT_RIDGE, termUnit, textColumn, withTerms, type Directions } from "./text.ts";

/** The settings of a trial that shape its coefficients. Trials that agree on them share a design on each fold. */
export interface DesignSettings {
  encoding: Encoding;
  fitIntercept: boolean;
  standardization: boolean;
  /** SGD's path depends on the units, so its coefficients are those that the user asked for. */
  isStepped: boolean;
}

export const isCentred = ({ fitIntercept, standardization, isStepped }: DesignSettings) =>
  fitIntercept && (standardization || !isStepped);

/** Where a design stands in its job. */
interface Place {
  fold: number;
  slotCount: number;
  /** The sign that each feature's coefficient must keep, or 0. */
  signs: number[];
}

/** A coefficient multiplies (term − centre) / size. A constant term has none, and its place is −1. */
interface Input extends Term, Scaler {
  place: number;
  centre: number;
  size: number;
}

/** Keeps the square of a tiny unscaled column's penalty finite. */
const LARGEST_PENALTY_SCALE = 1e100;
/** The share given to a class that the fold lacks, whose best intercept would be −∞. */
const ABSENT_SHARE = 1e-9;
const LEAST_CURVATURE = 1e-3;

export class Design {
  readonly basis: Basis;
  private readonly inputs: Input[][];
  /** The place of each text's first coefficient. */
  private readonly firstTerms = new Map<Vocabulary, number>();

  constructor(
    private readonly summary: FoldSummary,
    private readonly settings: DesignSettings,
    readonly frame: Frame,
    { fold, slotCount, signs }: Place,
  ) {
    const { encoding, fitIntercept, standardization, isStepped } = settings;
    const directions: Combination[] = fitIntercept ? [[[CONSTANT_SLOT, 1]]] : [];
    const penaltyScales = directions.map(() => 0);
    // Spark's least squares divides by n, and its logistic regression by n − 1.
    const correction = summary.target ? 1 : summary.sampleCorrection;
    this.inputs = summary.features.map((feature) =>
      encodeTerms(feature, encoding).map((term) => {
        const centre = isCentred(settings) ? term.mean : term.origin;
        const scale = standardization ? term.deviation * correction : term.spread;
        const size = isStepped ? scale : Math.hypot(term.deviation, term.mean - centre);
        if (term.deviation === 0) return { ...term, centre, size, place: -1 };
        penaltyScales.push(Math.min(scale / size, LARGEST_PENALTY_SCALE));
        return { ...term, centre, size, place: directions.push(standardise(term, centre, size)) - 1 };
      }),
    );

    const offset = new Float64Array(slotCount);
    for (const [slot, factor] of frame.offset) offset[slot] += factor;
    const entries = directions.flat();
    const starts = new Int32Array(directions.length + 1);
    directions.forEach(({ length }, place) => (starts[place + 1] = starts[place] + length));
    let all: Directions = {
      starts,
      slots: Int32Array.from(entries, ([slot]) => slot),
      factors: Float64Array.from(entries, ([, factor]) => factor),
      penaltyScales: Float64Array.from(penaltyScales),
    };
    for (const feature of summary.features) {
      if (feature.kind !== "text") continue;
      this.firstTerms.set(feature, all.penaltyScales.length);
      all = withTerms(all, feature, isStepped ? 1 : termUnit(summary.rowCount));
    }
    const bounds = new Float64Array(all.penaltyScales.length);
    for (const [feature, [input]] of this.inputs.entries())
      if (signs[feature] !== 0 && input.place >= 0) bounds[input.place] = signs[feature];
    this.basis = {
      fold,
      signs: bounds,
      lossFactor: frame.lossFactor,
      width: 1,
      offset,
      ...all,
      initial: this.initialCoefficients(all.penaltyScales.length),
      curvatures: curvaturesOf(summary),
    };
  }

  /** With the target divided by σ, Spark's least squares has λ / σ in both parts of the penalty. */
  problem(basis: number, params: Params, seed: number): Problem {
    const { regParam, elasticNetParam, maxIter, tol, stepSize, miniBatchFraction } = params;
    const strength = Number(regParam) / (this.frame.lossUnit / this.frame.size);
    const share = Number(elasticNetParam);
    const leastRidge = this.firstTerms.size > 0 ? LEAST_TEXT_RIDGE / this.summary.rowCount : 0;
    return {
      basis,
      l1: strength * share,
      l2: Math.max(strength * (1 - share), leastRidge),
      maxIter: Number(maxIter),
      tol: Number(tol),
      ...(this.settings.isStepped && {
        stepping: {
          stepSize: Number(stepSize),
          fraction: Number(miniBatchFraction),
          key: streamKey(seed, Stream.miniBatch),
          unit: this.frame.size,
        },
      }),
    };
  }

  model(solution: Float64Array, { l1 }: Problem): LinearModel {
    const { summary, frame, settings } = this;
    const { link, ceiling } = frame;
    const coefficients =
      summary.outputs > 1 && l1 === 0 ? centreClasses(solution, summary.outputs) : solution;
    const stride = this.basis.penaltyScales.length;
    const base = Array.from({ length: summary.outputs }, (_, output) =>
      settings.fitIntercept ? frame.centre + coefficients[output * stride] * frame.size : 0,
    );
    const weigh = ({ place, centre, size }: Input) =>
      base.map((_, output) => {
        const weight = place < 0 ? 0 : coefficients[output * stride + place] * (frame.size / size);
        base[output] -= weight * centre;
        return weight;
      });
    const deviationOf = ({ deviation }: Input) => deviation * summary.sampleCorrection;
    const columns = summary.features.map((feature, index): LinearModel["columns"][number] => {
      if (feature.kind === "text") {
        const first = this.firstTerms.get(feature)!;
        const own = base.map((_, output) => coefficients.subarray(output * stride + first));
        return textColumn(feature, own, this.basis.penaltyScales[first], frame.size);
      }
      const inputs = this.inputs[index];
      return feature.kind === "number"
        ? { kind: "number", mean: feature.fill, deviation: deviationOf(inputs[0]), weights: weigh(inputs[0]) }
        : {
            kind: "category",
            levels: feature.levels,
            deviations: inputs.map(deviationOf),
            weights: inputs.map(weigh),
          };
    });
    if (summary.outputs === 1 || !settings.fitIntercept)
      return { link, ...(ceiling !== undefined && { ceiling }), base, columns };
    // Probabilities are the same for any common shift of the intercepts; Spark's sum to 0.
    const shift = interceptsOf({ base, columns }).reduce((sum, value) => sum + value) / base.length;
    return { link, base: base.map((margin) => margin - shift), columns };
  }

  /** The best model that has only intercepts. */
  private initialCoefficients(stride: number): Float64Array {
    const { outputs, classShares } = this.summary;
    const initial = new Float64Array(outputs * stride);
    if (!this.settings.fitIntercept || classShares.length === 0) return initial;
    const logs = classShares.map((share) => Math.log(share || ABSENT_SHARE));
    if (outputs === 1) initial[0] = logs[1] - logs[0];
    else logs.forEach((log, output) => (initial[output * stride] = log));
    return initial;
  }
}

/** A shift common to all classes changes no probability, and without L1 the best one makes each sum 0. */
function centreClasses(coefficients: Float64Array, classCount: number): Float64Array {
  const stride = coefficients.length / classCount;
  const means = new Float64Array(stride);
  coefficients.forEach((value, index) => (means[index % stride] += value / classCount));
  return coefficients.map((value, index) => value - means[index % stride]);
}

function curvaturesOf({ target, outputs, classShares }: FoldSummary): Float64Array {
  if (target) return Float64Array.of(1);
  return classShares.slice(0, outputs).map((share) => Math.max(share * (1 - share), LEAST_CURVATURE));
}
