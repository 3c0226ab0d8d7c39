/** A short race between the back ends on generated data, which also checks the GPU's answers. */
import { z } from "zod";
import { indices } from "../base/arrays.ts";
import { draw, uniform } from "../base/random.ts";
import type { Backend } from "../compute/backend.ts";
import { DEFAULT_ENCODING } from "../features/encoding.ts";
import type { Dataset } from "../features/feature.ts";
import { score } from "../metrics/score.ts";
import { resolveParams } from "../models/catalogue.ts";
import type { FitRequest } from "../models/learner.ts";
import { learnerOf } from "../models/learners.ts";
import type { ModelKind, Params } from "../models/parameters.ts";
import { UNHEARD } from "../tuning/fit-once.ts";
import { outcomesOf } from "../tuning/outcomes.ts";

export const calibrationSchema = z.strictObject({
  /** Whether the GPU's answers matched the CPU's. */
  agrees: z.boolean(),
  /** The rows × features from which the GPU is faster; null when it never is. */
  breakEven: z.number().nullable(),
});

export type Calibration = z.infer<typeof calibrationSchema>;

/** Seconds for one fit of `size` rows × features. */
export interface Lap {
  size: number;
  cpu: number;
  gpu: number;
}

const FEATURE_COUNT = 16;
const HOLDOUT_ROWS = 2000;
const CALIBRATION_ROWS = [20_000, 200_000] as const;

const RACED: Record<ModelKind, Params[]> = {
  linear: [0.001, 0.003, 0.01, 0.03, 0.1, 0.3].map((regParam) => ({ regParam })),
  tree: [{ maxDepth: 8 }],
  forest: [{ numTrees: 8, maxDepth: 8 }],
  boosting: [{ maxIter: 10 }],
  // Dense, and so never raced.
  neural: [],
};

/** The most that the back ends' log losses may differ by. */
const TOLERANCE = 0.005;

function syntheticRows(rowCount: number): Dataset {
  const column = (key: number) => new Float64Array(rowCount).map((_, row) => uniform(draw(1, key), row));
  const columns = Array.from({ length: FEATURE_COUNT }, (_, index) => column(index));
  const [a, b, c] = columns;
  const labels = column(FEATURE_COUNT).map((noise, row) => Number(a[row] + b[row] * c[row] + noise > 1.25));
  return {
    rowCount,
    features: columns.map((values, index) => ({ kind: "number", name: `x${index}`, values })),
    target: { task: "binary", classes: ["0", "1"], labels },
    weights: null,
  };
}

function trial(kind: ModelKind, rowCount: number): FitRequest {
  const all = indices(rowCount + HOLDOUT_ROWS);
  return {
    data: syntheticRows(all.length),
    folds: [{ train: all.slice(0, rowCount), holdout: all.slice(rowCount) }],
    trials: RACED[kind].map((params) => ({
      params: resolveParams(kind, params),
      encoding: DEFAULT_ENCODING,
    })),
    seed: 1,
    keepModels: false,
  };
}

async function race(kind: ModelKind, request: FitRequest, backend: Backend, signal: AbortSignal) {
  const losses = request.trials.map(() => NaN);
  const start = performance.now();
  await learnerOf(kind).fit(request, {
    backend,
    signal,
    ...UNHEARD,
    onFit(trial, fold, outcome) {
      if ("error" in outcome) return;
      const outcomes = outcomesOf(request.data.target, request.folds[fold].holdout, outcome.predictions);
      losses[trial] = score("logLoss", outcomes) ?? NaN;
    },
  });
  return { seconds: (performance.now() - start) / 1000, losses };
}

/** Takes each back end's time as a line through the two laps, and finds where the GPU's falls below the CPU's. */
export function breakEven(small: Lap, large: Lap): number | null {
  const [smallLead, largeLead] = [small.cpu - small.gpu, large.cpu - large.gpu];
  if (smallLead > 0 && largeLead > 0) return small.size;
  if (largeLead <= smallLead) return null;
  return small.size + ((large.size - small.size) * -smallLead) / (largeLead - smallLead);
}

export async function calibrate(
  kind: ModelKind,
  backends: { cpu: Backend; gpu: Backend },
  signal: AbortSignal,
  [smallRows, largeRows]: readonly [number, number] = CALIBRATION_ROWS,
): Promise<Calibration> {
  const laps: Lap[] = [];
  // The first lap only compiles the shaders and starts the threads.
  for (const rowCount of [smallRows, smallRows, largeRows]) {
    const request = trial(kind, rowCount);
    const cpu = await race(kind, request, backends.cpu, signal);
    const gpu = await race(kind, request, backends.gpu, signal);
    const agrees = cpu.losses.every((loss, trial) => Math.abs(loss - gpu.losses[trial]) <= TOLERANCE);
    if (!agrees) return { agrees, breakEven: null };
    laps.push({ size: rowCount * FEATURE_COUNT, cpu: cpu.seconds, gpu: gpu.seconds });
  }
  return { agrees: true, breakEven: breakEven(laps[1], laps[2]) };
}
