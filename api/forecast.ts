import { z } from "zod";
import { indices } from "../src/base/arrays.ts";
import { readFuture } from "../src/forecast/future-file.ts";
import { forecastTable } from "../src/forecast/output.ts";
import { planForecast } from "../src/forecast/plan.ts";
import { runForecast } from "../src/forecast/run.ts";
import type { Host } from "../src/platform/host.ts";
import { checkOptions, controlled } from "./control.ts";
import { blobOf, type Platform } from "./data.ts";
import { experimentFrom, sourceWithTables, workSchema } from "./experiment.ts";
import { cellOf } from "./table.ts";
import type * as Api from "./types.ts";

const optionsSchema = workSchema.extend({
  future: z.unknown().optional(),
  interval: z.number().gt(0).lt(1).optional(),
});

export async function forecastOn(
  platform: Platform,
  hostWith: (threads?: number) => Host,
  ...[given, data, options]: Parameters<typeof Api.forecast>
): Promise<Api.Forecast> {
  const { threads, tables, future: second, interval, ...rest } = checkOptions(optionsSchema, options);
  const experiment = experimentFrom(given);
  return controlled(rest, async ({ signal, onProgress }) => {
    const source = await sourceWithTables(platform, experiment, data, { tables, signal });
    const future =
      second === undefined
        ? undefined
        : await readFuture(await blobOf(platform, second as Api.Data, {}), source, { signal });
    const { pool } = hostWith(threads);
    try {
      const plan = await planForecast(source, experiment, {
        future: future?.table,
        signal,
        patternPool: pool,
      });
      plan.notices.unshift(...source.notices, ...(future?.notices ?? []));
      const result = await runForecast(plan, { pool, signal, onProgress });
      const table = forecastTable(result, { interval });
      const columns = table.names.map((name) => [name, table.column(name)] as const);
      const rowAt = (row: number) =>
        Object.fromEntries(columns.map(([name, column]) => [name, cellOf(column, row)]));
      return { report: structuredClone(result.report), rows: Array.from(indices(table.rowCount), rowAt) };
    } finally {
      pool.close();
    }
  });
}
