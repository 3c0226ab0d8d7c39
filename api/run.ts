import { z } from "zod";
import { Cache } from "../src/base/cache.ts";
import { InputError } from "../src/base/errors.ts";
import { BACKEND_CHOICES, type BackendChoice } from "../src/compute/backend.ts";
import { deliver } from "../src/experiment/run/deliver.ts";
import { planRun } from "../src/experiment/plan/plan-run.ts";
import { runPlan } from "../src/experiment/run/run.ts";
import type { Experiment } from "../src/experiment/spec/schema.ts";
import type { Host } from "../src/platform/host.ts";
import { Hardware } from "../src/hardware/hardware.ts";
import { checkOptions, controlled } from "./control.ts";
import type { Platform } from "./data.ts";
import { experimentFrom, sourceWithTables, workSchema } from "./experiment.ts";
import { modelOf } from "./model.ts";
import type * as Api from "./types.ts";

export const optionsSchema = workSchema.extend({ backend: z.enum(BACKEND_CHOICES).default("auto") });

/** Of the progress. */
const REFIT_SHARE = 0.1;

async function train(
  platform: Platform,
  host: Host,
  experiment: Experiment,
  data: Api.Table | Api.Data,
  { backend, signal, onProgress, tables }: Api.Control & { backend: BackendChoice; tables?: object },
): Promise<Api.Run> {
  const source = await sourceWithTables(platform, experiment, data, { tables, signal });
  const hardware = new Hardware(host);
  try {
    const plan = await planRun(source, experiment, { signal, patternPool: host.pool });
    const cache = plan.models.length > 1 ? new Cache() : undefined;
    const searchShare = plan.refits ? 1 - REFIT_SHARE : 1;
    const run = await runPlan(plan, {
      hardware,
      backend,
      signal,
      cache,
      onEvent: (event) => event.type === "progress" && onProgress?.(searchShare * event.fraction),
    });
    const { report, trained } = run;
    if (report.winner === null) {
      signal?.throwIfAborted();
      throw new InputError(`No model could be trained. ${report.models[0].error}`);
    }
    const tested = trained.get(report.winner)!.pipeline;
    const best = await deliver(run, report.winner, { hardware, signal, cache }).catch((error: unknown) => {
      if (!signal?.aborted) throw error;
      report.stopped = true;
      return tested;
    });
    report.refit &&= best !== tested;
    if (!signal?.aborted) onProgress?.(1);
    const models = [...trained.values()].map(({ pipeline }) =>
      modelOf(platform, pipeline === tested ? best : pipeline),
    );
    // A copy, since the report shares lists with the models and the table.
    return {
      report: structuredClone(report),
      winner: models.find(({ name }) => name === report.winner)!,
      models,
    };
  } finally {
    hardware.close();
  }
}

export async function runOn(
  platform: Platform,
  hostWith: (threads?: number) => Host,
  ...[given, data, options]: Parameters<typeof Api.runExperiment>
): Promise<Api.Run> {
  const { backend, threads, tables, ...rest } = checkOptions(optionsSchema, options);
  const experiment = experimentFrom(given);
  return controlled(rest, (control) =>
    train(platform, hostWith(threads), experiment, data, { ...control, backend, tables }),
  );
}
