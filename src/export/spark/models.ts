/** The part of the script that lists the models, each with the pipeline of every trial. */
import { distinctItems, gather } from "../../base/arrays.ts";
import { formatScore } from "../../base/digits.ts";
import { InputError } from "../../base/errors.ts";
import { count, inSentence, quote, quoteList } from "../../base/words.ts";
import { isAutomatic } from "../../experiment/spec/effort.ts";
import type { PlannedModel } from "../../experiment/plan/models.ts";
import type { Plan } from "../../experiment/plan/plan.ts";
import type { ModelReport, Report } from "../../experiment/results/report.ts";
import { bestBy, METRICS } from "../../metrics/names.ts";
import { FAMILIES, isBlend } from "../../models/catalogue.ts";
import type { Params } from "../../models/parameters.ts";
import { learntData } from "../../models/response.ts";
import { expandGrid, gridSize, valuesOf, type Grid } from "../../tuning/grid.ts";
import { targetIn } from "../../tuning/outcomes.ts";
import type { Differences } from "./differences.ts";
import type { Encoders } from "./encoders.ts";
import { isFaithful, sparkLearnerOf, SPARK_LEARNERS, type Context } from "./learners.ts";
import { call, define, dictionary, enclosed, list, literal } from "./python.ts";

/** A greedy search over a grid of no more trials becomes the whole grid. */
const MOST_GREEDY_CELLS = 200;

interface Search {
  model: PlannedModel;
  trials: Params[];
  /** Present when the trials are all of it. */
  grid?: Grid;
}

const isOnSpark = ({ kind }: PlannedModel) => SPARK_LEARNERS[kind] !== "unsupported";

const noSparkLearner = (models: readonly { name: string }[], wayOn: string) =>
  new InputError(
    `${quoteList(models.map(({ name }) => name))} cannot be exported to Spark, which has no such learner. ${wayOn}, or export the trained model to ONNX.`,
  );

function bestSingleSearch(
  plan: Plan,
  report: Report | undefined,
  context: Context,
  differences: Differences,
): Search {
  const meanOf = ({ validation }: ModelReport) => validation?.mean ?? NaN;
  const done = report?.models.filter((model) => !isBlend(model) && model.status === "done") ?? [];
  if (done.length === 0)
    throw new InputError("No model finished training, so there are no settings to export.");
  const plannedAs = ({ name }: ModelReport) => plan.models.find((model) => model.name === name)!;
  const known = done.filter((model) => isOnSpark(plannedAs(model)));
  if (known.length === 0) throw noSparkLearner(done, "Let another model finish");
  const trialOf = (model: ModelReport) => plannedAs(model).trialOf(model.best);
  const faithful = known.filter((model) => isFaithful(plannedAs(model).kind, trialOf(model), context));
  const able = faithful.length > 0 ? faithful : known;
  const trendless = able.filter((model) => trialOf(model).encoding.trend === "none");
  const bestOf = (models: ModelReport[]) => bestBy(plan.metric, models, meanOf);
  const first = bestOf(done);
  const best = bestOf(trendless.length > 0 ? trendless : able);
  const note = (message: string) => differences.add("model", message);
  if (!able.includes(first))
    note(
      `${quote(first.name)} did better, but Spark has no such learner. Its validation ${inSentence(METRICS[plan.metric].label)} was ${formatScore(meanOf(first))}, against ${formatScore(meanOf(best))} for ${quote(best.name)}.`,
    );
  else if (best !== first)
    note(
      `${quote(first.name)} did better, but its line in time has no equivalent. Expect larger errors at later dates.`,
    );
  const hasBlendWon = !done.some(({ name }) => name === report!.winner);
  const blend = hasBlendWon ? " The blend that won has no equivalent." : "";
  note(
    `Spark has no automatic mode. The script has the settings of the best single model${able.includes(first) ? "" : " that it can train"}, ${quote(best.name)}, as tuned on ${count(plan.rows.train, "row")}.${blend}`,
  );
  return { model: plannedAs(best), trials: [best.best] };
}

function listedSearch(plan: Plan, model: PlannedModel, differences: Differences): Search {
  const { grid = {}, search } = plan.specs.find(({ name }) => name === model.name)!;
  const trials = distinctItems(model.strategy.stages.flatMap((stage) => stage(undefined)));
  if (search?.method !== "greedy")
    return { model, trials, grid: trials.length === gridSize(grid) ? grid : undefined };
  const isSmall = gridSize(grid) <= MOST_GREEDY_CELLS;
  const instead = isSmall
    ? `all ${count(gridSize(grid), "cell")} are tried`
    : "each parameter is varied from the same start";
  differences.add("model", `${quote(model.name)}: Spark has no greedy search, so ${instead}.`);
  return isSmall ? { model, trials: expandGrid(grid), grid } : { model, trials };
}

function listedSearches(plan: Plan, differences: Differences): Search[] {
  const known = plan.models.filter(isOnSpark);
  if (known.length === 0) throw noSparkLearner(plan.models, "Add a model of another kind");
  for (const { name } of plan.models.filter((model) => !isOnSpark(model)))
    differences.add("model", `${quote(name)} is left out, as Spark has no such learner.`);
  return known.map((model) => listedSearch(plan, model, differences));
}

/** Each trial's stages, but for the learner's arguments, which are code by name. */
function trialsOf({ model, trials }: Search, encoders: Encoders, context: Context) {
  return trials.map((swept) => {
    const { name, encoded, values, watched, inUnits } = sparkLearnerOf(
      model,
      model.trialOf(swept),
      encoders,
      context,
    );
    const statement = `SELECT *, rand(${context.seed + 1000}) < ${watched} AS watched FROM __THIS__`;
    const before = [`*${encoded.name}()`, ...(watched ? [call("SQLTransformer", { statement })] : [])];
    return { swept, before, name, values, after: inUnits ? [call("InUnits", inUnits)] : [] };
  });
}

