/** Checks the experiment's models and lays out their searches. */
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { Stream, streamKey } from "../../base/random.ts";
import type { Task } from "../../base/task.ts";
import { validate } from "../../base/validate.ts";
import { count, quote, suggestion } from "../../base/words.ts";
import { DEFAULT_ENCODING, type Encoding } from "../../features/encoding.ts";
import { FAMILIES, kindsFor, lossesOf, parameterProblem, resolveParams } from "../../models/catalogue.ts";
import { BUCKETS_PREFIX, ENCODING_PREFIX, encodingParams } from "../../models/encoding-parameters.ts";
import type { Trial } from "../../models/learner.ts";
import type { ModelKind, ParameterValue, Params } from "../../models/parameters.ts";
import type { Halving, Standing } from "../../models/recipe.ts";
import type { Candidate } from "../../tuning/halving.ts";
import { greedy, randomTrials, wholeGrid, type Strategy } from "../../tuning/strategy.ts";
import { DEFAULT_SEED } from "../spec/defaults.ts";
import { encodingSchema, type Experiment, type ModelSpec } from "../spec/schema.ts";
import { ownValue } from "../../base/by-name.ts";
import type { Notice } from "../../base/notice.ts";
import { lossNamed } from "../../losses/catalogue.ts";
import { lossOf } from "../../models/loss.ts";
import { lossParams, quantileOf } from "../spec/loss.ts";

export interface PlannedModel {
  name: string;
  kind: ModelKind;
  strategy: Strategy;
  /** In automatic mode. Their winner settles the search that takes the place of `strategy`. */
  halving?: Halving & { strategyAfter(winner: Candidate, standing?: Standing): Strategy };
  trialOf(swept: Params): Trial;
}

/** What a model's settings are checked against. */
export interface Setting {
  task: Task;
  numberFeatures: string[];
  /** False when the formula takes it away. */
  hasIntercept: boolean;
}

const isConstrained = ({ monotone = {} }: Experiment) => Object.keys(monotone).length > 0;

const takesLoss = (kind: ModelKind, { loss }: Experiment, params?: Params) =>
  loss === undefined || lossesOf(kind, params).includes(lossParams(loss).loss!);

/** The families that can follow the experiment's loss and constraints. */
export const ableKinds = (task: Task, experiment: Experiment) =>
  kindsFor(task).filter(
    (kind) =>
      takesLoss(kind, experiment) && (!isConstrained(experiment) || FAMILIES[kind].tags.honoursMonotone),
  );

/** Squared error aims at the mean too, so such a model may stand beside the others. */
export function unusedLossNotices(experiment: Experiment): Notice[] {
  return (experiment.models ?? [])
    .filter(({ kind, params }) => !takesLoss(kind, experiment, params))
    .map(({ name }) => ({
      code: "loss-unused",
      message: `${name} cannot take the ${lossParams(experiment.loss).loss} loss, so it is fitted by squared error.`,
    }));
}

/** The experiment's loss, where the model can take it. */
function sharedLoss({ name, kind }: ModelSpec, own: Params, experiment: Experiment): Params {
  const { loss } = experiment;
  if (loss === "squared") return {};
  if (takesLoss(kind, experiment, own)) return lossParams(loss);
  if (quantileOf(loss) === undefined) return {};
  throw new InputError(
    `Model ${quote(name)} cannot take the ${lossParams(loss).loss} loss, and would predict the mean instead. Remove it, or change it to boosting.`,
  );
}

function problemWith(kind: ModelKind, name: string, value: ParameterValue, task: Task): string | undefined {
  const { parameters } = FAMILIES[kind];
  const parameter = parameters.find((candidate) => candidate.name === name);
  const names = parameters.map((candidate) => candidate.name);
  if (!parameter)
    return `a ${kind} model has no parameter ${quote(name)}.${suggestion(name, names) || ` It has ${names.join(", ")}.`}`;
  const problem = parameterProblem(parameter, value);
  if (problem || parameter.type !== "choice") return problem;
  const suits = parameter.choiceTasks?.[String(value)]?.includes(task) ?? true;
  return suits ? undefined : `${name} ${quote(String(value))} does not suit a ${task} task.`;
}

