import { allFinite, distinctItems } from "../base/arrays.ts";
import { fingerprint } from "../base/fingerprint.ts";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { predictionWidth } from "../base/task.ts";
import { fingerprintRows } from "../features/fingerprint.ts";
import { isBetter, bestBy, type MetricName } from "../metrics/names.ts";
import { meanOfDefined, score, type Outcomes } from "../metrics/score.ts";
import type { Trial, FitControl, FitRequest, Fitter, LossPoint, Resources } from "../models/learner.ts";
import type { ModelKind, Params } from "../models/parameters.ts";
import { selfCalibrated } from "./fit-calibration.ts";
import { isLeaveOneOut, outcomesOf, withAbsentClasses } from "./outcomes.ts";
import { listedTrials, type Strategy } from "./strategy.ts";
import { scoreFolds, validationFrom, type Validation } from "./validation.ts";
import { selfScaled } from "./fit-response.ts";

interface TrialResult extends Validation {
  error?: string;
}

export interface TrialState {
  /** The swept values. */
  params: Params;
  /** Absent until all of its folds are in. */
  result?: TrialResult;
  /** Until then, with null for the folds that are not. */
  scoresSoFar?: (number | null)[];
  /** The result came from an earlier run. */
  isReused?: boolean;
  /** Of boosting, in each fold. */
  rounds?: number[];
  /** The mean over the folds, where probabilities matter. */
  logLoss?: number | null;
}

export interface SearchJob extends Pick<FitRequest, "data" | "folds" | "seed" | "patience"> {
  kind: ModelKind;
  learner: Fitter<unknown>;
  strategy: Strategy;
  trialOf(swept: Params): Trial;
  metric: MetricName;
  keepsPredictions: boolean;
  /** A trial whose log loss is far from the least then cannot be the best, whatever its metric. */
  mindsProbabilities?: boolean;
  /** A log loss is taken after calibrating on its own fold, since the best trial will be calibrated too. */
  forgivesConfidence?: boolean;
}

export interface SearchControl extends Resources {
  onProgress(fraction: number): void;
  onLoss(trial: TrialState, fold: number, points: LossPoint[]): void;
  onFitEnd(trial: TrialState, fold: number): void;
  onResult(): void;
}

/** What a trial's folds have given so far. */
interface Gathered {
  scores: (number | null)[];
  logLosses: (number | null)[];
  predictions: Float64Array[];
  rounds: number[];
  errors: string[];
  notices: Notice[];
  waitingFor: number;
}

const nothingGathered = (foldCount: number): Gathered => ({
  scores: new Array<null>(foldCount).fill(null),
  logLosses: [],
  predictions: [],
  rounds: [],
  errors: [],
  notices: [],
  waitingFor: foldCount,
});

/** Past this, unfinished trials hold no predictions, and the best is fitted again for its own. */
const MOST_HELD_PREDICTIONS = 2 ** 24;

/** How many times the least log loss a best trial may have. Calibration mends that much, but not any amount. */
const TOLERATED_LOSS = 1.05;

export const DIVERGED = "The fit diverged: some of its predictions are not finite numbers.";

/** Scores a learner's trials over the folds. It keeps what is finished, so one that was cut short can be run again. */
export class Search {
  /** In the order in which the strategy named them. */
  readonly trials: TrialState[] = [];
  /** The first of the best trials so far. */
  best?: TrialState;
  /** The best trial's predictions, fold by fold, when they are kept. They are yet to be calibrated or scaled. */
  bestPredictions: Float64Array[] = [];
  /** One of each code. */
  readonly notices = new Map<string, Notice>();
  private readonly poolsFolds: boolean;
  private stage = 0;

  constructor(
    private readonly job: SearchJob,
    /** True for the search that `predictAgain` makes. */
    private readonly isSecondPass = false,
  ) {
    this.poolsFolds = isLeaveOneOut(job.folds);
  }

  async run(control: SearchControl, stageCount = Infinity): Promise<void> {
    const stages = this.job.strategy.stages.slice(0, stageCount);
    for (; this.stage < stages.length && this.job.folds.length > 0; this.stage++) {
      if (this.open.length === 0) this.add(stages[this.stage](this.best?.params));
      await this.fit(control);
    }
    this.passOverPoorProbabilities();
    if (this.job.keepsPredictions && this.best && this.bestPredictions.length === 0 && !this.isSecondPass)
      await this.predictAgain(this.best, control);
  }

  private passOverPoorProbabilities(): void {
    const judged = this.trials.filter(
      ({ result, logLoss }) => typeof result?.mean === "number" && typeof logLoss === "number",
    );
    const least = Math.min(...judged.map(({ logLoss }) => logLoss!));
    const sound = judged.filter(({ logLoss }) => logLoss! <= TOLERATED_LOSS * least);
    if (sound.length === 0 || sound.includes(this.best!)) return;
    this.best = bestBy(this.job.metric, sound, ({ result }) => result!.mean!);
    this.bestPredictions = [];
  }

  /** For a best trial whose predictions were too many to hold, or whose scores came from the cache without them. */
  private async predictAgain({ params }: TrialState, control: SearchControl): Promise<void> {
    const quiet = () => {};
    const again = new Search({ ...this.job, strategy: listedTrials([params]) }, true);
    await again.run({ ...control, onProgress: quiet, onLoss: quiet, onFitEnd: quiet, onResult: quiet });
    this.bestPredictions = again.bestPredictions;
  }

  private add(listed: readonly Params[]): void {
    const known = this.trials.map(({ params }) => params);
    for (const params of distinctItems([...known, ...listed]).slice(known.length))
      this.trials.push({ params });
  }

