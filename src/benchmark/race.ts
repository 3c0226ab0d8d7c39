/** Times the same work on each back end, through the real learners, and compares the answers. */
import { pause } from "../base/pause.ts";
import type { Backend } from "../compute/backend.ts";
import type { MetricName } from "../metrics/names.ts";
import { meanOfDefined, score } from "../metrics/score.ts";
import { learnerOf } from "../models/learners.ts";
import { outcomesOf } from "../tuning/outcomes.ts";
import { LEAST_ROWS, type Size, type Work, WORK_KINDS, workOf } from "./works.ts";

export interface Lap {
  /** From the raw columns to the held-out rows' predictions. */
  seconds: number;
  /** The part of it in which the back end had a fit, uploads included. The rest is mostly binning on the host. */
  fitSeconds: number;
  /** The best trial's, over the held-out rows. */
  auc: number;
  /** Trial by trial. */
  logLosses: number[];
}

export interface Comparison extends Pick<Work, "name" | "detail"> {
  cpu: Lap;
  /** Absent until it has run, and where there is no GPU. */
  gpu?: Lap & { agrees: boolean };
}

export interface RaceProgress {
  doing: string;
  /** From 0 to 1, over the whole race. */
  fraction: number;
  results: Comparison[];
}

/** The most that a trial's log loss may differ by. Near ties between splits go different ways in float32. */
const TOLERANCE = 0.002;
/** Enough rows for every bin to be used, so that the warm-up compiles the same shaders. */
const WARM_UP_ROWS = 4 * LEAST_ROWS;

/** `backend`, with the time during which it has at least one fit. */
function clocked({ linear, neural, trees, ...rest }: Backend) {
  const clock = { running: 0, milliseconds: 0 };
  async function timed<T>(fit: () => Promise<T>): Promise<T> {
    if (clock.running++ === 0) clock.milliseconds -= performance.now();
    const result = await fit();
    if (--clock.running === 0) clock.milliseconds += performance.now();
    return result;
  }
  const backend: Backend = {
    ...rest,
    linear: { ...linear, solve: (...args) => timed(() => linear.solve(...args)) },
    neural: { train: (...args) => timed(() => neural.train(...args)) },
    trees: {
      ...trees,
      growForest: (...args) => timed(() => trees.growForest(...args)),
      boost: (...args) => timed(() => trees.boost(...args)),
    },
  };
  return { backend, clock };
}

export async function runLap(
  { kind, name, request }: Work,
  on: Backend,
  signal: AbortSignal,
  onProgress: (fraction: number) => void = () => undefined,
): Promise<Lap> {
  const { backend, clock } = clocked(on);
  const predictions = request.trials.map((): Float64Array[] => []);
  const started = performance.now();
  await learnerOf(kind).fit(request, {
    backend,
    signal,
    onProgress,
    onLoss() {},
    onFit(trial, fold, outcome) {
      if ("error" in outcome) throw new Error(`${name} failed. ${outcome.error}`);
      predictions[trial][fold] = outcome.predictions;
    },
  });
  const seconds = (performance.now() - started) / 1000;

  const [aucs, logLosses]: number[][] = [[], []];
  for (const folds of predictions) {
    const outcomes = folds.map((found, fold) =>
      outcomesOf(request.data.target, request.folds[fold].holdout, found),
    );
    const meanOf = (metric: MetricName) => meanOfDefined(outcomes.map((fold) => score(metric, fold))) ?? NaN;
    aucs.push(meanOf("areaUnderROC"));
    logLosses.push(meanOf("logLoss"));
    await pause(signal);
  }
  return { seconds, fitSeconds: clock.milliseconds / 1000, auc: Math.max(...aucs), logLosses };
}

/** Each work on the CPU and then on the GPU. Only one work's rows are in memory at a time. */
export async function race(
  size: Size,
  { cpu, gpu }: { cpu: Backend; gpu?: Backend },
  signal: AbortSignal,
  onProgress: (progress: RaceProgress) => void,
): Promise<Comparison[]> {
  const backends = gpu ? [cpu, gpu] : [cpu];
  const results: Comparison[] = [];
  let lapsDone = 0;
  const report = (doing: string, part = 0) =>
    onProgress({ doing, fraction: (lapsDone + part) / (WORK_KINDS.length * backends.length), results });

  for (const kind of WORK_KINDS) {
    // Threads start and shaders compile outside the timed laps.
    const warmUp = await workOf(kind, { ...size, rows: WARM_UP_ROWS, rounds: 1 });
    report(`${warmUp.name}: warming up`);
    for (const backend of backends) await runLap(warmUp, backend, signal);
    report(`${warmUp.name}: generating rows`);
    const work = await workOf(kind, size, signal);
    const lapOn = async (backend: Backend, where: string) => {
      const doing = `${work.name} on the ${where}`;
      report(doing);
      const lap = await runLap(work, backend, signal, (part) => report(doing, part));
      lapsDone++;
      return lap;
    };

    const result: Comparison = { name: work.name, detail: work.detail, cpu: await lapOn(cpu, "CPU") };
    results.push(result);
    if (!gpu) continue;
    const lap = await lapOn(gpu, "GPU");
    const agrees = lap.logLosses.every(
      (loss, trial) => Math.abs(loss - result.cpu.logLosses[trial]) <= TOLERANCE,
    );
    result.gpu = { ...lap, agrees };
  }
  return results;
}
