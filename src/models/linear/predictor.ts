import { indices } from "../../base/arrays.ts";
import { TASKS } from "../../base/task.ts";
import { asCategories, type CategoryFeature, type Feature } from "../../features/feature.ts";
import { levelLookup } from "../../features/levels.ts";
import { scoreTexts } from "../../features/text/weights.ts";
import { LINKS } from "../../losses/links.ts";
import { mean } from "../../metrics/regression.ts";
import type { Coefficient, ModelShape, Predictor, VariantJob } from "../predictor.ts";
import {
  interceptsOf,
  linearModelSchema,
  type CategoryColumn,
  type LinearModel,
  type NumberColumn,
  type TextColumn,
} from "./model.ts";

/** For one output of one variant of a row, in the units of `rowCost`. */
const VARIANT_STEPS = 4;

function addNumber(
  margins: Float64Array,
  { mean, weights }: NumberColumn,
  values: Float64Array,
  rows: Int32Array,
) {
  const width = weights.length;
  for (let index = 0; index < rows.length; index++) {
    const gap = values[rows[index]] - mean;
    if (Number.isNaN(gap)) continue;
    for (let output = 0; output < width; output++)
      if (weights[output] !== 0) margins[index * width + output] += weights[output] * gap;
  }
}

function addCategory(
  margins: Float64Array,
  column: CategoryColumn,
  feature: CategoryFeature,
  rows: Int32Array,
) {
  const width = margins.length / rows.length;
  const lookup = levelLookup(feature, column.levels);
  const { codes } = feature;
  for (let index = 0; index < rows.length; index++) {
    const code = codes[rows[index]];
    const weights = code < 0 || lookup[code] < 0 ? undefined : column.weights[lookup[code]];
    for (let output = 0; weights && output < width; output++)
      margins[index * width + output] += weights[output];
  }
}

/** For each output. */
export const textMargins = (column: TextColumn, feature: Feature, rows: Int32Array) =>
  column.weights.map((weights) => scoreTexts({ ...column, weights }, asCategories(feature), rows));

function addColumn(
  margins: Float64Array,
  column: LinearModel["columns"][number],
  feature: Feature,
  rows: Int32Array,
) {
  if (column.kind === "number" && feature.kind === "number") addNumber(margins, column, feature.values, rows);
  else if (column.kind === "category" && feature.kind === "category")
    addCategory(margins, column, feature, rows);
  else if (column.kind === "text")
    textMargins(column, feature, rows).forEach((scores, output, { length: width }) =>
      scores.forEach((score, at) => (margins[at * width + output] += score)),
    );
  else throw new Error(`The model needs a ${column.kind} for its feature ${feature.name}.`);
  return margins;
}

function baseMargins({ base }: LinearModel, rowCount: number): Float64Array {
  const margins = new Float64Array(rowCount * base.length);
  base.forEach((margin, output) => {
    for (let at = output; at < margins.length; at += base.length) margins[at] = margin;
  });
  return margins;
}

function linked({ link, base, ceiling }: LinearModel, margins: Float64Array): Float64Array {
  LINKS[link].apply(margins, base.length);
  return ceiling === undefined ? margins : margins.map((prediction) => Math.min(prediction, ceiling));
}

export function predictRows(model: LinearModel, features: readonly Feature[], rows: Int32Array) {
  const margins = baseMargins(model, rows.length);
  model.columns.forEach((column, index) => addColumn(margins, column, features[index], rows));
  return linked(model, margins);
}

const plus = (a: Float64Array, b: Float64Array) => a.map((value, at) => value + b[at]);

/**
 * The sums of the columns before and after a change are shared. Nothing is subtracted, so rows that a change makes alike
 * still tie, as a ranking metric needs them to.
 */