type SparkTrial = ReturnType<typeof trialsOf>[number];

/** What one argument is in every trial: a constant, or a swept value. Undefined when it is neither. */
function sharedArgument(trials: SparkTrial[], key: string): string | undefined {
  const [first] = trials;
  if (trials.every(({ values }) => literal(values[key]) === literal(first.values[key])))
    return literal(first.values[key]);
  // An argument is left out where it has its default.
  const source = Object.keys(first.swept).find((name) =>
    trials.every(
      ({ values, swept }) =>
        values[key] === swept[name] || (name === key && isDefault(values[key], swept[name])),
    ),
  );
  return source === undefined ? undefined : `cell[${literal(source)}]`;
}

/** "auto" and "all" are Tabfit's words for leaving an argument out, and not always Spark's. */
const isDefault = (argument: unknown, swept: unknown) => argument === undefined && typeof swept !== "string";

function stagesCode(
  { before, name, after }: SparkTrial,
  values: [string, string][],
  hasLevels: boolean,
): string {
  const given = values
    .filter(([, code]) => code !== "None")
    .map(([key, code]) => `${key}=${key === "maxBins" && hasLevels ? `max(${code}, levels)` : code}`);
  const workers = name.startsWith("SparkXGB") ? ["num_workers=workers"] : [];
  return list([...before, enclosed(`${name}(`, [...given, ...workers], ")"), ...after]);
}

function searchCode({ grid }: Search, trials: SparkTrial[], hasLevels: boolean): string {
  const [first] = trials;
  const formOf = ({ before, name, values, after }: SparkTrial) =>
    String([before, name, Object.keys(values), after]);
  const shared = Object.keys(first.values).map((key) => [key, sharedArgument(trials, key)]);
  const isUniform =
    trials.every((trial) => formOf(trial) === formOf(first)) &&
    shared.every(([, code]) => code !== undefined);
  if (trials.length > 1 && isUniform) {
    const all = grid
      ? `grid(${dictionary(valuesOf(grid).map(([name, values]) => [name, literal(values)]))})`
      : list(trials.map(({ swept }) => literal(swept)));
    const stages = stagesCode(first, shared as [string, string][], hasLevels);
    return enclosed("[", [`(cell, ${stages})\nfor cell in ${all}`], "]").replace(/,\n]$/, "\n]");
  }
  const literals = (values: object) =>
    Object.entries(values).map(([key, value]): [string, string] => [key, literal(value)]);
  const codeOf = (trial: SparkTrial) =>
    `(${dictionary(literals(trial.swept))}, ${stagesCode(trial, literals(trial.values), hasLevels)})`;
  return list(trials.map(codeOf));
}

/** Its notes go nowhere. */
function contextOf({ data, split, seed }: Plan): Context {
  const { target, weights, features } = learntData(data);
  return {
    task: target.task,
    seed,
    isWeighted: weights !== null,
    featureCount: features.length,
    isMonotone: features.some((feature) => feature.kind === "number" && feature.monotone),
    learnt: { target: targetIn(target, split.train), weights: weights && gather(weights, split.train) },
    note() {},
  };
}

export function modelsCode(
  plan: Plan,
  report: Report | undefined,
  encoders: Encoders,
  differences: Differences,
) {
  const setting = contextOf(plan);
  const searches = isAutomatic(plan.experiment)
    ? [bestSingleSearch(plan, report, setting, differences)]
    : listedSearches(plan, differences);
  const trialsBySearch = searches.map((search) => {
    const note = (message: string) => differences.add("model", `${quote(search.model.name)}: ${message}`);
    return trialsOf(search, encoders, { ...setting, note });
  });

  const all = trialsBySearch.flat();
  if (plan.dependence && all.some(({ before }) => before.length > 1))
    differences.add("model", "Early stopping watches rows drawn at random, whatever their group or time.");
  const { columns } = encoders;
  const { categories } = columns;
  const bucketCounts = searches.flatMap(({ model, trials }) =>
    trials.flatMap((trial) => Object.values(model.trialOf(trial).encoding.buckets)),
  );
  const hasLevels =
    all.some(({ values }) => "maxBins" in values) && categories.length + bucketCounts.length > 0;
  if (hasLevels)
    differences.add(
      "model",
      "Spark does not pool levels: maxBins is raised where a category has too many for it.",
    );
  const levelCounts = [
    ...(categories.length > 0
      ? [`*train.agg(*map(F.count_distinct, ${columns.namesCode(categories)})).first()`]
      : []),
    ...new Set(bucketCounts.map(String)),
  ];
  const entries = searches.map(
    (search, index) =>
      `(${literal(search.model.name)}, ${literal(search.model.kind)}, ${searchCode(search, trialsBySearch[index], hasLevels)})`,
  );
  const code = [
    ...encoders.code(),
    define("models(train)", [
      '"""Each one\'s name, kind and cells. A cell is its swept values and the stages of its pipeline."""',
      ...(hasLevels ? [`levels = 1 + max([${levelCounts.join(", ")}])`] : []),
      ...(all.some(({ name }) => name.startsWith("SparkXGB"))
        ? ["workers = min(train.rdd.getNumPartitions(), spark.sparkContext.defaultParallelism)"]
        : []),
      `return ${list(entries)}`,
    ]),
  ];
  const names = searches.map(({ model }) => model.name);
  return { code, names, hasLinear: searches.some(({ model }) => FAMILIES[model.kind].tags.hasCoefficients) };
}
