/** One model's part in a run: the search, the refit of its best trial, and the single look at the test rows. */
import { gather } from "../../base/arrays.ts";
import type { Cache } from "../../base/cache.ts";
import { untilAborted } from "../../base/concurrency.ts";
import { GpuError, messageOf } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { pause } from "../../base/pause.ts";
import type { Backend, BackendChoice } from "../../compute/backend.ts";
import type { Fold } from "../../features/feature.ts";
import { METRICS } from "../../metrics/names.ts";
import type { Outcomes } from "../../metrics/score.ts";
import { isSmall } from "../../models/encoded.ts";
import type { Resources } from "../../models/learner.ts";
import { learnerOf } from "../../models/learners.ts";
import type { Params } from "../../models/parameters.ts";
import type { Standing } from "../../models/recipe.ts";
import type { SinglePipeline } from "../../pipeline/pipeline.ts";
import { selfCalibrated } from "../../tuning/fit-calibration.ts";
import { selfScaled } from "../../tuning/fit-response.ts";
import { Halver } from "../../tuning/halving.ts";
import type { Hardware } from "../../hardware/hardware.ts";
import { pooledOutcomes } from "../../tuning/outcomes.ts";
import { Refit } from "../../tuning/refit.ts";
import { Search, type SearchControl, type TrialState } from "../../tuning/search.ts";
import type { Strategy } from "../../tuning/strategy.ts";
import { validationFrom } from "../../tuning/validation.ts";
import { isCalibrated } from "./decisions.ts";
import { LossFeed } from "./loss-feed.ts";
import type { PlannedModel } from "../plan/models.ts";
import type { Plan } from "../plan/plan.ts";
import type { ModelReport, RunEvent } from "../results/report.ts";
import { isAutomatic } from "../spec/effort.ts";
import { testFit } from "./test-fit.ts";
import { predictedAt, type Trained } from "./trained.ts";

export interface ModelRunControl {
  hardware: Hardware;
  backend: BackendChoice;
  signal: AbortSignal;
  cache?: Cache;
  /** The model's report has changed. */
  onChange(): void;
  onProgress(fraction: number): void;
  onLoss(event: Extract<RunEvent, { type: "loss" }>): void;
}

type Progress = (fraction: number) => void;

/** On small data, automatic mode's models work at the same time. */
export const overlaps = ({ experiment, data }: Plan) => isAutomatic(experiment) && isSmall(data);

const REFIT = "All training rows";

/** Of the progress of a search that starts with successive halving. */
const HALVING_SHARE = 0.45;

export class ModelRun {
  trained?: Trained;
  pipeline?: SinglePipeline;
  /** The best trial's predictions of each fold's holdout. */
  foldPredictions: Float64Array[] = [];
  /** The best trial's predictions of the holdout of `randomSplitOf`. */
  randomPredictions?: Float64Array;
  private search: Search;
  private strategy: Strategy;
  private readonly ownNotices: Notice[] = [];
  private state: Omit<ModelReport, "name" | "kind" | "grid" | "cellCount" | "reusedCells" | "best">;
  private startedAt?: number;
  private halver?: Halver;
  private hasLeftGpu = false;
  private firstPredictions: Float64Array[] = [];

  constructor(
    private readonly plan: Plan,
    readonly model: PlannedModel,
    private readonly control: ModelRunControl,
  ) {
    this.strategy = model.strategy;
    this.search = this.searchFor(this.strategy);
    const backend = control.backend === "webgpu" ? "webgpu" : "cpu";
    this.state = { status: "waiting", backend, backendReason: "", seconds: 0 };
  }

  private get job() {
    const { data, seed, metric } = this.plan;
    const { kind, trialOf, halving } = this.model;
    const forgivesConfidence = halving !== undefined && this.mindsProbabilities;
    return { kind, learner: learnerOf(kind), data, seed, trialOf, metric, forgivesConfidence };
  }

  /** Weights move the probabilities on purpose. */
  private get mindsProbabilities(): boolean {
    return isCalibrated(this.plan) && !this.plan.data.weights;
  }

  private searchFor(strategy: Strategy): Search {
    const { plan, mindsProbabilities } = this;
    return new Search({
      ...this.job,
      folds: plan.folds,
      strategy,
      keepsPredictions: true,
      mindsProbabilities,
    });
  }

  get report(): ModelReport {
    const { name, kind } = this.model;
    return {
      name,
      kind,
      ...this.state,
      seconds:
        this.startedAt === undefined ? this.state.seconds : (performance.now() - this.startedAt) / 1000,
      validation: this.state.validation ?? this.search.best?.result,
      grid: this.search.trials.flatMap(({ params, result }) => (result ? [{ params, ...result }] : [])),
      cellCount: this.strategy.trialCount,
      reusedCells: this.search.trials.filter(({ isReused }) => isReused).length,
      best: this.bestParams ?? {},
    };
  }

