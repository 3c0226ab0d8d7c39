/** The downloads that most jobs end with. */
import type { RowOrder, RowView } from "../../../src/pipeline/row-view.ts";
import type { Arranged, DownloadChoice, ModelSummary } from "../../../src/worker/api.ts";
import {
  count,
  DISCOVERY_TASKS,
  hasTarget,
  isDiscovery,
  quotedName,
  TASKS,
} from "../../../src/worker/declarations.ts";

export type Subject = Pick<ModelSummary, "task" | "target" | "classes">;

const hasThreshold = (subject: Subject) => hasTarget(subject) && TASKS[subject.task].hasThreshold;

export interface Preset extends DownloadChoice {
  label: string;
  note: string;
  /** Ends the file's name. */
  suffix: string;
}

/** The model's own columns, which take a suffix where the training file has their names. */
export interface Outputs {
  prediction: string;
  /** What ranks the rows: a number's prediction, or the positive class's probability. */
  score?: string;
}

export function outputsOf(subject: Subject, names: readonly string[]): Outputs {
  if (isDiscovery(subject)) {
    const { output, ranks } = DISCOVERY_TASKS[subject.task];
    return { prediction: output, score: ranks ? output : undefined };
  }
  const { classes } = subject;
  const named = (name: string) => (names.includes(`${name}_model`) ? `${name}_model` : name);
  const prediction = named("prediction");
  const score = { regression: prediction, binary: named(`probability_${classes[1]}`), multiclass: undefined };
  return { prediction, score: hasTarget(subject) ? score[subject.task] : undefined };
}

export const highestFirst = ({ score }: Outputs): RowOrder | undefined =>
  score === undefined ? undefined : { column: score, descending: true };

const USUAL_TOP = 100;

interface Setting {
  subject: Subject;
  table: Arranged;
  outputs: Outputs;
  /** What is on show. */
  view: RowView;
  /** Whether the rows are all held, and so can be filtered. */
  isWhole: boolean;
  /** The headings of a sample submission. */
  sample?: readonly string[];
}

function submissions({ subject, table, outputs, sample = [] }: Setting): Preset[] {
  if (isDiscovery(subject)) return [];
  const isSampled = sample.length === 2 && table.columns.some(({ name }) => name === sample[0]);
  const key = isSampled ? sample[0] : (table.identifier ?? table.rowNumber);
  const wanted = sample.length === 2 ? sample[1] : subject.target;
  const heading = wanted === key ? outputs.prediction : wanted;
  const preset = (label: string, name: string, what = ""): Preset => ({
    label,
    note: `Every row: ${key} and ${heading}${what}`,
    suffix: "submission",
    columns: [{ name: key }, { name, heading }],
  });
  const ofClass = preset("Submission", outputs.prediction);
  if (!hasThreshold(subject)) return [ofClass];
  return [
    ofClass,
    preset("Submission of probabilities", outputs.score!, `, as the chance of ${subject.classes[1]}`),
  ];
}

function callList({ subject, outputs, view: { where, top }, isWhole }: Setting): Preset[] {
  const order = highestFirst(outputs);
  if (!order) return [];
  const [label, suffix] = hasThreshold(subject) ? ["Call list", "call-list"] : ["Top rows", "top"];
  const among = where ? " that meet the filter" : "";
  if (hasThreshold(subject) && top === undefined && isWhole) {
    const positive = subject.classes[1];
    const isFlagged = `${quotedName(outputs.prediction)} = '${positive.replace(/['\\]/g, "\\$&")}'`;
    const view = { where: where ? `(${where}) AND ${isFlagged}` : isFlagged, order };
    return [{ label, note: `The rows predicted ${positive}${among}, likeliest first`, suffix, view }];
  }
  const view = { where, order, top: top ?? USUAL_TOP };
  const note = `The top ${count(view.top, "row")}${among}, by ${order.column}`;
  return [{ label, note, suffix, view }];
}

export const presetsFor = (setting: Setting) => [...submissions(setting), ...callList(setting)];
