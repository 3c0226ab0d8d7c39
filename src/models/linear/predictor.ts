import { indices } from "../../base/arrays.ts";
import { TASKS, type Task } from "../../base/task.ts";
import { asCategories, type CategoryFeature, type Feature } from "../../features/feature.ts";
import { levelLookup } from "../../features/levels.ts";
import { scoreTexts } from "../../features/text/weights.ts";
import { LINKS } from "../../losses/links.ts";
import { mean } from "../../metrics/regression.ts";
import type { Coefficient, ModelShape, Predictor } from "../predictor.ts";
import {
  interceptsOf,
  linearModelSchema,
  LINK_OF,
  type CategoryColumn,
  type LinearModel,
  type NumberColumn,
  type TextColumn,
} from "./model.ts";

function addNumber(
  margins: Float64Array,
  { mean, weights }: NumberColumn,
  values: Float64Array,
  rows: Int32Array,
) {
  const width = weights.length;
  for (let output = 0; output < width; output++) {
    const weight = weights[output];
    for (let index = 0, at = output; weight !== 0 && index < rows.length; index++, at += width) {
      const gap = values[rows[index]] - mean;
      if (!Number.isNaN(gap)) margins[at] += weight * gap;
    }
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
  for (let output = 0; output < width; output++) {
    // One place on, so that the missing code finds a 0.
    const weights = new Float64Array(lookup.length + 1);
    lookup.forEach(
      (level, code) => (weights[code + 1] = level < 0 ? 0 : (column.weights[level]?.[output] ?? 0)),
    );
    for (let index = 0, at = output; index < rows.length; index++, at += width)
      margins[at] += weights[codes[rows[index]] + 1];
  }
}

/** For each output. */
export const textMargins = (column: TextColumn, feature: Feature, rows: Int32Array) =>
  column.weights.map((weights) => scoreTexts({ ...column, weights }, asCategories(feature), rows));

export function predictRows(model: LinearModel, task: Task, features: readonly Feature[], rows: Int32Array) {
  const width = model.base.length;
  const margins = new Float64Array(rows.length * width);
  model.base.forEach((margin, output) => {
    for (let at = output; at < margins.length; at += width) margins[at] = margin;
  });
  model.columns.forEach((column, index) => {
    const feature = features[index];
    if (column.kind === "number" && feature.kind === "number")
      addNumber(margins, column, feature.values, rows);
    else if (column.kind === "category" && feature.kind === "category")
      addCategory(margins, column, feature, rows);
    else if (column.kind === "text")
      textMargins(column, feature, rows).forEach((scores, output) =>
        scores.forEach((score, at) => (margins[at * width + output] += score)),
      );
    else throw new Error(`The model needs a ${column.kind} for its feature ${feature.name}.`);
  });
  LINKS[LINK_OF[task]].apply(margins, width);
  return margins;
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

  predict: (model, { task }, features, rowCount) => predictRows(model, task, features, indices(rowCount)),

  rowCost: ({ columns, base }, { count }) => ((columns.length * base.length) / 4) * (count + 1),

  // The model does not store how common its levels are, so their weights are centred on the background.
  contributions(model, { task }, { features, output, background }) {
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
    return { scale: LINKS[LINK_OF[task]].scale, base, values, fromBlank: !background };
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
      importances: sizes
        .map((size, index) => ({ column: shape.features[index].name, value: size / total }))
        .sort((a, b) => b.value - a.value),
    };
  },
};
