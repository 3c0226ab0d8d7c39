/** The saved run (docs/reference/exports.md). Its first part is the summary; each finished model then has two, and the winner's refit one. */
import { z } from "zod";
import { InputError } from "../../base/errors.ts";
import { pack, unpack } from "../../base/pack.ts";
import { joinParts, openParts, zipPart } from "../../base/parts-file.ts";
import { pause } from "../../base/pause.ts";
import { predictionWidth, TASK_NAMES } from "../../base/task.ts";
import { validate } from "../../base/validate.ts";
import { quote } from "../../base/words.ts";
import { evaluate, evaluationSchema, sourceSchema, type Evaluation } from "../../explain/evaluation.ts";
import { modelFromText, modelToText } from "../../pipeline/model-file.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import { outcomesOf } from "../../tuning/outcomes.ts";
import { choicesSchema } from "../plan/choices.ts";
import { askedUse } from "../plan/dependence.ts";
import { digestOf } from "./digest.ts";
import { checkExperiment } from "../spec/parse.ts";
import type { DataPlan, Supervision } from "../plan/plan.ts";
import { reportSchema, type Report } from "../results/report.ts";
import type { Run } from "../run/run.ts";
import type { Experiment } from "../spec/schema.ts";
import { splitReport } from "../plan/split-report.ts";
import type { Trained } from "../run/trained.ts";

export const RUN_FORMAT = { noun: "run", format: "tabfit-run", version: 2 };
const SUBJECT = "The run file";

export interface RunSummary {
  experiment: Experiment;
  report: Report;
  /** By name, for the models that are done. */
  evaluations: Map<string, Evaluation>;
}

export interface StoredRun extends RunSummary, Pick<Head, "data" | "choices">, Pick<Run, "delivered"> {
  trained: Map<string, Trained>;
}

const headSchema = z
  .object({
    report: reportSchema,
    choices: choicesSchema,
    /** Whether the last part is the winner as fitted on all rows. */
    hasRefit: z.boolean().default(false),
    /** Of the plan's table, whose rows the predictions name. */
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

type Head = z.infer<typeof headSchema>;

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

export function evaluationOf({ target }: Supervision, { predicted }: Trained): Evaluation {
  const { rows, predictions, source } = predicted;
  return evaluate(outcomesOf(target, rows, predictions), target.classes, source);
}

export const digestFor = ({ target, features }: Report, { table }: DataPlan) =>
  digestOf(table, [target, ...features]);

const modelPart = (pipeline: Pipeline) => zipPart(new TextEncoder().encode(modelToText(pipeline)));

export async function runToFile({ plan, report, trained, delivered }: Run): Promise<Blob> {
  const data = { rowCount: plan.table.rowCount, digest: await digestFor(report, plan) };
  const evaluations: Head["evaluations"] = [];
  const parts: Blob[] = [];
  for (const [name, model] of trained) {
    const { pipeline, ...rest } = model;
    evaluations.push([name, evaluationOf(plan, model)]);
    await pause();
    parts.push(await modelPart(pipeline), await zipPart(pack(rest)));
  }
  // A refit that fails is made again when it is next asked for.
  const refit = await (report.refit ? delivered.get(report.winner ?? "") : undefined)?.catch(() => undefined);
  if (refit) parts.push(await modelPart(refit));
  const { experiment, choices } = plan;
  const head = { experiment, report, data, choices, evaluations, hasRefit: refit !== undefined };
  return joinParts(RUN_FORMAT, [await zipPart(pack(head)), ...parts]);
}

/** Version 1 made no choices beyond the task and the features, and had no refit. */
function fromVersion1(stored: unknown, experiment: Experiment) {
  const report = z.looseObject({ task: z.enum(TASK_NAMES), features: z.array(z.string()) });
  const head = validate(z.looseObject({ report }), stored, SUBJECT);
  const { task, features } = head.report;
  const predictFor = askedUse(experiment) ?? "similar";
  const choices = {
    task,
    features,
    predictFor,
    steps: [],
    outliers: [],
    codes: [],
    text: [],
    series: [],
    refit: false,
  };
  const split = splitReport(experiment, predictFor, "testWhere" in (experiment.split ?? {}));
  return { ...head, choices, report: { ...head.report, split, refit: false } };
}

async function open(file: Blob) {
  const { part, version } = await openParts(file, RUN_FORMAT);
  const stored = await part(0, unpack);
  const experiment = checkExperiment(
    validate(z.object({ experiment: z.unknown() }), stored, SUBJECT).experiment,
  );
  const current = version === 1 ? fromVersion1(stored, experiment) : stored;
  // The report is kept as it was written, so that its download is the same after a reload.
  const head = { ...validate(headSchema, current, SUBJECT), report: (current as Head).report };
  return { part, head, summary: { experiment, report: head.report, evaluations: new Map(head.evaluations) } };
}

export const summaryFromFile = async (file: Blob): Promise<RunSummary> => (await open(file)).summary;

export async function runFromFile(file: Blob): Promise<StoredRun> {
  const { part, head, summary } = await open(file);
  const { task, classes, features, winner } = head.report;
  const known = new Set([...features, summary.experiment.exposureColumn]);
  async function modelAt(place: number, name: string): Promise<Pipeline> {
    const pipeline = modelFromText(await part(place, (bytes) => new TextDecoder().decode(bytes)));
    const isOfRun =
      pipeline.task === task &&
      JSON.stringify(pipeline.classes) === JSON.stringify(classes) &&
      pipeline.features.every((feature) => known.has(feature.name));
    if (isOfRun) return pipeline;
    throw new InputError(`${SUBJECT} is not valid: the model ${quote(name)} is of another run.`);
  }
  const trained = new Map<string, Trained>();
  for (const [index, [name]] of head.evaluations.entries()) {
    const pipeline = await modelAt(1 + 2 * index, name);
    const rest = (await part(2 + 2 * index, unpack)) as Omit<Trained, "pipeline">;
    validate(predictedSchema(head), rest, SUBJECT, [name]);
    trained.set(name, { ...rest, pipeline });
  }
  const delivered: Run["delivered"] = new Map();
  if (head.hasRefit && winner !== null)
    delivered.set(winner, Promise.resolve(await modelAt(1 + 2 * trained.size, winner)));
  return { ...summary, data: head.data, choices: head.choices, trained, delivered };
}