async function predictVariants(model: LinearModel, _shape: ModelShape, job: VariantJob) {
  const [{ columns, base }, rows] = [model, indices(job.rowCount)];
  const { usual, changes } = await job.encoded((feature) => feature);
  const zeros: Float64Array = new Float64Array(job.rowCount * base.length);
  const partOf = (at: number, feature: Feature) => addColumn(zeros.slice(), columns[at], feature, rows);
  const varied = [...new Set(changes.flatMap((changed) => [...changed.keys()]))];
  const placeOf = new Map(varied.map((at, place) => [at, place]));
  const parts = varied.map((at) => partOf(at, usual[at]));
  const [before, after] = [[baseMargins(model, job.rowCount)], [zeros]];
  usual.forEach((feature, at) => placeOf.has(at) || addColumn(before[0], columns[at], feature, rows));
  for (const place of parts.keys()) {
    before.push(plus(before[place], parts[place]));
    after.push(plus(after[place], parts.at(-1 - place)!));
  }

  const predictions = [before.at(-1)!.slice()];
  for (const changed of changes) {
    const own = new Map([...changed].map(([at, feature]) => [placeOf.get(at)!, partOf(at, feature)]));
    // A column without weight must change nothing, not even by rounding.
    const moved = [...own.keys()].filter((place) =>
      own.get(place)!.some((part, at) => part !== parts[place][at]),
    );
    const [first, end] =
      moved.length > 0 ? [Math.min(...moved), Math.max(...moved) + 1] : [parts.length, parts.length];
    let margins = before[first];
    for (let place = first; place < end; place++) margins = plus(margins, own.get(place) ?? parts[place]);
    predictions.push(plus(margins, after[parts.length - end]));
    await job.advance(VARIANT_STEPS * base.length);
  }
  return predictions.map((margins) => linked(model, margins));
}

function coefficientsOf(
  column: NumberColumn | CategoryColumn,
  name: string,
  shape: ModelShape,
): Coefficient[] {
  const terms =
    column.kind === "number"
      ? [{ weights: column.weights, deviation: column.deviation }]
      : column.weights.map((weights, at) => ({
          level: column.levels[at],
          weights,
          deviation: column.deviations[at],
        }));
  return terms.flatMap(({ weights, deviation, ...level }) =>
    weights.map((value, output) => ({
      column: name,
      ...level,
      ...(TASKS[shape.task].isPerClass && { class: shape.classes[output] }),
      value,
      deviation,
    })),
  );
}

function meanWeight(column: CategoryColumn | TextColumn, feature: Feature, output: number): number {
  if (feature.kind === "number") return 0;
  if (column.kind === "text") {
    const rows = indices(feature.codes.length);
    return mean(scoreTexts({ ...column, weights: column.weights[output] }, feature, rows));
  }
  const { levels, weights } = column;
  const lookup = levelLookup(feature, levels);
  const total = feature.codes.reduce((sum, code) => sum + (weights[lookup[code]]?.[output] ?? 0), 0);
  return total / feature.codes.length;
}

export const linearPredictor: Predictor<LinearModel> = {
  schema: linearModelSchema,

  predict: (model, _shape, features, rowCount) => predictRows(model, features, indices(rowCount)),

  sparse: {
    usedFeatures: ({ columns }) =>
      [...columns.keys()].filter((at) => columns[at].weights.flat().some((weight) => weight !== 0)),
    keep: (model, features) => ({ ...model, columns: features.map((at) => model.columns[at]) }),
  },

  predictVariants,
  rowCost: ({ columns, base }, { count }) => base.length * (columns.length / 4 + VARIANT_STEPS * count),

  // The model does not store how common its levels are, so their weights are centred on the background.
  contributions(model, _shape, { features, output, background }) {
    let base = model.base[output];
    const values = model.columns.map((column, index) => {
      const feature = features[index];
      if (column.kind === "number")
        return feature.kind === "number"
          ? column.weights[output] * (feature.values[0] - column.mean) || 0
          : 0;
      const centre = background ? meanWeight(column, background(index), output) : 0;
      base += centre;
      return meanWeight(column, feature, output) - centre;
    });
    return { scale: LINKS[model.link].scale, base, values, fromBlank: !background };
  },

  knownLevels({ columns }, feature) {
    const column = columns[feature];
    return column.kind === "category" ? column.levels : [];
  },

  termWeights({ columns }, feature, output) {
    const column = columns[feature];
    return column.kind === "text" ? { ...column, weights: column.weights[output] } : undefined;
  },

  details(model, shape) {
    const byColumn = model.columns.map((column, index) =>
      column.kind === "text" ? [] : coefficientsOf(column, shape.features[index].name, shape),
    );
    const sizes = model.columns.map((column, index) =>
      column.kind === "text"
        ? column.deviation
        : byColumn[index].reduce((size, { value, deviation }) => Math.hypot(size, value * deviation), 0),
    );
    const total = sizes.reduce((sum, size) => sum + size, 0) || 1;
    const intercepts = interceptsOf(model);
    return {
      coefficients: byColumn.flat(),
      intercept: TASKS[shape.task].isPerClass ? intercepts : intercepts[0],
      ...(LINKS[model.link].scale === "log" && { coefficientScale: "log" }),
      importances: sizes
        .map((size, index) => ({ column: shape.features[index].name, value: size / total }))
        .sort((a, b) => b.value - a.value),
    };
  },
};