  get isWorking(): boolean {
    return this.startedAt !== undefined;
  }

  /** Without validation there is only one trial, and it is the best. */
  private get bestParams(): Params | undefined {
    return this.plan.folds.length > 0
      ? this.search.best?.params
      : this.model.strategy.stages[0](undefined)[0];
  }

  /** One of each code, saying which model it is about. */
  get notices(): Notice[] {
    const byCode = new Map(this.search.notices);
    for (const notice of this.ownNotices) byCode.set(notice.code, notice);
    return [...byCode.values()].map((notice) => ({
      ...notice,
      message: `${this.model.name}: ${notice.message}`,
    }));
  }

  async choosesGpu(): Promise<boolean> {
    // A choice is not yet a start.
    await this.stage(async () => (this.startedAt = undefined));
    return this.state.backend === "webgpu";
  }

  /** The halving rounds, if it has any, or only their first candidates. */
  async screen(probesOnly: boolean): Promise<void> {
    const { halving } = this.model;
    if (!halving) return;
    const halver = (this.halver ??= new Halver(halving, this.job));
    await this.stage(async (on) => {
      this.update({ status: "searching" });
      const control = this.searchControl(on, this.newFeed(), (done) =>
        this.control.onProgress(done * HALVING_SHARE),
      );
      const { candidates, firstPredictions } = await halver.run(control, probesOnly);
      this.firstPredictions = firstPredictions;
      this.update({ status: "waiting", candidates });
    });
  }

  /** Of the halving rounds' first folds: its best candidate's or, if it is done, its own. */
  async outcomesOn(firstFolds: readonly Fold[]): Promise<Outcomes | undefined> {
    // Calibrating many classes takes a while, and no final follows a stop.
    await pause();
    if (this.control.signal.aborted) return undefined;
    const { target, data } = this.plan;
    if (this.firstPredictions.length > 0) {
      const { params } = this.model.trialOf(this.state.candidates![0].params);
      const byFold = selfScaled(data, params, firstFolds, this.firstPredictions);
      return selfCalibrated(pooledOutcomes(target, firstFolds, byFold));
    }
    const validation = this.trained?.validation;
    if (!validation) return undefined;
    const placeOf = new Int32Array(target.labels.length);
    validation.rows.forEach((row, place) => (placeOf[row] = place));
    const byFold = firstFolds.map(
      ({ holdout }) => predictedAt(validation, gather(placeOf, holdout)).predictions,
    );
    return pooledOutcomes(target, firstFolds, byFold);
  }

  /** The search on every fold, and the refit. */
  async finish(standing?: Standing, onSearched?: () => void): Promise<void> {
    this.halver = undefined;
    if (this.trained) return;
    const { halving } = this.model;
    const winner = this.state.candidates?.[0];
    if (halving && winner && winner.mean !== null) {
      this.strategy = halving.strategyAfter(winner, standing);
      this.search = this.searchFor(this.strategy);
      if (standing?.isOutOfReach) this.state.isFarBehind = true;
    }
    const start = halving ? HALVING_SHARE : 0;
    await this.stage((on) =>
      this.searchAndRefit(on, (done) => this.control.onProgress(start + done * (1 - start)), onSearched),
    );
    // Work that failed, or came from the cache, has told of no progress.
    if (this.state.status !== "stopped") this.control.onProgress(1);
  }

  /** Never rejects: a stop or a failure becomes the model's status, and then no later stage runs. */
  private async stage(work: (on: Resources) => Promise<void>): Promise<void> {
    if (this.state.status !== "waiting") return;
    const { signal } = this.control;
    try {
      signal.throwIfAborted();
      await untilAborted(this.onChosenBackend(work), signal);
    } catch (error) {
      if (signal.aborted) this.state = { ...this.state, status: "stopped", ...this.unfinishedTrials };
      else this.state = { ...this.state, status: "failed", error: messageOf(error) };
    }
    this.state.seconds = this.report.seconds;
    this.startedAt = undefined;
    this.control.onChange();
  }

  /** A forest's trials share their fits and so end together: a stop would otherwise leave nothing of them. */
  private get unfinishedTrials(): Pick<ModelReport, "unfinished"> {
    const unfinished = this.search.trials
      .filter(({ result, scoresSoFar }) => !result && scoresSoFar?.some((score) => score !== null))
      .map(({ params, scoresSoFar }) => ({ params, ...validationFrom([...scoresSoFar!]) }));
    return unfinished.length > 0 ? { unfinished } : {};
  }

  private update(change: Partial<ModelRun["state"]>): void {
    // Work that a stop has overtaken must not change the report any more.
    this.control.signal.throwIfAborted();
    this.state = { ...this.state, ...change };
    this.control.onChange();
  }

