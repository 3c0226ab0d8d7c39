/** From a plan to its report and its model. */
import { indices } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { DISCOVERY_TASKS } from "../base/task.ts";
import type { BackendChoice } from "../compute/backend.ts";
import type { ClusterControl, Points } from "../compute/clusters/jobs.ts";
import { blankShares } from "../experiment/run/provenance.ts";
import { gatheringOf } from "../experiment/run/readings.ts";
import { derivationWithLevels } from "../experiment/run/trained.ts";
import { stretchesOf, usualBand } from "../experiment/run/usual-values.ts";
import type { Experiment } from "../experiment/spec/schema.ts";
import { placeRows, spaceWidth } from "../features/space.ts";
import type { Hardware } from "../hardware/hardware.ts";
import { dialectSchema } from "../io/reading.ts";
import { finderSchema, type Finder } from "../pipeline/finder.ts";
import { rangesOf } from "../pipeline/odd-rows.ts";
import { shareableBuffer } from "../platform/memory.ts";
import type { Pool } from "../platform/pool.ts";
import { findClusters, type KMeans } from "./clusters.ts";
import { findOutliers } from "./outliers.ts";
import type { DiscoveryPlan } from "./plan.ts";
import type { DiscoveryReport } from "./report.ts";
import { namesOf } from "./words.ts";

export interface Discovery {
  report: DiscoveryReport;
  model: Finder;
  /** With its steps settled. */
  experiment: Experiment;
}

interface Control extends ClusterControl {
  hardware: Hardware;
  pool: Pool;
  backend: BackendChoice;
}

type Found = Pick<DiscoveryReport, "backend" | "backendReason" | "verdict" | "clusters" | "outliers"> &
  Pick<Finder, "model">;

const RESTARTS = { quick: 4, thorough: 10 };
const MAX_ITER = 300;

async function clustersIn(plan: DiscoveryPlan, points: Points, control: Control): Promise<Found> {
  const { hardware, signal, onProgress = () => {} } = control;
  let where: Pick<Found, "backend" | "backendReason"> | undefined;
  const kMeansOn =
    (choice: BackendChoice, restarts: number): KMeans =>
    async (own, counts, onProgress) => {
      const job = { points: own, counts, restarts, maxIter: MAX_ITER, seed: plan.seed };
      const { groupings, backend, reason, failure } = await hardware.kMeans(choice, job, {
        signal,
        onProgress,
      });
      if (own === points) where = { backend: backend.name, backendReason: reason };
      if (failure)
        plan.notices.push({
          code: "gpu-failed",
          message: `The GPU failed, so the CPU found the groups. ${failure}`,
        });
      return groupings.map(({ centres, inertia, sizes }) => ({
        inertia,
        sizes,
        centres: sizes.map((_, group) => [...centres.subarray(group * own.width, (group + 1) * own.width)]),
      }));
    };
  const [quickly, thoroughly] = [
    kMeansOn("cpu", RESTARTS.quick),
    kMeansOn(control.backend, RESTARTS.thorough),
  ];
  const { centres, ...found } = await findClusters(plan, points, { quickly, thoroughly, signal, onProgress });
  return {
    ...found,
    ...where!,
    model: { centres, names: namesOf(plan.experiment.clusters?.names, centres.length) },
  };
}

async function outliersIn(plan: DiscoveryPlan, points: Points, control: Control): Promise<Found> {
  if (plan.source.notices.some(({ code }) => code === "sampled")) {
    const message =
      "Only the sample is ranked, and these are its rows' numbers. To rank the whole file, score it with the saved model.";
    plan.notices.push({ code: "sample-rows", message });
  }
  const { forest, ...found } = await findOutliers(plan, points, control.pool, control);
  return {
    ...found,
    model: forest,
    backend: "cpu",
    backendReason: "An isolation forest always runs on the CPU.",
  };
}

const FINDERS = { clusters: clustersIn, outliers: outliersIn };

function finderOf(plan: DiscoveryPlan, model: Finder["model"]): Finder {
  const { task, source, table, space, columns, seed } = plan;
  const all = indices(table.rowCount);
  const names = columns.map(({ name }) => name);
  const derivation = derivationWithLevels(plan, names, table.sourceRows);
  const numbers = columns.filter((feature) => feature.kind === "number");
  const stretches = stretchesOf({}, all);
  // Parsing orders the keys, so that a model has the same text whether it was fitted or loaded.
  return finderSchema.parse({
    name: DISCOVERY_TASKS[task].method,
    task,
    dialect: dialectSchema.parse(source.dialect),
    ...derivation,
    gathering: gatheringOf(plan),
    seed,
    ...space,
    ranges: rangesOf(columns, all),
    provenance: {
      rows: table.rowCount,
      blanks: blankShares(derivation, plan.intake, numbers),
      usual: numbers.flatMap((feature) => usualBand(feature, stretches)),
    },
    model,
  });
}

export async function runDiscovery(
  plan: DiscoveryPlan,
  { signal = new AbortController().signal, ...control }: Omit<Control, "signal"> & { signal?: AbortSignal },
): Promise<Discovery> {
  const started = performance.now();
  const { task, source, table, space, columns, experiment } = plan;
  const [rowCount, width] = [table.rowCount, spaceWidth(space)];
  const points = { rowCount, width, values: new Float32Array(shareableBuffer(4 * rowCount * width)) };
  for (const _ of placeRows(space, columns, points.values)) await pause(signal);
  const { model, ...found } = await FINDERS[task](plan, points, { ...control, signal });
  const report: DiscoveryReport = {
    version: 1,
    task,
    features: columns.map(({ name }) => name),
    rows: { read: source.table.rowCount, prepared: table.rowCount },
    notices: [...source.notices, ...plan.notices],
    seconds: (performance.now() - started) / 1000,
    ...found,
  };
  control.onProgress?.(1);
  return { report, model: finderOf(plan, model), experiment };
}