function encodingOf(
  { name }: ModelSpec,
  values: Params,
  experiment: Experiment,
  { numberFeatures }: Setting,
): Encoding {
  const under = (prefix: string, keep: (key: string) => boolean = () => true) =>
    Object.fromEntries(
      Object.entries(values)
        .filter(([key]) => key.startsWith(prefix) && keep(key))
        .map(([key, value]) => [key.slice(prefix.length), value]),
    );
  const shared = Object.fromEntries(
    Object.entries(experiment.encoding ?? {}).filter(([, value]) => value !== undefined),
  );
  const buckets = { ...experiment.encoding?.buckets, ...under(BUCKETS_PREFIX) };
  const merged = { ...shared, buckets, ...under(ENCODING_PREFIX, (key) => !key.startsWith(BUCKETS_PREFIX)) };
  const encoding = validate(encodingSchema, merged, `Model ${quote(name)}`, ["encoding"]);
  const constrained = Object.keys(buckets).find((column) => ownValue(experiment.monotone ?? {}, column));
  if (constrained !== undefined)
    throw new InputError(
      `monotone: ${quote(constrained)} is cut into buckets, which have no order to follow.`,
    );
  const stray = Object.keys(buckets).find((column) => !numberFeatures.includes(column));
  if (stray === undefined) return { ...DEFAULT_ENCODING, ...encoding };
  throw new InputError(
    `encoding.buckets names ${quote(stray)}, which is not a number feature.${suggestion(stray, numberFeatures)}`,
  );
}

export function trialOf(spec: ModelSpec, swept: Params, experiment: Experiment, setting: Setting): Trial {
  const fromFormula = setting.hasIntercept ? {} : FAMILIES[spec.kind].withoutIntercept;
  const own = { ...fromFormula, ...spec.params, ...swept };
  const values = { ...sharedLoss(spec, own, experiment), ...own };
  const given = Object.entries(values).filter(([name]) => !name.startsWith(ENCODING_PREFIX));
  for (const [name, value] of given) {
    const problem = problemWith(spec.kind, name, value, setting.task);
    if (problem) throw new InputError(`Model ${quote(spec.name)}: ${problem}`);
  }
  const params = resolveParams(spec.kind, Object.fromEntries(given));
  const encoding = encodingOf(spec, values, experiment, setting);
  if (encoding.trend === "add" && lossNamed(lossOf(params, setting.task).loss).link === "log") {
    throw new InputError(
      `Model ${quote(spec.name)}: the ${params.loss} loss cannot learn a distance from a line, which may be negative. Set encoding.trend to "multiply".`,
    );
  }
  return { params, encoding };
}

function strategyOf(
  { grid = {}, search }: ModelSpec,
  usual: Trial,
  { seed = DEFAULT_SEED }: Experiment,
): Strategy {
  if (search?.method === "random")
    return randomTrials(grid, search.cells, streamKey(search.seed ?? seed, Stream.search));
  if (search?.method !== "greedy") return wholeGrid(grid);
  return greedy(grid, { ...usual.params, ...encodingParams(usual.encoding) });
}

function planModel(spec: ModelSpec, experiment: Experiment, setting: Setting): PlannedModel {
  const { name, kind, grid = {} } = spec;
  if (!FAMILIES[kind].tasks.includes(setting.task))
    throw new InputError(`Model ${quote(name)}: a ${kind} model does not suit a ${setting.task} task.`);
  if (isConstrained(experiment) && !FAMILIES[kind].tags.honoursMonotone)
    throw new InputError(
      `Model ${quote(name)}: a ${kind} model cannot keep to monotone. Remove it, or change it to boosting.`,
    );
  const trialFor = (swept: Params) => trialOf(spec, swept, experiment, setting);
  const strategy = strategyOf(spec, trialFor({}), experiment);
  for (const [key, values] of Object.entries(grid)) for (const value of values) trialFor({ [key]: value });
  if (strategy.trialCount > LIMITS.gridCells) {
    throw new InputError(
      `Model ${quote(name)}: its search has ${count(strategy.trialCount, "cell")}, and the most is ${count(LIMITS.gridCells, "cell")}. Try a random or greedy search.`,
    );
  }
  if (strategy.trialCount > 1 && experiment.validation === "none") {
    throw new InputError(
      `Model ${quote(name)} has a grid, but validation is "none", so no cell could be chosen. Validate, or remove the grid.`,
    );
  }
  return { name, kind, strategy, trialOf: trialFor };
}

export function planModels(
  specs: readonly ModelSpec[],
  experiment: Experiment,
  setting: Setting,
): PlannedModel[] {
  const repeated = specs.find(({ name }, index) => specs.findIndex((other) => other.name === name) < index);
  if (repeated) throw new InputError(`Two models are named ${quote(repeated.name)}. Give each its own name.`);
  return specs.map((spec) => planModel(spec, experiment, setting));
}
