/** The migration of version 1, which had one open file with the only test file and explore view, and one list of thresholds. */
import { z } from "zod";
import { validate } from "../base/validate.ts";
import type { Experiment } from "../experiment/spec/schema.ts";
import { summaryFromFile } from "../experiment/stored/run-file.ts";
import { withItsReading, type Reader } from "../experiment/stored/stored-set-up.ts";
import { readOptionsSchema } from "../io/read-options.ts";
import { DEFAULT_THRESHOLD } from "../metrics/classification.ts";
import { storedExperiment as experiment } from "./draft.ts";
import type { Parts } from "./project.ts";

const setUp = z.looseObject({ dataFile: z.string(), experiment });

/** Only what is moved: the rest is checked as version 2. */
const schema = z.looseObject({
  dataFile: z.string(),
  experiment,
  read: readOptionsSchema.optional(),
  otherFiles: z.array(z.object({ file: z.string(), experiment })),
  runs: z.array(setUp.extend({ number: z.int(), packed: z.string() })),
  unfinished: setUp.optional(),
  picked: z.string().optional(),
  /** Of the shown run's picked model. A record without `thresholds` has no other. */
  threshold: z.number().min(0).max(1),
  thresholds: z.array(z.looseObject({ run: z.int() })).optional(),
});

async function loneThreshold({ runs: [shown], picked, threshold }: z.infer<typeof schema>, parts: Parts) {
  const packed = shown && parts.get(shown.packed);
  const report = packed && (await summaryFromFile(packed).catch(() => undefined))?.report;
  const named = (name?: string | null) => report?.models.find((model) => model.name === name);
  const model = named(picked) ?? named(report?.winner);
  const isSet = model && threshold !== (model.threshold?.value ?? DEFAULT_THRESHOLD);
  return isSet ? [{ run: shown.number, model: model.name, value: threshold }] : [];
}

export async function fromVersion1(stored: unknown, parts: Parts, reader?: Reader): Promise<unknown> {
  const record = validate(schema, stored, "This project");
  const { dataFile, testFile, read, explore, runs, unfinished } = record;
  const fileAt = (key: string) => [parts.get(key)].find((part) => part instanceof File);
  const data = fileAt(dataFile)?.name;
  // An experiment that was waiting for its data stood in the place of the file's own.
  const waiting = record.experiment.data === data ? undefined : record.experiment;
  const own: Experiment = waiting
    ? { format: "tabfit-experiment", version: 1, data, read }
    : record.experiment;

  const isResult = (key: string, { read }: Experiment) =>
    read?.types !== undefined && /^result(-\d+)?\.csv$/.test(fileAt(key)?.name ?? "");
  /** Set-ups that read a file alike go on doing so, which also spares reading it for each. */
  const readings = new Map<string, Experiment>();
  async function reread(key: string, stored: Experiment): Promise<Experiment> {
    // Every row of a query's result is data, even a sum.
    const setUp = isResult(key, stored)
      ? { ...stored, read: { ...stored.read, skipRows: { first: 0, last: 0, ...stored.read?.skipRows } } }
      : stored;
    const [file, id] = [fileAt(key), JSON.stringify([key, stored.read])];
    if (!file || !reader) return setUp;
    if (!readings.has(id)) readings.set(id, await withItsReading(file, setUp, reader));
    const { read, text } = readings.get(id)!;
    return { ...setUp, ...(read && { read }), ...(text && { text }) };
  }

  const files: object[] = [];
  for (const listed of [{ file: dataFile, experiment: own, testFile, explore }, ...record.otherFiles]) {
    const options = listed.experiment.read;
    files.push({
      ...listed,
      id: files.length + 1,
      sheet: [options?.file, options?.sheet].filter(Boolean).join(" / ") || undefined,
      isResult: isResult(listed.file, listed.experiment) || undefined,
      experiment: await reread(listed.file, listed.experiment),
    });
  }
  for (const run of unfinished ? [...runs, unfinished] : runs)
    run.experiment = await reread(run.dataFile, run.experiment);
  const thresholds = record.thresholds ?? (await loneThreshold(record, parts));
  return {
    ...record,
    files,
    open: 1,
    waiting,
    runs: runs.map((run) => ({
      ...run,
      key: run.packed,
      thresholds: thresholds.filter((set) => set.run === run.number),
    })),
    runCount: Math.max(0, ...runs.map(({ number }) => number)),
    unfinished: unfinished ? [{ ...unfinished, key: "unfinished" }] : [],
  };
}
