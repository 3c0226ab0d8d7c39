import { gather } from "../../base/arrays.ts";
import { memoised } from "../../base/memoise.ts";
import { TASKS } from "../../base/task.ts";
import { countsAt } from "../../explain/threshold.ts";
import type { CategoryFeature, Fold, NumberFeature } from "../../features/feature.ts";
import { categoriesOf } from "../../features/from-table.ts";
import { rank } from "../../metrics/ranking.ts";
import { scoreAll } from "../../metrics/score.ts";
import { baselineConstant } from "../../tuning/baseline.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import type { Claim, Derivation, Horizon, Provenance } from "../../pipeline/provenance.ts";
import { forDelivery } from "../../pipeline/trim.ts";
import { missingCount } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import { countDistinct } from "../../table/distinct.ts";
import { outcomesOf } from "../../tuning/outcomes.ts";
import type { Plan, Supervision } from "../plan/plan.ts";
import { derivationOf, featureDerivation, type Predicted } from "./trained.ts";
import { isClock, noveltyOf, stretchesOf, usualBand, type Stretches } from "./usual-values.ts";

/** More would make the model's file a list of them. */
const MOST_ENTITIES = 2000;
const MOST_CODES = 50_000;

const numberFeatures = ({ data }: Plan) =>
  data.features.filter((feature): feature is NumberFeature => feature.kind === "number");

/** The categories, and the whole numbers that a model may take for codes. */
function levelled({ data, table }: Plan): CategoryFeature[] {
  return data.features.flatMap((feature) => {
    if (feature.kind === "category") return feature.isText ? [] : feature;
    const column = table.column(feature.name);
    const mayBeCodes = column.type === "integer" && countDistinct(column.values) <= MOST_CODES;
    return mayBeCodes ? { kind: "category", name: feature.name, ...categoriesOf(column) } : [];
  });
}

const notable = (shares: { name: string; share: number }[]) =>
  shares
    .map(({ name, share }) => ({ name, share: Number(share.toFixed(3)) }))
    .filter(({ share }) => share > 0);

function horizonOf(plan: Plan, stretches: Stretches): Horizon | undefined {
  const { dependence, split, folds } = plan;
  if (!dependence || !("times" in dependence)) return undefined;
  const { column, monthColumn, isDate, times } = dependence;
  const latest = (rows: Int32Array) => rows.reduce((most, row) => Math.max(most, times[row]), -Infinity);
  const reach = ({ train, holdout }: Fold) => latest(holdout) - latest(train);
  const reaches = [split, ...folds].map(reach).filter((ahead) => Number.isFinite(ahead) && ahead > 0);
  if (reaches.length === 0) return undefined;
  return {
    ...derivationOf(plan, monthColumn === undefined ? [column] : [column, monthColumn]),
    column,
    monthColumn,
    isDate,
    last: Math.max(latest(split.train), latest(split.holdout)),
    ahead: Math.max(...reaches),
    clocks: numberFeatures(plan)
      .filter((feature) => isClock(feature, stretches, times))
      .map(({ name }) => name),
  };
}

/** A category's levels are in the model already. */
function entitiesOf(plan: Plan, rows: Int32Array): Provenance["entities"] {
  const { split, dependence } = plan;
  const entity = plan.choices.entity ?? plan.series?.column;
  const feature = numberFeatures(plan).find(({ name }) => name === entity);
  if (!feature || entity === dependence?.column) return undefined;
  const valuesIn = (some: Int32Array) => gather(feature.values, some);
  const [known, trained] = [new Set(valuesIn(rows)), new Set(valuesIn(split.train))];
  const strangers = valuesIn(split.holdout).filter((value) => !trained.has(value));
  // Where entities come and go, the test has had its share of new ones.
  if (known.size > MOST_ENTITIES || strangers.length > split.holdout.length / 4) return undefined;
  return { column: feature.name, known: [...known].filter(Number.isFinite).sort((a, b) => a - b) };
}

/** Of each input, or of the feature that a step has put in its place. */
export function blankShares({ inputs }: Derivation, intake: Table, features: readonly NumberFeature[]) {
  const inPlace = new Map(
    features.map(({ name, values }) => [name, missingCount({ type: "number", values }) / values.length]),
  );
  const shareOf = (name: string) =>
    Math.max(missingCount(intake.column(name)) / intake.rowCount, inPlace.get(name) ?? 0);
  return notable(inputs.map(({ name }) => ({ name, share: shareOf(name) })));
}

function describeRows(plan: Plan, rows: Int32Array) {
  const { data, intake, target, dependence } = plan;
  const stretches = stretchesOf(plan, rows);
  const facts: Omit<Provenance, "rows" | "claim"> = {
    guess: baselineConstant({ ...data, weights: null }, rows),
    judging: target.judging,
    target: derivationOf(plan, [plan.targetName]),
    blanks: blankShares(featureDerivation(plan), intake, numberFeatures(plan)),
    usual: [],
    novelty: notable(
      levelled(plan).map((feature) => ({ name: feature.name, share: noveltyOf(feature, plan, stretches) })),
    ),
    newOf: dependence && "groups" in dependence ? dependence.column : undefined,
    entities: entitiesOf(plan, rows),
    horizon: horizonOf(plan, stretches),
  };
  return { facts, bandOf: memoised((feature: NumberFeature) => usualBand(feature, stretches)) };
}

export function claimOf({ target, metric }: Supervision, predicted: Predicted, threshold?: number): Claim {
  const { source, rows, predictions } = predicted;
  const outcomes = outcomesOf(target, rows, predictions);
  const hasCounts = TASKS[target.task].hasThreshold && threshold !== undefined;
  return {
    source,
    rows: rows.length,
    metric,
    metrics: scoreAll(outcomes),
    counts: hasCounts ? countsAt(threshold, rank(outcomes.labels, predictions, 1)) : undefined,
  };
}

/** A run's models learn from the same rows, and so share this. */
const described = new WeakMap<Int32Array, { plan: Plan; found: ReturnType<typeof describeRows> }>();

/** Of a model that learnt from `rows`. `predicted` is what it, or the model that it is a refit of, was judged on. */
export function provenanceOf(
  plan: Plan,
  rows: Int32Array,
  predicted: Predicted,
  pipeline: Pipeline,
): Provenance {
  if (described.get(rows)?.plan !== plan) described.set(rows, { plan, found: describeRows(plan, rows) });
  const { facts, bandOf } = described.get(rows)!.found;
  // Bands take long to find, and a wide model may use few of its features.
  const used = new Set(forDelivery(pipeline).features.map(({ name }) => name));
  const usual = numberFeatures(plan).flatMap((feature) => (used.has(feature.name) ? bandOf(feature) : []));
  return { rows: rows.length, claim: claimOf(plan, predicted, pipeline.threshold), ...facts, usual };
}
