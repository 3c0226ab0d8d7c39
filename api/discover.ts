import { InputError } from "../src/base/errors.ts";
import { isDiscovery } from "../src/base/task.ts";
import { planDiscovery } from "../src/discover/plan.ts";
import { runDiscovery } from "../src/discover/run.ts";
import { Hardware } from "../src/hardware/hardware.ts";
import type { Host } from "../src/platform/host.ts";
import { checkOptions, controlled } from "./control.ts";
import type { Platform } from "./data.ts";
import { experimentFrom, sourceWithTables } from "./experiment.ts";
import { modelOf } from "./model.ts";
import { optionsSchema } from "./run.ts";
import type * as Api from "./types.ts";

export async function discoverOn(
  platform: Platform,
  hostWith: (threads?: number) => Host,
  ...[given, data, options]: Parameters<typeof Api.discover>
): Promise<Api.Discovery> {
  const { backend, threads, tables, ...rest } = checkOptions(optionsSchema, options);
  const experiment = experimentFrom(given);
  if (!isDiscovery(experiment))
    throw new InputError(
      'discover() needs the task "clusters" or "outliers". For a target, use runExperiment().',
    );
  return controlled(rest, async ({ signal, onProgress }) => {
    const source = await sourceWithTables(platform, experiment, data, { tables, signal });
    const host = hostWith(threads);
    const hardware = new Hardware(host);
    try {
      const plan = await planDiscovery(source, experiment, { signal, patternPool: host.pool });
      const { report, model } = await runDiscovery(plan, {
        hardware,
        pool: host.pool,
        backend,
        signal,
        onProgress,
      });
      return { report: structuredClone(report), model: modelOf(platform, model) };
    } finally {
      hardware.close();
    }
  });
}
