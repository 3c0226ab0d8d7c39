/** The families' declarations, and the checks that follow from them. The page runs this too. */
import type { Task } from "../base/task.ts";
import { BOOSTING } from "./boosting/family.ts";
import type { Description, Family } from "./family.ts";
import { FOREST, TREE } from "./forest/family.ts";
import { LINEAR } from "./linear/family.ts";
import { LOSS } from "./loss-parameters.ts";
import { NEURAL } from "./neural/family.ts";
import {
  MODEL_KINDS,
  type ModelKind,
  type Parameter,
  type ParameterValue,
  type Params,
} from "./parameters.ts";

export const FAMILIES: Record<ModelKind, Family> = {
  linear: LINEAR,
  tree: TREE,
  forest: FOREST,
  boosting: BOOSTING,
  neural: NEURAL,
};

export const kindsFor = (task: Task) => MODEL_KINDS.filter((kind) => FAMILIES[kind].tasks.includes(task));

/** For any model of a report or a file. A blend is of no family: it is made of fitted models. */
export const DESCRIPTIONS: Record<ModelKind | "blend", Description> = {
  ...FAMILIES,
  blend: {
    label: "A blend of models",
    help: "A weighted mean of other models.",
    parameters: [],
    tags: { hasTrees: false, hasCoefficients: false, usesDesignMatrix: false },
  },
};

export function isBlend<Model extends { kind: ModelKind | "blend" }>(
  model: Model,
): model is Model & { kind: "blend" } {
  return model.kind === "blend";
}

/** What the parameter accepts, as the end of a sentence. */
export function describeRange(parameter: Parameter): string {
  if (parameter.type === "boolean") return "true or false";
  if (parameter.type === "choice") {
    return `one of ${parameter.choices.join(", ")}${parameter.orAmount ? ", a count, or a fraction up to 1" : ""}`;
  }
  const { min, aboveMin, max } = parameter;
  const noun = parameter.type === "integer" ? "a whole number" : "a number";
  if (max === undefined) return `${noun} ${aboveMin ? "above" : "of at least"} ${min}`;
  const top = max.toLocaleString("en-US");
  return aboveMin ? `${noun} above ${min} and at most ${top}` : `${noun} from ${min} to ${top}`;
}

function accepts(parameter: Parameter, value: ParameterValue): boolean {
  if (parameter.type === "boolean") return typeof value === "boolean";
  if (parameter.type === "choice") {
    if (typeof value === "string" && parameter.choices.includes(value)) return true;
    const amount = typeof value === "boolean" ? NaN : Number(value);
    return Boolean(parameter.orAmount) && amount > 0 && (amount <= 1 || Number.isInteger(amount));
  }
  if (typeof value !== "number" || !Number.isFinite(value)) return false;
  if (parameter.type === "integer" && !Number.isInteger(value)) return false;
  return (
    (parameter.aboveMin ? value > parameter.min : value >= parameter.min) &&
    value <= (parameter.max ?? Infinity)
  );
}

/** Undefined when the value is fine. */
export function parameterProblem(parameter: Parameter, value: ParameterValue): string | undefined {
  if (accepts(parameter, value)) return undefined;
  const given = typeof value === "string" ? `"${value}"` : value;
  return `${parameter.name} must be ${describeRange(parameter)}, not ${given}.`;
}

/** Every declared parameter, with defaults for the ones not given. */
export function resolveParams(kind: ModelKind, given: Params = {}): Params {
  const fill = ({ name, default: usual, defaultWhen }: Parameter) => [
    name,
    given[name] ??
      (defaultWhen && given[defaultWhen.name] === defaultWhen.value ? defaultWhen.default : usual),
  ];
  return Object.fromEntries(FAMILIES[kind].parameters.map(fill));
}

/** The values of `loss` that a regression with these settings can take. Every model can take "squared". */
export function lossesOf(kind: ModelKind, given: Params = {}): readonly string[] {
  const parameter = FAMILIES[kind].parameters.find(({ name }) => name === LOSS.name);
  if (parameter?.type !== "choice") return [LOSS.default];
  const { onlyWhen, choices } = parameter;
  return !onlyWhen || resolveParams(kind, given)[onlyWhen.name] === onlyWhen.value ? choices : [LOSS.default];
}

/** Whether more of the parameter makes a model simpler. */
export const restrains = (kind: ModelKind, name: string) =>
  FAMILIES[kind].parameters.some((one) => one.name === name && "restrains" in one && one.restrains);
