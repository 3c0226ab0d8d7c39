import { z } from "zod";
import { Cache } from "../src/base/cache.ts";
import { InputError } from "../src/base/errors.ts";
import { BACKEND_CHOICES, type BackendChoice } from "../src/compute/backend.ts";
import { deliver } from "../src/experiment/run/deliver.ts";
import { checkExperiment, parseExperiment } from "../src/experiment/spec/parse.ts";
import { planRun } from "../src/experiment/plan/plan-run.ts";
import { runPlan } from "../src/experiment/run/run.ts";
import type { Experiment } from "../src/experiment/spec/schema.ts";
import type { Host } from "../src/platform/host.ts";
import type { ReadResult } from "../src/io/read-table.ts";
import { inTableNamed, joinedTables, withRelated } from "../src/prepare/related/tables.ts";
import { Hardware } from "../src/hardware/hardware.ts";
import { checkOptions, controlled, controlSchema, tablesSchema } from "./control.ts";
import { refuseFileName, typeNameOf, wrongForm, type Platform } from "./data.ts";
import { modelOf } from "./model.ts";
import type * as Api from "./types.ts";
import { originOf, readData } from "./table.ts";

const optionsSchema = controlSchema.extend({
  backend: z.enum(BACKEND_CHOICES).default("auto"),
  threads: z.int().min(1).max(256).optional(),
  tables: tablesSchema,
});

function experimentFrom(given: Api.Experiment | string): Experiment {
  if (typeof given === "string") {
    refuseFileName(given, "Read the file, and pass its text.");
    return parseExperiment(given);
  }
  if (originOf(given)) throw new InputError("runExperiment takes the experiment first, and then the table.");
  if (typeNameOf(given) !== "Object")
    throw wrongForm("The experiment", "an object or its file's text", given);
  const { format = "tabfit-experiment", version = 1 } = given;
  return checkExperiment({ ...given, format, version });
}

/** A table is read again where the experiment asks for another reading, so that it runs as it does elsewhere. */
async function sourceFor(
  platform: Platform,
  data: Api.Table | Api.Data,
  { read }: Pick<Experiment, "read">,
  signal?: AbortSignal,
) {
  const origin = originOf(data);
  const options = { ...origin?.options, ...read };
  if (origin && JSON.stringify(options) === JSON.stringify(origin.options)) return origin.source;
  const file = origin?.data ?? (data as Api.Data);
  return (await readData(platform, file, options, { signal }, "a table from readTable, ")).source;
}

/** Of the progress. */
const REFIT_SHARE = 0.1;

async function train(
  platform: Platform,
  host: Host,
  experiment: Experiment,
  data: Api.Table | Api.Data,
  { backend, signal, onProgress, tables = {} }: Api.Control & { backend: BackendChoice; tables?: object },
): Promise<Api.Run> {
  const main = await sourceFor(platform, data, experiment, signal);
  const [joined, related] = [joinedTables(experiment.prepare), new Map<string, ReadResult>()];
  for (const [name, table] of Object.entries(tables))
    related.set(
      name,
      await inTableNamed(name, sourceFor(platform, table, { read: joined.get(name) }, signal)),
    );
  const source = withRelated(main, related);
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
