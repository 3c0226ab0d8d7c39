/** Target encoding of a category with many levels: each level's mean target, pulled towards the mean of all rows. */
import { z } from "zod";
import { total } from "../../base/arrays.ts";
import { draw } from "../../base/random.ts";
import { TASKS } from "../../base/task.ts";
import { asCategories, type Dataset, type Feature } from "../feature.ts";
import { countLevels, fitLevels, levelLookup, commonestClasses, type Categories } from "../levels.ts";
import { dependentParts } from "../splits.ts";
import { defineEncoder, input, type TrainingColumn } from "./definition.ts";

const schema = z
  .strictObject({
    kind: z.literal("mean"),
    input,
    /** Of a multiclass target: the class whose share the means are. */
    class: z.string().optional(),
    levels: z.array(z.string()),
    means: z.array(z.number()),
    /** Also for levels that training never saw. */
    missing: z.number(),
  })
  .refine(({ levels, means }) => levels.length === means.length, "Its levels and means differ in length");

type State = z.infer<typeof schema>;

/** A multiclass target gives a column for each of this many of its commonest classes. */
const MOST_CLASSES = 8;

/** A training row gets the mean of the other parts, so that its own label never reaches its feature. */
const PARTS = 5;

/** In rows: how much the mean of all rows counts for in a level's mean. */
const LEAST_SMOOTHING = 1;
const MOST_SMOOTHING = 1000;

/** By code + 1, so that the missing cells come first. */
interface Totals {
  weight: Float64Array;
  sum: Float64Array;
}

type Outcome = (row: number) => number;

function outcomeOf({ target: { labels, classes } }: Dataset, label: string | undefined): Outcome {
  if (label === undefined) return (row) => labels[row];
  const index = classes.indexOf(label);
  return (row) => Number(labels[row] === index);
}

function totalsOf({ codes, levels }: Categories, { weights }: Dataset, rows: Int32Array, of: Outcome) {
  const totals = { weight: new Float64Array(levels.length + 1), sum: new Float64Array(levels.length + 1) };
  for (const row of rows) {
    const weight = weights?.[row] ?? 1;
    totals.weight[codes[row] + 1] += weight;
    totals.sum[codes[row] + 1] += weight * of(row);
  }
  return totals;
}

/** Empirical Bayes: the variance within levels over that between them, by a one-way analysis of variance. */
function priorOf(feature: Categories, data: Dataset, rows: Int32Array, of: Outcome, totals: Totals) {
  const weight = total(totals.weight);
  const mean = total(totals.sum) / weight;
  const rowWeight = weight / rows.length;
  let [within, between, squaredWeights, used] = [0, 0, 0, 0];
  for (const row of rows) {
    const slot = feature.codes[row] + 1;
    within += (data.weights?.[row] ?? 1) * (of(row) - totals.sum[slot] / totals.weight[slot]) ** 2;
  }
  for (const [slot, own] of totals.weight.entries()) {
    if (own === 0) continue;
    between += own * (totals.sum[slot] / own - mean) ** 2;
    squaredWeights += own * own;
    used++;
  }
  const noise = within / (rows.length - used);
  const signal = (between - (used - 1) * noise) / (weight - squaredWeights / weight);
  const inRows = signal > 0 ? noise / signal / rowWeight : MOST_SMOOTHING;
  return { mean, weight: rowWeight * Math.min(MOST_SMOOTHING, Math.max(LEAST_SMOOTHING, inRows)) };
}

const smoothed = (sum: number, weight: number, prior: { mean: number; weight: number }) =>
  prior.mean + (sum - weight * prior.mean) / (weight + prior.weight);

function labelsToEncode({ target }: Dataset, rows: Int32Array) {
  if (!TASKS[target.task].isPerClass) return [undefined];
  const commonest = commonestClasses(target, rows, MOST_CLASSES);
  return target.classes.filter((_, index) => commonest.includes(index));
}

function fit({ data, input, feature, rows, encoding: { meanAbove } }: TrainingColumn): State[] {
  if (feature.kind !== "category" || feature.isText) return [];
  if (meanAbove === 0 || feature.levels.length <= meanAbove) return [];
  if (countLevels(feature, rows).filter((count) => count > 0).length <= meanAbove) return [];
  const levels = fitLevels(feature, rows);
  const placeOf = levelLookup(feature, levels);
  return labelsToEncode(data, rows).map((label) => {
    const of = outcomeOf(data, label);
    const totals = totalsOf(feature, data, rows, of);
    const prior = priorOf(feature, data, rows, of, totals);
    const meanAt = (slot: number) => smoothed(totals.sum[slot], totals.weight[slot], prior);
    const means = new Array<number>(levels.length);
    for (const [code, place] of placeOf.entries()) if (place >= 0) means[place] = meanAt(code + 1);
    const ofClass = label === undefined ? {} : { class: label };
    return { kind: "mean", input, ...ofClass, levels, means, missing: meanAt(0) };
  });
}

function transform({ input, levels, means, missing }: State, inputs: readonly Feature[]) {
  const feature = asCategories(inputs[input]);
  const byCode = Float64Array.from(levelLookup(feature, levels), (place) =>
    place < 0 ? missing : means[place],
  );
  const values = new Float64Array(feature.codes).map((code) => (code < 0 ? missing : byCode[code]));
  return { kind: "number", values } as const;
}

function crossFit(state: State, data: Dataset, rows: Int32Array, key: number) {
  const { kind, values } = transform(state, data.features);
  const feature = asCategories(data.features[state.input]);
  const of = outcomeOf(data, state.class);
  const all = totalsOf(feature, data, rows, of);
  const prior = priorOf(feature, data, rows, of, all);
  const { dependence } = data;
  // The groups' own column has nothing to learn from but the group's other rows.
  const parts =
    dependence && dependence.column !== data.features[state.input].name
      ? dependentParts(rows, data.target, dependence, PARTS, key)
      : rows.map((_, place) => draw(key, place) % PARTS);
  for (let part = 0; part < PARTS; part++) {
    const own = rows.filter((_, place) => parts[place] === part);
    const { sum, weight } = totalsOf(feature, data, own, of);
    for (const row of own) {
      const slot = feature.codes[row] + 1;
      values[row] = smoothed(all.sum[slot] - sum[slot], all.weight[slot] - weight[slot], prior);
    }
  }
  return { kind, values };
}

export const targetEncoding = defineEncoder({
  schema,
  use: "instead",
  fit,
  suits: ({ input }, inputs) => inputs[input]?.kind === "category",
  gives: () => "number",
  detail: (state) => (state.class === undefined ? "mean target" : `share of ${state.class}`),
  transform,
  crossFit,
  knownLevels: ({ levels }) => levels,
});
