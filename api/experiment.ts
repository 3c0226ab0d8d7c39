/** An experiment and its data, as callers give them. */
import { z } from "zod";
import { InputError } from "../src/base/errors.ts";
import { checkExperiment, parseExperiment } from "../src/experiment/spec/parse.ts";
import type { Experiment } from "../src/experiment/spec/schema.ts";
import type { ReadResult } from "../src/io/read-table.ts";
import { inTableNamed, joinedTables, withRelated } from "../src/prepare/related/tables.ts";
import { controlSchema, tablesSchema } from "./control.ts";
import { refuseFileName, typeNameOf, wrongForm, type Platform } from "./data.ts";
import { originOf, readData } from "./table.ts";
import type * as Api from "./types.ts";

export const workSchema = controlSchema.extend({
  threads: z.int().min(1).max(256).optional(),
  tables: tablesSchema,
});

export function experimentFrom(given: Api.Experiment | string): Experiment {
  if (typeof given === "string") {
    refuseFileName(given, "Read the file, and pass its text.");
    return parseExperiment(given);
  }
  if (originOf(given)) throw new InputError("Give the experiment first, and then the table.");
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

export async function sourceWithTables(
  platform: Platform,
  experiment: Experiment,
  data: Api.Table | Api.Data,
  { tables = {}, signal }: { tables?: object; signal?: AbortSignal },
): Promise<ReadResult> {
  const main = await sourceFor(platform, data, experiment, signal);
  const [joined, related] = [joinedTables(experiment.prepare), new Map<string, ReadResult>()];
  for (const [name, table] of Object.entries(tables))
    related.set(
      name,
      await inTableNamed(name, sourceFor(platform, table, { read: joined.get(name) }, signal)),
    );
  return withRelated(main, related);
}