  private get open(): TrialState[] {
    return this.trials.filter(({ result }) => !result);
  }

  /** Finishes the trials that an earlier run has tried, and gives the others their keys in the cache. */
  private async reuse({ backend, signal, cache, onResult }: SearchControl): Promise<Map<TrialState, string>> {
    const keys = new Map<TrialState, string>();
    if (!cache) return keys;
    const { kind, data, folds, seed, metric, patience, trialOf } = this.job;
    const common = [
      "trial",
      await fingerprintRows(data, folds, signal),
      kind,
      seed,
      metric,
      patience ?? 0,
      this.isSecondPass,
      this.job.mindsProbabilities ?? false,
      this.job.forgivesConfidence ?? false,
      backend.name,
    ];
    for (const trial of this.open) {
      keys.set(trial, await fingerprint([common, trialOf(trial.params)]));
      const earlier = cache.get<Gathered>(keys.get(trial)!);
      if (!earlier) continue;
      trial.isReused = true;
      this.finish(trial, earlier);
      onResult();
    }
    return keys;
  }

  private async fit(control: SearchControl): Promise<void> {
    const { backend, signal, cache, isCrowded, ...listener } = control;
    const { learner, data, folds, seed, metric, strategy, patience, trialOf } = this.job;
    const keys = await this.reuse(control);
    const { open } = this;
    if (open.length === 0) return;
    const finishedBefore = this.trials.length - open.length;
    const unfinished = new Map(open.map((trial) => [trial, nothingGathered(folds.length)]));

    const predictionCount =
      open.length *
      folds.reduce((sum, { holdout }) => sum + holdout.length, 0) *
      predictionWidth(data.target.task, data.target.classes.length);
    const holdsPredictions =
      this.poolsFolds ||
      (this.job.keepsPredictions && (open.length === 1 || predictionCount <= MOST_HELD_PREDICTIONS));

    const trials = open.map(({ params }) => trialOf(params));
    // A fold's trials mostly come together, and so can share its labels.
    let last: { fold: number; outcomes: Outcomes } | undefined;

    const onFit: FitControl<unknown>["onFit"] = async (place, fold, outcome) => {
      await pause(signal);
      const trial = open[place];
      const state = unfinished.get(trial)!;
      if ("error" in outcome) state.errors[fold] = outcome.error;
      else if (!allFinite(outcome.predictions)) state.errors[fold] = DIVERGED;
      else {
        const { train, holdout } = folds[fold];
        const predictions = withAbsentClasses(data.target, train, outcome.predictions);
        if (last?.fold !== fold) last = { fold, outcomes: outcomesOf(data.target, holdout, predictions) };
        const [settled] = selfScaled(data, trials[place].params, [folds[fold]], [predictions]);
        const own = { ...last.outcomes, predictions: settled };
        const judged = this.job.forgivesConfidence && metric === "logLoss" ? selfCalibrated(own) : own;
        state.scores[fold] = score(metric, judged);
        if (this.job.mindsProbabilities) state.logLosses[fold] = score("logLoss", judged);
        if (holdsPredictions) state.predictions[fold] = predictions;
        if (outcome.rounds !== undefined) state.rounds[fold] = outcome.rounds;
        state.notices.push(...(outcome.notices ?? []));
      }
      if (!this.poolsFolds) trial.scoresSoFar = state.scores;
      listener.onFitEnd(trial, fold);
      if (--state.waitingFor > 0) return;
      unfinished.delete(trial);
      this.finish(trial, state);
      // A trial that another has beaten needs its predictions only if the grid later loses that other.
      const needsPredictions = this.poolsFolds || this.best === trial;
      cache?.set(keys.get(trial)!, needsPredictions ? state : { ...state, predictions: [] });
      listener.onResult();
    };

    await learner.fit(
      { data, folds, seed, patience, trials, keepModels: false },
      {
        backend,
        signal,
        cache,
        isCrowded,
        onFit,
        onLoss: (place, fold, points) => listener.onLoss(open[place], fold, points),
        onProgress: (fraction) =>
          listener.onProgress((finishedBefore + fraction * open.length) / strategy.trialCount),
      },
    );
  }

  private finish(
    trial: TrialState,
    { scores, logLosses, predictions, rounds, errors, notices }: Gathered,
  ): void {
    trial.logLoss = meanOfDefined(logLosses);
    trial.rounds = rounds;
    for (const notice of notices) this.notices.set(notice.code, notice);
    const { data, folds, metric, trialOf } = this.job;
    const failures = errors.filter(Boolean);
    if (failures.length > 0) {
      const error = `Failed in ${failures.length} of ${scores.length} folds. ${failures[0]}`;
      trial.result = { folds: this.poolsFolds ? [null] : scores, mean: null, error };
      return;
    }
    // Other folds were scored as they came in, so that their predictions need not be held.
    trial.result = this.poolsFolds
      ? scoreFolds(
          metric,
          data.target,
          folds,
          selfScaled(data, trialOf(trial.params).params, folds, predictions),
        )
      : validationFrom(scores);
    const { mean } = trial.result;
    if (mean === null) return;
    const bestMean = this.best?.result?.mean ?? null;
    // Trials finish in any order, so a tie goes by place in the search.
    const winsTie = mean === bestMean && this.trials.indexOf(trial) < this.trials.indexOf(this.best!);
    if (bestMean === null || isBetter(metric, mean, bestMean) || winsTie) {
      this.best = trial;
      this.bestPredictions = predictions;
    }
  }
}
