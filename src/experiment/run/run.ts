import type { Cache } from "../../base/cache.ts";
import { withTimeLimit } from "../../base/concurrency.ts";
import type { Notice } from "../../base/notice.ts";
import { throttle } from "../../base/throttle.ts";
import { quoteList } from "../../base/words.ts";
import type { BackendChoice } from "../../compute/backend.ts";
import { bestBy } from "../../metrics/names.ts";
import { mean } from "../../metrics/regression.ts";
import { isBlend } from "../../models/catalogue.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import type { Hardware } from "../../hardware/hardware.ts";
import { isAutomatic } from "../spec/effort.ts";
import { baselineOf } from "./baselines.ts";
import { blend, WAITING_BLEND } from "./blend-run.ts";
import { isForLater } from "../plan/dependence.ts";
import { ModelRun } from "./model-run.ts";
import type { Plan } from "../plan/plan.ts";
import type { ModelReport, Report, RunEvent } from "../results/report.ts";
import { runModels } from "./schedule.ts";
import { splitReport } from "../plan/split-report.ts";
import type { Trained } from "./trained.ts";
import { withFitRemedies } from "../diagnostics/fit.ts";
import { warningsAbout } from "../diagnostics/results.ts";

export interface RunOptions {
  hardware: Hardware;
  backend: BackendChoice;
  /** A stopped run still resolves, with what had finished. */
  signal?: AbortSignal;
  /** Shared between runs, it spares them the bins, trials and refits that they have in common. */
  cache?: Cache;
  onEvent?: (event: RunEvent) => void;
  /** Hands over a way to get the models that have finished so far. */
  onStart?: (trained: () => Run["trained"]) => void;
}

export interface Run {
  plan: Plan;
  report: Report;
  /** The finished models, by name. */
  trained: Map<string, Trained>;
  /** Those that have been asked for as fitted again on all rows; see `deliver`. */
  delivered: Map<string, Promise<Pipeline>>;
}

const EVENT_MS = 100;

/** By validation alone. Without any, or on a tie, the first finished model wins; for later rows, the blend. */
function winnerOf(models: readonly ModelReport[], plan: Plan): string | null {
  const finished = models.filter(({ status }) => status === "done");
  if (isForLater(plan)) finished.sort((a, b) => Number(isBlend(b)) - Number(isBlend(a)));
  const meanOf = ({ validation }: ModelReport) => validation?.mean ?? NaN;
  return finished.length > 0 ? bestBy(plan.metric, finished, meanOf).name : null;
}

function outOfTime(models: readonly ModelReport[], seconds: number | undefined): Notice {
  const cut = models.filter(({ status }) => status === "stopped").map(({ name }) => name);
  const message = `The time limit of ${seconds} s passed before ${quoteList(cut)} had finished, so a faster or slower machine may end with another model.`;
  return { code: "time-limit", message };
}

export async function runPlan(plan: Plan, options: RunOptions): Promise<Run> {
  const { hardware, backend, signal = new AbortController().signal, onEvent = () => {} } = options;
  if (backend === "webgpu") await hardware.requireGpu();
  else hardware.warm(Math.max(plan.folds.length, 1));
  const baseline = await baselineOf(plan);

  const { timeLimit } = plan.experiment;
  const inTime = timeLimit ? withTimeLimit(signal, timeLimit) : signal;
  let blended: { report: ModelReport; trained?: Trained } | undefined;
  if (isAutomatic(plan.experiment)) blended = { report: WAITING_BLEND };

  const reportNow = (): Report => {
    const models = [...runs, ...(blended ? [blended] : [])].map((run) => run.report);
    const winner = winnerOf(models, plan);
    const isCutShort = models.some(({ status }) => status === "stopped");
    return {
      version: 1,
      target: plan.targetName,
      task: plan.target.task,
      classes: plan.target.classes,
      features: plan.data.features.map(({ name }) => name),
      metric: plan.metric,
      winner,
      rows: plan.rows,
      split: splitReport(plan.experiment, plan.use.answer, plan.use.isGiven),
      refit: plan.refits,
      notices: [
        ...plan.source.notices,
        ...plan.notices,
        ...runs.flatMap(({ notices }, index) =>
          notices.flatMap((notice) =>
            withFitRemedies(plan, models[index], models[index].name === winner, notice),
          ),
        ),
        ...(isCutShort && !signal.aborted ? [outOfTime(models, timeLimit)] : []),
      ],
      baseline,
      models,
      ...(isCutShort ? { stopped: true } : {}),
    };
  };

  const progress = { fraction: 0, model: plan.models[0].name };
  const fractions = plan.models.map(() => 0);
  const reports = throttle(EVENT_MS, () => onEvent({ type: "report", report: reportNow() }));
  const progresses = throttle(EVENT_MS, () => onEvent({ type: "progress", ...progress }));
  const runs: ModelRun[] = plan.models.map(
    (model, index) =>
      new ModelRun(plan, model, {
        hardware,
        backend,
        // A time limit always leaves a model.
        signal: index === 0 ? signal : inTime,
        cache: options.cache,
        onChange: reports.request,
        onLoss: (event) => signal.aborted || onEvent(event),
        onProgress(fraction) {
          fractions[index] = Math.max(fractions[index], fraction);
          progress.fraction = mean(fractions);
          // Models overlap, and a name that kept changing could not be read.
          if (!runs.some((run) => run.model.name === progress.model && run.isWorking))
            progress.model = model.name;
          progresses.request();
        },
      }),
  );

  const trainedNow = () =>
    new Map(
      [...runs, blended].flatMap((run) => (run?.trained ? [[run.report.name, run.trained] as const] : [])),
    );
  options.onStart?.(trainedNow);

  reports.request();
  await runModels(plan, runs, backend);
  if (blended) {
    const finished = runs.filter((run) => run.trained);
    blended = finished.length > 1 ? await blend(plan, finished) : undefined;
  }
  reports.cancel();
  progresses.cancel();
  const trained = trainedNow();
  const report = reportNow();
  report.notices.push(...warningsAbout(plan, report, trained));
  onEvent({ type: "report", report });
  return { plan, report, trained, delivered: new Map() };
}
