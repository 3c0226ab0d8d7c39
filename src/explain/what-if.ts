/** One row of raw inputs, as a person types them, through a pipeline's steps to its explained prediction. */
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import type { Stoppable } from "../expression/stoppable.ts";
import { plainNumber } from "../io/cells/numbers.ts";
import type { ColumnReading } from "../io/reading.ts";
import type { Contributions } from "../models/predictor.ts";
import { featureLevels } from "../pipeline/known-levels.ts";
import { rangeNotices } from "../pipeline/odd-rows.ts";
import { membersOf, weightedMean, type Pipeline } from "../pipeline/pipeline.ts";
import { columnsFor, predictPrepared } from "../pipeline/predict.ts";
import { applySteps } from "../prepare/apply.ts";
import { shownText, type Column, type ColumnType } from "../table/column.ts";
import { yearFirstDatetime } from "../table/datetime-text.ts";
import { Table } from "../table/table.ts";
import { contributionsOf } from "./contributions.ts";
import { markedText, type MarkedText } from "./words.ts";

export const MOST_CHOICES = 200;

export interface WhatIfField {
  name: string;
  type: ColumnType;
  /** Of text, its common levels. Of a boolean, how false and true are spelt. */
  choices: readonly string[];
  /** The model reads its words. */
  isText?: boolean;
}

export interface WhatIfRow {
  /** For each of the pipeline's `inputs`, in its clean spelling (see `cellText`). Empty is missing. */
  cells: readonly string[];
  /** The class to explain, of a multiclass model. Without it, the likeliest. */
  output?: number;
  /** The row's place in its file, which keys the steps' random functions. */
  sourceRow?: number;
}

export interface WhatIf {
  /** See `predictionWidth`. */
  prediction: number[];
  output: number;
  /** The model's columns, with what the steps made of the row. */
  columns: { name: string; text: string | null }[];
  /** A single model is its own only member. `prediction` is that of the explained output. */
  members: (Contributions & { name: string; weight: number; prediction: number })[];
  /** The members' weighted sum, for a blend whose members all add up on the prediction's own scale. */
  whole?: Contributions;
  /** The row's free text that is not blank. */
  texts: MarkedText[];
  notices: Notice[];
}

/** From the model alone, with no data. */
export function fieldsOf(pipeline: Pipeline): WhatIfField[] {
  const texts = new Set(pipeline.features.filter(({ kind }) => kind === "text").map(({ name }) => name));
  return pipeline.inputs.map(({ name, type }) => ({
    name,
    type,
    ...(texts.has(name) && { isText: true }),
    choices:
      type === "boolean"
        ? ["false", "true"]
        : type === "text"
          ? (featureLevels(pipeline).get(name) ?? []).slice(0, MOST_CHOICES)
          : [],
  }));
}

function columnFrom({ name, type }: ColumnReading, cell: string): Column {
  if (type === "text") return { type, codes: Int32Array.of(cell === "" ? -1 : 0), levels: [cell] };
  const text = cell.trim();
  const checked = (value: number, wanted: string) => {
    if (text === "" || Number.isFinite(value)) return Float64Array.of(value);
    throw new InputError(`${quote(name)} needs ${wanted}, not ${quote(text)}.`);
  };
  if (type === "datetime")
    return { type, values: checked(yearFirstDatetime(text), "a date such as 2024-05-30") };
  if (type === "boolean") {
    const value = text === "true" ? 1 : text === "false" ? 0 : NaN;
    return { type, values: checked(value, "true or false"), spellings: ["false", "true"] };
  }
  const values = checked(plainNumber(text, "."), "a number such as 12.5");
  return { type: values[0] % 1 ? "number" : type, values };
}

function wholeOf(members: WhatIf["members"]): Contributions | undefined {
  const [{ scale, values }] = members;
  const isAdditive = scale === "target" || scale === "probability";
  if (members.length < 2 || !isAdditive || members.some((member) => member.scale !== scale)) return undefined;
  const sum = (part: (member: Contributions) => number) =>
    members.reduce((total, member) => total + member.weight * part(member), 0);
  return {
    scale,
    base: sum(({ base }) => base),
    values: values.map((_, at) => sum((own) => own.values[at])),
    ...(members.some(({ isApproximate }) => isApproximate) && { isApproximate: true }),
  };
}

/** `background` is a prepared sample of the training rows; see `contributionsOf`. */
export async function whatIf(
  pipeline: Pipeline,
  { cells, output: chosen, sourceRow }: WhatIfRow,
  { background, ...stoppable }: Stoppable & { background?: Table } = {},
): Promise<WhatIf> {
  const inputs = pipeline.inputs.map((input, at) => [input.name, columnFrom(input, cells[at])] as const);
  const raw = Table.of(1, inputs, sourceRow);
  const { table } = await applySteps(raw, pipeline.steps, { ...stoppable, seed: pipeline.seed });
  const parts = membersOf(pipeline).map((member) => ({
    ...member,
    ...predictPrepared(member.pipeline, table),
  }));
  const prediction = [...weightedMean(parts)];
  const output = chosen ?? prediction.indexOf(Math.max(...prediction));
  const members: WhatIf["members"] = [];
  for (const { weight, pipeline: member, predictions } of parts) {
    const own = await contributionsOf(member, table, output, background, stoppable.signal);
    members.push({ name: member.name, weight, prediction: predictions[output], ...own });
  }
  const columns = pipeline.features.map(({ name }) => {
    const column = table.column(name);
    const spelt = background?.column(name);
    const shown =
      column.type === "boolean" && spelt?.type === "boolean" ? { ...spelt, values: column.values } : column;
    return { name, text: shownText(shown, 0) };
  });
  const texts = columns.flatMap(({ text }, input) =>
    text && pipeline.features[input].kind === "text" ? markedText(pipeline, input, output, text) : [],
  );
  const notices = new Map(parts.flatMap((part) => part.notices).map((notice) => [notice.message, notice]));
  return {
    prediction,
    output,
    columns,
    members,
    whole: wholeOf(members),
    texts,
    notices: [...rangeNotices(columnsFor(pipeline, table), pipeline), ...notices.values()],
  };
}
