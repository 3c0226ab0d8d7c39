import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { isBetter, type MetricName } from "../metrics/names.ts";
import { meanOfDefined, score } from "../metrics/score.ts";
import type { FitControl, FitRequest, Learner } from "../models/learner.ts";
import { outcomesOf } from "./outcomes.ts";

export interface CellResult {
  folds: (number | null)[];
  mean: number | null;
  error?: string;
}

export interface SearchControl extends Pick<
  FitControl<unknown>,
  "backend" | "signal" | "onProgress" | "onLoss"
> {
  onFitEnd(cell: number, fold: number): void;
  onCell(cell: number): void;
}

interface Unfinished {
  scores: (number | null)[];
  predictions: Float64Array[];
  errors: string[];
  waitingFor: number;
}

export const DIVERGED = "The fit diverged: some of its predictions are not finite numbers.";

/** Scores a learner's cells over the folds. It keeps what is finished, so a run cut short can be run again for the rest. */
export class Search {
  /** By cell; undefined until all of a cell's folds are in. */
  readonly results: (CellResult | undefined)[];
  /** The first of the best cells so far. */
  best?: number;
  /** The best cell's predictions, fold by fold, when they are kept. */
  bestPredictions: Float64Array[] = [];
  /** One of each code. */
  readonly notices = new Map<string, Notice>();

  constructor(
    private readonly learner: Learner<unknown>,
    private readonly request: Omit<FitRequest, "keepModels">,
    private readonly metric: MetricName,
    private readonly keepsPredictions: boolean,
  ) {
    this.results = request.cells.map(() => undefined);
  }

  async run({ onFitEnd, onCell, onLoss, ...control }: SearchControl): Promise<void> {
    const { data, folds, cells } = this.request;
    const open = [...cells.keys()].filter((cell) => !this.results[cell]);
    if (open.length === 0 || folds.length === 0) return;
    const unfinished = new Map<number, Unfinished>(
      open.map((cell) => [
        cell,
        { scores: folds.map(() => null), predictions: [], errors: [], waitingFor: folds.length },
      ]),
    );

    const onFit: FitControl<unknown>["onFit"] = async (place, fold, outcome) => {
      await pause(control.signal);
      const cell = open[place];
      const state = unfinished.get(cell)!;
      if ("error" in outcome) state.errors[fold] = outcome.error;
      else if (!outcome.predictions.every(Number.isFinite)) state.errors[fold] = DIVERGED;
      else {
        state.scores[fold] = score(
          this.metric,
          outcomesOf(data.target, folds[fold].holdout, outcome.predictions),
        );
        if (this.keepsPredictions) state.predictions[fold] = outcome.predictions;
        for (const notice of outcome.notices ?? []) this.notices.set(notice.code, notice);
      }
      onFitEnd(cell, fold);
      if (--state.waitingFor > 0) return;
      unfinished.delete(cell);
      this.finish(cell, state);
      onCell(cell);
    };

    await this.learner.fit(
      { ...this.request, cells: open.map((cell) => cells[cell]), keepModels: false },
      { ...control, onFit, onLoss: (place, fold, points) => onLoss(open[place], fold, points) },
    );
  }

  private finish(cell: number, { scores, predictions, errors }: Unfinished): void {
    const failures = errors.filter(Boolean);
    if (failures.length > 0) {
      const error = `Failed in ${failures.length} of ${scores.length} folds. ${failures[0]}`;
      this.results[cell] = { folds: scores, mean: null, error };
      return;
    }
    const mean = meanOfDefined(scores);
    this.results[cell] = { folds: scores, mean };
    if (mean === null) return;
    const bestMean = this.best === undefined ? null : this.results[this.best]!.mean;
    // Cells finish in any order, so a tie goes by place in the grid.
    if (
      bestMean === null ||
      isBetter(this.metric, mean, bestMean) ||
      (mean === bestMean && cell < this.best!)
    ) {
      this.best = cell;
      this.bestPredictions = predictions;
    }
  }
}
