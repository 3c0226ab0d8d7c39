/** The saved run (docs/reference/exports.md). Its first part is the summary; each finished model then has two. */
import { z } from "zod";
import { InputError } from "../base/errors.ts";
import { pack, unpack } from "../base/pack.ts";
import { joinParts, openParts, zipPart } from "../base/parts-file.ts";
import { pause } from "../base/pause.ts";
import { predictionWidth } from "../base/task.ts";
import { validate } from "../base/validate.ts";
import { quote } from "../base/words.ts";
import { evaluate, type Evaluation } from "../explain/evaluation.ts";
import { modelFromText, modelToText } from "../pipeline/model-file.ts";
import { outcomesOf } from "../tuning/outcomes.ts";
import { digestOf } from "./digest.ts";
import { checkExperiment } from "./parse.ts";
import type { Plan } from "./plan.ts";
import type { Report } from "./report.ts";
import { evaluationSchema, reportSchema, sourceSchema } from "./results-schema.ts";
import type { Run } from "./run.ts";
import type { Experiment } from "./schema.ts";
import type { Trained } from "./trained.ts";

export const RUN_FORMAT = { noun: "run", format: "tabfit-run", version: 1 };
const SUBJECT = "The run file";

export interface RunSummary {
  experiment: Experiment;
  report: Report;
  /** By name, for the models that are done. */
  evaluations: Map<string, Evaluation>;
}

export interface StoredRun extends RunSummary {
  /** Of the plan's table, whose rows the predictions name. */
  data: { rowCount: number; digest: number };
  trained: Map<string, Trained>;
}

type Head = Omit<StoredRun, "trained" | "evaluations"> & { evaluations: [string, Evaluation][] };

const headSchema = z
  .object({
    report: reportSchema,
    data: z.object({ rowCount: z.int().min(1), digest: z.int() }),
    evaluations: z.array(z.tuple([z.string(), evaluationSchema])),
  })
  .refine(
    ({ report, evaluations }) => {
      const done = report.models.filter(({ status }) => status === "done");
      const isOfRun = ([name, { task }]: (typeof evaluations)[number]) =>
        task === report.task && done.some((model) => model.name === name);
      return (
        new Map(evaluations).size === done.length &&
        evaluations.length === done.length &&
        evaluations.every(isOfRun)
      );
    },
    { path: ["evaluations"], error: "They do not match the finished models" },
  );

function predictedSchema({ report: { task, classes }, data }: Head) {
  const predicted = z
    .object({
      source: sourceSchema,
      rows: z.instanceof(Int32Array),
      predictions: z.instanceof(Float64Array),
    })
    .refine(({ rows }) => rows.every((row) => row >= 0 && row < data.rowCount), "A row is out of range")
    .refine(
      ({ rows, predictions }) => predictions.length === rows.length * predictionWidth(task, classes.length),
      "The predictions do not match the rows",
    );
  return z.object({ predicted, validation: predicted.optional() });
}

export function evaluationOf({ target }: Plan, { predicted }: Trained): Evaluation {
  return evaluate(
    outcomesOf(target, predicted.rows, predicted.predictions),
    target.classes,
    predicted.source,
  );
}

const digestFor = ({ target, features }: Report, { table }: Plan) => digestOf(table, [target, ...features]);

export async function runToFile({ plan, report, trained }: Run): Promise<Blob> {
  const data = { rowCount: plan.table.rowCount, digest: await digestFor(report, plan) };
  const head: Head = { experiment: plan.experiment, report, data, evaluations: [] };
  const parts: Blob[] = [];
  for (const [name, model] of trained) {
    const { pipeline, ...rest } = model;
    head.evaluations.push([name, evaluationOf(plan, model)]);
    await pause();
    parts.push(await zipPart(new TextEncoder().encode(modelToText(pipeline))), await zipPart(pack(rest)));
  }
  return joinParts(RUN_FORMAT, [await zipPart(pack(head)), ...parts]);
}

async function open(file: Blob) {
  const part = await openParts(file, RUN_FORMAT);
  const head = (await part(0, unpack)) as Head;
  // The original is kept, with any keys that the schema does not name.
  validate(headSchema, head, SUBJECT);
  const summary = {
    experiment: checkExperiment(head.experiment),
    report: head.report,
    evaluations: new Map(head.evaluations),
  };
  return { part, head, summary };
}

export const summaryFromFile = async (file: Blob): Promise<RunSummary> => (await open(file)).summary;

export async function runFromFile(file: Blob): Promise<StoredRun> {
  const { part, head, summary } = await open(file);
  const { task, classes, features } = head.report;
  const trained = new Map<string, Trained>();
  for (const [index, [name]] of head.evaluations.entries()) {
    const pipeline = modelFromText(await part(1 + 2 * index, (bytes) => new TextDecoder().decode(bytes)));
    const isOfRun =
      pipeline.task === task &&
      JSON.stringify(pipeline.classes) === JSON.stringify(classes) &&
      pipeline.features.every((feature) => features.includes(feature.name));
    if (!isOfRun)
      throw new InputError(`${SUBJECT} is not valid: the model ${quote(name)} is of another run.`);
    const rest = (await part(2 + 2 * index, unpack)) as Omit<Trained, "pipeline">;
    validate(predictedSchema(head), rest, SUBJECT, [name]);
    trained.set(name, { ...rest, pipeline });
  }
  return { ...summary, data: head.data, trained };
}

/** Whether a plan that was made again has the rows that the stored predictions are of. */
export async function isPlanOf({ report, data }: StoredRun, plan: Plan): Promise<boolean> {
  return (
    plan.table.rowCount === data.rowCount &&
    plan.targetName === report.target &&
    JSON.stringify(plan.target.classes) === JSON.stringify(report.classes) &&
    report.features.every((name) => plan.table.has(name)) &&
    (await digestFor(report, plan)) === data.digest
  );
}
