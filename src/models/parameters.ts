/** A learner declares each parameter once. Validation, forms, the grid editor and the docs come from that. */
import type { Task } from "../base/task.ts";

/** The quickest first. */
export const MODEL_KINDS = ["linear", "tree", "forest", "boosting", "neural"] as const;
export type ModelKind = (typeof MODEL_KINDS)[number];

export type ParameterValue = number | string | boolean;
export type Params = Record<string, ParameterValue>;

interface Described {
  /** Spark's name, where Spark has the parameter. */
  name: string;
  /** Plain words. */
  label: string;
  /** One line. */
  help: string;
  /** Folded away in forms. */
  advanced?: boolean;
  /** It has an effect only for these tasks. Absent: for all. */
  tasks?: readonly Task[];
  /** It has an effect only while another parameter has this value. */
  onlyWhen?: { name: string; value: ParameterValue };
  /** Another default, while another parameter has this value. */
  defaultWhen?: { name: string; value: ParameterValue; default: ParameterValue };
  /** Values worth trying in a grid. */
  sweep?: readonly ParameterValue[];
}

export interface NumberParameter extends Described {
  type: "integer" | "number";
  default: number;
  min: number;
  /** `min` itself is out of range. */
  aboveMin?: boolean;
  max?: number;
  /** Its useful values span orders of magnitude. */
  logarithmic?: boolean;
  /** A search is never widened beyond this. */
  mostUseful?: number;
  /** More of it makes a model simpler and cheaper; of any other number, less does. */
  restrains?: boolean;
}

export interface BooleanParameter extends Described {
  type: "boolean";
  default: boolean;
}

export interface ChoiceParameter extends Described {
  type: "choice";
  default: string;
  choices: readonly string[];
  /** The choices that suit only some tasks. */
  choiceTasks?: Partial<Record<string, readonly Task[]>>;
  /** A whole count, or a fraction up to 1, is accepted as well. */
  orAmount?: boolean;
}

export type Parameter = NumberParameter | BooleanParameter | ChoiceParameter;

/** Ranges that many parameters have. */
export const FRACTION = { type: "number", min: 0, aboveMin: true, max: 1 } as const;
export const PENALTY = { type: "number", min: 0, logarithmic: true, restrains: true } as const;

export const validationFraction: NumberParameter = {
  name: "validationFraction",
  label: "Rows set aside for stopping",
  help: "The share of the training rows that early stopping watches.",
  type: "number",
  default: 0.1,
  min: 0,
  aboveMin: true,
  max: 0.5,
  advanced: true,
};
