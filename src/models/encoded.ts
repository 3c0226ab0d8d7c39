/** Puts the fitted encoders in front of any learner, so that learners see only numbers and categories. */
import { gather, groupBy, total } from "../base/arrays.ts";
import { forEachAtOnce } from "../base/concurrency.ts";
import { clamp } from "../base/numbers.ts";
import { pause } from "../base/pause.ts";
import { Stream, streamKey } from "../base/random.ts";
import { prepared } from "../compute/trees/jobs.ts";
import { encodeForTraining } from "../features/encode.ts";
import { definitionOf, specOf, type Encoder } from "../features/encoder.ts";
import { isText, type Dataset, type Feature } from "../features/feature.ts";
import { fitEncoders } from "../features/fit-encoders.ts";
import { fitTrend } from "../features/fit-trend.ts";
import { textCells } from "../features/text/size.ts";
import { trendLine, withoutTrend, withTrend, type Trend } from "../features/trend.ts";
import type { Trial, FitRequest, Fitter } from "./learner.ts";
import type { ModelKind } from "./parameters.ts";
import type { FittedModel, ModelOf } from "./predictors.ts";
import { textScores } from "./text-scores.ts";

/** The learner's own model is over the encoders' features. */
export type Encoded<Kind extends ModelKind = ModelKind> = FittedModel<Kind> & {
  encoders: Encoder[];
  trend?: Trend;
};

/** Trials and folds whose encoders came out the same. Most searches are one batch. */
interface Batch {
  encoders: Encoder[];
  trend?: Trend;
  trials: number[];
  folds: number[];
}

/** Scaling and `dropLast` are a map over the design matrix, so trials that differ only in them share it. */
const settingsKey = ({ encoding: { scale, dropLast, ...rest } }: Trial) => JSON.stringify(rest);

async function batchesOf(
  { data, folds, trials }: FitRequest,
  scoresText: boolean,
  signal: AbortSignal,
): Promise<Batch[]> {
  const batches: Batch[] = [];
  for (const alike of groupBy([...trials.keys()], (trial) => settingsKey(trials[trial]))) {
    const { encoding } = trials[alike[0]];
    const fitted: Pick<Batch, "encoders" | "trend">[] = [];
    for (const { train } of folds) {
      const trend = encoding.trend === "none" ? undefined : fitTrend(data, train, encoding.trend);
      fitted.push({ encoders: fitEncoders(data, train, encoding), trend });
      await pause(signal);
    }
    // Target encodings, texts' scores and trends depend on which rows are fitted, so no two folds share them.
    const isOwn = ({ encoders, trend }: (typeof fitted)[number]) =>
      trend || scoresText || encoders.some((encoder) => definitionOf(encoder).crossFit);
    const keyOf = (fold: number) => JSON.stringify(isOwn(fitted[fold]) ? fold : fitted[fold]);
    for (const sameFolds of groupBy([...folds.keys()], keyOf)) {
      batches.push({ ...fitted[sameFolds[0]], trials: alike, folds: sameFolds });
    }
  }
  return batches;
}

const detrended = (data: Dataset, trend: Trend, line: Float64Array): Dataset => ({
  ...data,
  target: { ...data.target, labels: withoutTrend(trend, line, data.target.labels) },
});

/** Fits of larger data go one at a time, since each sizes its memory as if it were alone. */
export const isSmall = (data: Dataset) => data.rowCount * data.features.length + textCells(data) <= 2 ** 23;

/** For the batches that a back end gathers: their new columns, their matrices and their texts. */
const MOST_GATHERED_BYTES = 2 ** 29;

function batchesGathered({ data, folds }: FitRequest, batches: readonly Batch[], mostJobs: number): number {
  const bytesOf = ({ encoders, trend, folds: own }: Batch) => {
    const newColumns = encoders.filter(({ kind }) => kind !== "number").length + (trend ? 2 : 0);
    const rowCount = total(own.map((fold) => folds[fold].train.length + folds[fold].holdout.length));
    return 8 * data.rowCount * newColumns + rowCount * (encoders.length + 16);
  };
  const largest = batches.reduce((most, batch) => Math.max(most, bytesOf(batch)), 0) + 32 * textCells(data);
  return clamp(Math.floor(MOST_GATHERED_BYTES / largest), 1, mostJobs);
}

export function withEncoders<Kind extends ModelKind>(
  kind: Kind,
  learner: Fitter<ModelOf[Kind]>,
): Fitter<Encoded<Kind>> {
  return {
    work: (request) => learner.work(request),

    async fit(request, control) {
      const fitCount = request.trials.length * request.folds.length;
      let fitsDone = 0;
      const scoresText = !learner.takesText && request.data.features.some(isText);
      const batches = await batchesOf(request, scoresText, control.signal);
      const { name, concurrency } = control.backend;
      const isCrowded = batches.length > 1 && name === "cpu" && concurrency > 1 && isSmall(request.data);
      const gathering = learner.gatheringOf?.(control.backend);
      const together = gathering ? batchesGathered(request, batches, gathering.mostJobs) : 1;
      await forEachAtOnce(batches, isCrowded ? concurrency + 1 : together, async (batch) => {
        const { trend, trials, folds } = batch;
        const line = trend && trendLine(trend, request.data.features);
        const data = line ? detrended(request.data, trend, line) : request.data;
        // Target encodings are of what the learner is left to predict.
        const { train } = request.folds[folds[0]];
        const fitted = line ? fitEncoders(data, train, request.trials[trials[0]].encoding) : batch.encoders;
        let reached = 0;
        const reach = (fraction: number) => {
          fitsDone += (fraction - reached) * trials.length * folds.length;
          reached = fraction;
          control.onProgress(fitsDone / fitCount);
        };
        const key = streamKey(request.seed, Stream.targetEncoding);
        const encoders: Encoder[] = [];
        const features: Feature[] = [];
        for (const encoder of fitted) {
          if (encoder.kind === "text" && scoresText) {
            const before = reached;
            const onProgress = (fraction: number) => reach(before + (fraction * (1 - before)) / 2);
            const job = { data, input: encoder.input, train, key };
            for (const scores of await prepared(gathering, textScores(job, { ...control, onProgress }))) {
              encoders.push(scores.encoder);
              features.push({
                kind: "number",
                name: specOf(scores.encoder, data.features).name,
                values: scores.values,
              });
            }
          } else {
            encoders.push(encoder);
            features.push(encodeForTraining(encoder, data, train, key));
          }
          await prepared(gathering, pause(control.signal));
        }
        const encoded = reached;
        await learner.fit(
          {
            ...request,
            data: { ...data, features, terms: undefined },
            trials: trials.map((trial) => request.trials[trial]),
            folds: folds.map((fold) => request.folds[fold]),
          },
          {
            ...control,
            isCrowded: isCrowded || control.isCrowded,
            onProgress: (fraction) => reach(encoded + fraction * (1 - encoded)),
            onLoss: (trial, fold, points) => control.onLoss(trials[trial], folds[fold], points),
            onFit(trial, fold, outcome) {
              if ("error" in outcome) return control.onFit(trials[trial], folds[fold], outcome);
              const model =
                outcome.model === undefined
                  ? undefined
                  : { kind, encoders, ...(trend && { trend }), model: outcome.model };
              const predictions = line
                ? withTrend(trend, gather(line, request.folds[folds[fold]].holdout), outcome.predictions)
                : outcome.predictions;
              return control.onFit(trials[trial], folds[fold], { ...outcome, predictions, model });
            },
          },
        );
      });
    },
  };
}
