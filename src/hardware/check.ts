/** Checks a GPU's fits against the CPU's, on a table so small that it needs no thread of the pool. */
import { indices } from "../base/arrays.ts";
import { GpuError } from "../base/errors.ts";
import { draw, uniform } from "../base/random.ts";
import { TASKS, type Task } from "../base/task.ts";
import type { Backend } from "../compute/backend.ts";
import { cpuBackend } from "../compute/cpu/backend.ts";
import { linearTasks } from "../compute/cpu/linear/tasks.ts";
import { networkTask } from "../compute/cpu/neural/task.ts";
import { treeTasks } from "../compute/cpu/trees/tasks.ts";
import { DEFAULT_ENCODING } from "../features/encoding.ts";
import type { Dataset } from "../features/feature.ts";
import { mean } from "../metrics/regression.ts";
import { FAMILIES, lossesOf, resolveParams } from "../models/catalogue.ts";
import { learnerOf } from "../models/learners.ts";
import type { ModelKind, Params } from "../models/parameters.ts";
import { poolOnThisThread } from "../platform/pool.ts";
import { UNHEARD } from "../tuning/fit-once.ts";

/** Shallow trees, as rounding may decide between the weak splits of deep ones. */
const TRIALS: Record<ModelKind, Params[]> = {
  linear: [{ regParam: 0.03 }, { solver: "sgd", maxIter: 2, miniBatchFraction: 0.5 }],
  tree: [{ maxDepth: 3 }],
  forest: [{ numTrees: 2, maxDepth: 3, featureSubsetStrategy: "all" }],
  boosting: [{ maxIter: 2, maxDepth: 3, stepSize: 0.5 }],
  neural: [{ maxIter: 2, numNetworks: 2, width: 24, batchSize: 64 }],
};

/** For a number, the other losses have code of their own. */
const LOSS_TRIALS: Params[] = [{ loss: "gamma" }, { loss: "quantile", quantile: 0.7 }];

const [ROWS, LEVELS] = [400, 14];
/** Of a trial's predictions' mean difference. */
const TOLERANCE = 1e-3;

/** The target depends on a number, on whether another is missing, and on a category. Rows have weights. */
function sampleData(task: Task): Dataset {
  const column = (key: number) => new Float64Array(ROWS).map((_, row) => uniform(draw(1, key), row));
  const [number, gappy] = [column(0), column(1).map((value) => (value < 0.3 ? NaN : value))];
  const codes = Int32Array.from(column(2), (value) => Math.floor(value * (LEVELS + 1)) - 1);
  const amounts = column(3).map(
    (noise, row) => 2 * Number(codes[row] % 3 === 0) + Number(Number.isNaN(gappy[row])) + number[row] + noise,
  );
  const { hasClasses, isPerClass } = TASKS[task];
  const classes = hasClasses ? Array.from(indices(isPerClass ? 5 : 2), String) : [];
  const labels = hasClasses ? amounts.map((amount) => Math.floor((amount * classes.length) / 5)) : amounts;
  return {
    rowCount: ROWS,
    features: [
      { kind: "number", name: "number", values: number },
      { kind: "number", name: "gappy", values: gappy },
      { kind: "category", name: "category", codes, levels: Array.from(indices(LEVELS), String) },
    ],
    target: { task, classes, labels },
    weights: column(4).map((share) => 0.1 + 4 * share * share),
  };
}

/** One constraint goes against the target, and the other with it. */
function withConstraints({ features, ...rest }: Dataset): Dataset {
  const directions = [-1, 1] as const;
  return {
    ...rest,
    features: features.map((one, at) => (one.kind === "number" ? { ...one, monotone: directions[at] } : one)),
  };
}

/** For each trial. */
async function predictionsOn(backend: Backend, kind: ModelKind, data: Dataset): Promise<number[][]> {
  const losses = TASKS[data.target.task].isAmount ? lossesOf(kind) : [];
  const others = LOSS_TRIALS.filter(({ loss }) => losses.includes(String(loss)));
  const trials = [...TRIALS[kind], ...others.map((own) => ({ ...TRIALS[kind][0], ...own }))].map((own) => ({
    params: resolveParams(kind, own),
    encoding: DEFAULT_ENCODING,
  }));
  // Splits that part the training rows alike may part other rows differently.
  const folds = [{ train: indices(ROWS), holdout: indices(ROWS) }];
  const found = trials.map(() => [NaN]);
  await learnerOf(kind).fit(
    { data, folds, trials, seed: 1, keepModels: true },
    {
      ...UNHEARD,
      backend,
      // Jobs share a check, so no job's Stop may end it.
      signal: new AbortController().signal,
      onFit(trial, _, outcome) {
        if ("predictions" in outcome) found[trial] = [...outcome.predictions];
      },
    },
  );
  return found;
}

export async function checkAnswers(gpu: Backend, kind: ModelKind, task: Task): Promise<void> {
  const cpu = cpuBackend(poolOnThisThread([...linearTasks, ...treeTasks, networkTask]));
  const offPool = { ...gpu, trees: { ...gpu.trees, scoreTrees: cpu.trees.scoreTrees } };
  const samples = [sampleData(task)];
  if (FAMILIES[kind].tags.honoursMonotone && !TASKS[task].isPerClass)
    samples.push(withConstraints(samples[0]));
  for (const data of samples) {
    const [found, wanted] = await Promise.all([offPool, cpu].map((on) => predictionsOn(on, kind, data)));
    const agrees = (values: number[], trial: number) =>
      mean(Float64Array.from(values, (value, at) => Math.abs(value - found[trial][at]))) <= TOLERANCE;
    if (!wanted.every(agrees)) throw new GpuError("The GPU gave wrong answers in a check.");
  }
}

/** A check has to compile the shaders, so it waits for the first job: a choice of back end then holds nobody up. */
export function checkedFirst(
  { linear, neural, trees, ...rest }: Backend,
  kind: ModelKind,
  check: () => Promise<void>,
): Backend {
  function after<Job extends unknown[], Result>(work: (...job: Job) => Promise<Result>) {
    return (...job: Job) => check().then(() => work(...job));
  }
  return {
    ...rest,
    // Trees only score words with it, on the CPU, and the trees of their check would wait for those scores.
    linear: FAMILIES[kind].tags.hasTrees ? linear : { solve: after(linear.solve) },
    neural: { train: after(neural.train) },
    trees: { ...trees, growForest: after(trees.growForest), boost: after(trees.boost) },
  };
}
