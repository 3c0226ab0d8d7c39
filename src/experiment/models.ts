/** Checks the experiment's models and lays out their grids. */
import { InputError } from "../base/errors.ts";
import type { Task } from "../base/task.ts";
import { validate } from "../base/validate.ts";
import { count, quote, suggestion } from "../base/words.ts";
import { DEFAULT_ENCODING, type Encoding } from "../features/encoding.ts";
import { LEARNERS, parameterProblem, resolveParams } from "../models/catalogue.ts";
import type { Cell } from "../models/learner.ts";
import type { ModelKind, ParameterValue, Params } from "../models/parameters.ts";
import { expandGrid, gridSize } from "../tuning/grid.ts";
import { encodingSchema, type Experiment, type ModelSpec } from "./schema.ts";

export interface PlannedModel {
  name: string;
  kind: ModelKind;
  cells: Cell[];
  /** Each cell's swept values. */
  swept: Params[];
}

const MOST_CELLS = 10_000;
const ENCODING_PREFIX = "encoding.";

/** Choices that suit only classes, or only numbers. */
const FOR_CLASSES: Record<string, ParameterValue[]> = {
  impurity: ["gini", "entropy"],
  lossType: ["logistic"],
};
const FOR_NUMBERS: Record<string, ParameterValue[]> = {
  impurity: ["variance"],
  lossType: ["squared", "absolute"],
};

function checkParameter(
  { name: model, kind }: ModelSpec,
  name: string,
  value: ParameterValue,
  task: Task,
): void {
  const { parameters } = LEARNERS[kind];
  const parameter = parameters.find((candidate) => candidate.name === name);
  const names = parameters.map((candidate) => candidate.name);
  let problem = parameter
    ? parameterProblem(parameter, value)
    : `a ${kind} model has no parameter ${quote(name)}.${suggestion(name, names) || ` It has ${names.join(", ")}.`}`;
  if (!problem && (task === "regression" ? FOR_CLASSES : FOR_NUMBERS)[name]?.includes(value)) {
    problem = `${name} ${quote(String(value))} does not suit a ${task} task.`;
  }
  if (problem) throw new InputError(`Model ${quote(model)}: ${problem}`);
}

function cellOf(spec: ModelSpec, swept: Params, encoding: Encoding, task: Task): Cell {
  const entries = Object.entries({ ...spec.params, ...swept });
  const given = entries.filter(([name]) => !name.startsWith(ENCODING_PREFIX));
  for (const [name, value] of given) checkParameter(spec, name, value, task);
  const settings = entries
    .filter(([name]) => name.startsWith(ENCODING_PREFIX))
    .map(([name, value]) => [name.slice(ENCODING_PREFIX.length), value]);
  const own = validate(encodingSchema, Object.fromEntries(settings), `Model ${quote(spec.name)}`, [
    "encoding",
  ]);
  return { params: resolveParams(spec.kind, Object.fromEntries(given)), encoding: { ...encoding, ...own } };
}

export function planModels(specs: readonly ModelSpec[], experiment: Experiment, task: Task): PlannedModel[] {
  const settings = Object.entries(experiment.encoding ?? {}).filter(([, value]) => value !== undefined);
  const encoding: Encoding = { ...DEFAULT_ENCODING, ...Object.fromEntries(settings) };
  return specs.map((spec, index) => {
    const { name, kind, grid = {} } = spec;
    if (specs.findIndex((other) => other.name === name) < index) {
      throw new InputError(`Two models are named ${quote(name)}. Give each its own name.`);
    }
    const size = gridSize(grid);
    if (size > MOST_CELLS) {
      throw new InputError(
        `Model ${quote(name)}: its grid has ${count(size, "cell")}, and the most is ${count(MOST_CELLS, "cell")}.`,
      );
    }
    if (size > 1 && experiment.validation === "none") {
      throw new InputError(
        `Model ${quote(name)} has a grid, but validation is "none", so no cell could be chosen. Validate, or remove the grid.`,
      );
    }
    const swept = expandGrid(grid);
    return { name, kind, swept, cells: swept.map((values) => cellOf(spec, values, encoding, task)) };
  });
}