  private async onChosenBackend(work: (on: Resources) => Promise<void>): Promise<void> {
    const { hardware, backend: choice, signal, cache } = this.control;
    const { data, folds, split, seed } = this.plan;
    let backend = hardware.cpu;
    if (!this.hasLeftGpu) {
      const trials = this.model.strategy.stages.flatMap((stage) => stage(undefined)).map(this.model.trialOf);
      const request = { data, folds: [split, ...folds], trials, seed, keepModels: false };
      const chosen = await hardware.choose(choice, this.model.kind, request, signal);
      backend = chosen.backend;
      this.update({ backend: backend.name, backendReason: chosen.reason });
    }
    this.startedAt = performance.now() - 1000 * this.state.seconds;
    const workOn = (own: Backend) => {
      // When one job fails, this ends the ones beside it.
      const attempt = new AbortController();
      return work({
        backend: own,
        signal: AbortSignal.any([signal, attempt.signal]),
        cache,
        isCrowded: overlaps(this.plan),
      }).finally(() => attempt.abort());
    };
    try {
      await workOn(backend);
    } catch (error) {
      if (!(error instanceof GpuError)) throw error;
      const message = `${error.message} The rest ran on the CPU.`;
      this.hasLeftGpu = true;
      this.ownNotices.push({ code: "gpu-failed", message });
      this.update({
        backend: this.search.trials.some(({ result }) => result) ? "mixed" : "cpu",
        backendReason: message,
      });
      await workOn(hardware.cpu);
    }
  }

  private newFeed(): LossFeed {
    return new LossFeed((fit, points) =>
      this.control.onLoss({ type: "loss", model: this.model.name, fit, points }),
    );
  }

  private async searchAndRefit(on: Resources, onProgress: Progress, onSearched?: () => void): Promise<void> {
    const feed = this.newFeed();
    const { length: foldCount } = this.plan.folds;
    const searchShare = foldCount / (foldCount + 1);
    const { kind, trialOf } = this.model;
    const { data, seed, split: fold } = this.plan;
    const refit = new Refit(kind, { data, seed, fold }, on);
    const onlyTrial = this.refitsEarly(on.backend)
      ? trialOf(this.strategy.stages[0](undefined)[0])
      : undefined;
    this.update({ status: "searching" });
    await this.search.run(
      this.searchControl(on, feed, (fraction) => {
        // By its first progress, the search has packed the table that the refit reads too.
        if (onlyTrial) refit.start(onlyTrial);
        onProgress(fraction * searchShare);
      }),
    );
    onSearched?.();
    await this.refitOn(refit, on, feed, (fraction) => onProgress(searchShare + fraction * (1 - searchShare)));
  }

  /** With no trial to choose, a light refit need not wait for the folds. */
  private refitsEarly({ name, concurrency }: Backend): boolean {
    const isLight = learnerOf(this.model.kind).isLight?.(this.plan.data) ?? false;
    return isLight && this.strategy.trialCount === 1 && name === "cpu" && concurrency > 1;
  }

  private searchControl(on: Resources, feed: LossFeed, onProgress: Progress): SearchControl {
    const nameOf = ({ params }: TrialState, fold: number) =>
      [`Fold ${fold + 1}`, ...Object.entries(params).map((entry) => entry.join(" "))].join(", ");
    return {
      ...on,
      onProgress,
      onLoss: (trial, fold, points) => feed.add(nameOf(trial, fold), points),
      onFitEnd: (trial, fold) => feed.end(nameOf(trial, fold)),
      onResult: () => this.control.onChange(),
    };
  }

  private whyNoBestTrial(): string {
    const undefinedMetric = `${METRICS[this.plan.metric].label} is undefined in every fold. Choose another metric or other folds.`;
    return this.search.trials.find(({ result }) => result?.error)?.result?.error ?? undefinedMetric;
  }

  private async refitOn(refitting: Refit, on: Resources, feed: LossFeed, onProgress: Progress) {
    const { plan, model } = this;
    if (!this.bestParams) throw new Error(this.whyNoBestTrial());
    const trial = model.trialOf(this.bestParams);
    this.update({ status: "refitting" });
    const refit = await refitting.finish(trial, { onProgress, onLoss: (points) => feed.add(REFIT, points) });
    if ("error" in refit) throw new Error(refit.error);
    const { forgivesConfidence } = this.job;
    const best = { trial, refit, searched: this.search.bestPredictions, forgivesConfidence };
    const tested = await testFit(plan, model, best, on);
    this.foldPredictions = tested.foldPredictions;
    this.randomPredictions = tested.randomPredictions;
    this.update({ status: "done", ...tested.report });
    this.trained = tested.trained;
    this.pipeline = tested.pipeline;
    this.ownNotices.push(...(refit.notices ?? []));
  }
}
