/** A fold's rows, binned with its own training rows' bins and laid out as back ends want them. */
import { concatenate, gather } from "../../base/arrays.ts";
import { cached } from "../../base/cache.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { pause } from "../../base/pause.ts";
import { Stream, streamKey } from "../../base/random.ts";
import { startBinning } from "../../features/bin-rows.ts";
import type { BinnedRows } from "../../features/binned-rows.ts";
import { edgeSample, fitBins, type Bins } from "../../features/binning.ts";
import type { Dataset, Feature, Fold } from "../../features/feature.ts";
import { fingerprintRows } from "../../features/fingerprint.ts";
import { mean } from "../../metrics/regression.ts";
import type { FitControl } from "../learner.ts";
import { setAside } from "../set-aside.ts";

/** The settings that change a fold's bytes. Trials that agree on them share one matrix. */
export interface Layout {
  maxBins: number;
  /** The share of the training rows set aside for early stopping. */
  stoppingShare: number;
}

/** Fitted rows come first, then those set aside for early stopping, then the holdout. */
export interface FoldRows {
  binning: Bins[];
  rows: BinnedRows;
  fitCount: number;
  firstHoldout: number;
  labels: Float64Array;
  weights: Float64Array | null;
}

/** Boosting's penalties are in units of weight, so weights that sum to 1 would allow it no split. */
function atLeastOneOnAverage(weights: Float64Array, fitCount: number): Float64Array {
  const average = mean(weights.subarray(0, fitCount));
  return average < 1 ? weights.map((weight) => weight / average) : weights;
}

const constraintOf = (feature: Feature) =>
  feature.kind === "number" && feature.monotone && { monotone: feature.monotone };

async function binFold(
  data: Dataset,
  { train, holdout }: Fold,
  { maxBins, stoppingShare }: Layout,
  seed: number,
  signal: AbortSignal,
): Promise<FoldRows> {
  const { features, target, weights } = data;
  const sample = edgeSample(train, seed);
  const binning: Bins[] = [];
  for (const feature of features) {
    binning.push(fitBins(feature, train, sample, maxBins));
    await pause(signal);
  }
  const { train: fit, holdout: aside } = setAside(
    data,
    train,
    stoppingShare,
    streamKey(seed, Stream.earlyStopping),
  );
  const order = concatenate([fit, aside, holdout]);
  const { binned, filling } = startBinning(features, binning, order);
  for (const _ of filling) await pause(signal);
  return {
    binning,
    rows: {
      ...binned,
      features: binned.features.map((one, at) => ({ ...one, ...constraintOf(features[at]) })),
    },
    fitCount: fit.length,
    firstHoldout: train.length,
    labels: gather(target.labels, order),
    weights: weights && atLeastOneOnAverage(gather(weights, order), fit.length),
  };
}

export function foldRows(
  data: Dataset,
  fold: Fold,
  layout: Layout,
  seed: number,
  { signal, cache }: Pick<FitControl<never>, "signal" | "cache">,
): Promise<FoldRows> {
  const keyOf = async () => fingerprint(["bins", await fingerprintRows(data, [fold], signal), layout, seed]);
  return cached(cache, keyOf, () => binFold(data, fold, layout, seed, signal));
}
