/** Puts the fitted encoders in front of any learner, so that learners see only numbers and categories. */
import { groupBy } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { encode } from "../features/encode.ts";
import type { Encoder } from "../features/encoder.ts";
import type { Feature } from "../features/feature.ts";
import { fitEncoders } from "../features/fit-encoders.ts";
import type { Cell, FitRequest, Learner } from "./learner.ts";

export interface Encoded {
  encoders: Encoder[];
  /** The learner's own model, over the encoders' features. */
  model: unknown;
}

/** Cells and folds whose encoders came out the same. Most searches are one batch. */
interface Batch {
  encoders: Encoder[];
  cells: number[];
  folds: number[];
}

/** Scaling and `dropLast` are the linear learner's own business. */
const settingsKey = ({ encoding: { scale, dropLast, ...rest } }: Cell) => JSON.stringify(rest);

async function batchesOf({ data, folds, cells }: FitRequest, signal: AbortSignal): Promise<Batch[]> {
  const batches: Batch[] = [];
  for (const alike of groupBy([...cells.keys()], (cell) => settingsKey(cells[cell]))) {
    const fitted: Encoder[][] = [];
    for (const { train } of folds) {
      fitted.push(fitEncoders(data, train, cells[alike[0]].encoding));
      await pause(signal);
    }
    for (const sameFolds of groupBy([...folds.keys()], (fold) => JSON.stringify(fitted[fold]))) {
      batches.push({ encoders: fitted[sameFolds[0]], cells: alike, folds: sameFolds });
    }
  }
  return batches;
}

export function withEncoders<Model>(learner: Learner<Model>): Learner<Encoded> {
  return {
    work: (request) => learner.work(request),

    async fit(request, control) {
      const fitCount = request.cells.length * request.folds.length;
      let fitsDone = 0;
      for (const { encoders, cells, folds } of await batchesOf(request, control.signal)) {
        const features: Feature[] = [];
        for (const encoder of encoders) {
          features.push(encode(encoder, request.data.features));
          await pause(control.signal);
        }
        const size = cells.length * folds.length;
        await learner.fit(
          {
            ...request,
            data: { ...request.data, features, terms: undefined },
            cells: cells.map((cell) => request.cells[cell]),
            folds: folds.map((fold) => request.folds[fold]),
          },
          {
            ...control,
            onProgress: (fraction) => control.onProgress((fitsDone + fraction * size) / fitCount),
            onLoss: (cell, fold, points) => control.onLoss(cells[cell], folds[fold], points),
            onFit(cell, fold, outcome) {
              if ("error" in outcome) return control.onFit(cells[cell], folds[fold], outcome);
              const model = outcome.model === undefined ? undefined : { encoders, model: outcome.model };
              return control.onFit(cells[cell], folds[fold], { ...outcome, model });
            },
          },
        );
        fitsDone += size;
      }
    },
  };
}
