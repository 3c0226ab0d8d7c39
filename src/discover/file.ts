/** The saved result, which a project holds: the report, then the model's file. */
import { InputError } from "../base/errors.ts";
import { joinParts, openParts, zipPart } from "../base/parts-file.ts";
import { isDiscovery } from "../base/task.ts";
import { validate } from "../base/validate.ts";
import { experimentSchema } from "../experiment/spec/schema.ts";
import { modelToText, scorerFromText } from "../pipeline/model-file.ts";
import { discoveryReportSchema } from "./report.ts";
import type { Discovery } from "./run.ts";

const FORMAT = { noun: "discovery", format: "tabfit-discovery", version: 1 };
const SUBJECT = "The discovery file";

export async function discoveryToFile({ report, model, experiment }: Discovery): Promise<Blob> {
  const texts = [JSON.stringify(report), modelToText(model), JSON.stringify(experiment)];
  return joinParts(FORMAT, await Promise.all(texts.map((text) => zipPart(new TextEncoder().encode(text)))));
}

export async function discoveryFromFile(file: Blob): Promise<Discovery> {
  const { part } = await openParts(file, FORMAT);
  const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  const json = (index: number) => part(index, (bytes): unknown => JSON.parse(textOf(bytes)));
  const report = validate(discoveryReportSchema, await json(0), SUBJECT);
  const model = scorerFromText(await part(1, textOf));
  if (!isDiscovery(model) || model.task !== report.task)
    throw new InputError(`${SUBJECT} is damaged: its model is not that of its report.`);
  return { report, model, experiment: validate(experimentSchema, await json(2), SUBJECT) };
}
