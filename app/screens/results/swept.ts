import type { CellReport, ModelReport } from "../../../src/experiment/report.ts";
import type { ParameterValue } from "../../../src/models/parameters.ts";
import { encodingParameter, LEARNERS } from "../../../src/worker/schemas.ts";
import { distinctValues } from "../../charts/parameter-axis.ts";

export interface Swept {
  name: string;
  label: string;
  /** Plain words, then the name. */
  title: string;
  logarithmic: boolean;
  /** Those of the finished cells. */
  values: ParameterValue[];
}

/** The parameters of a model's grid, those with the most values first. */
export function sweptParameters({ kind, grid }: ModelReport): Swept[] {
  const swept = Object.keys(grid.at(0)?.params ?? {}).map((name) => {
    const declared =
      LEARNERS[kind].parameters.find((parameter) => parameter.name === name) ?? encodingParameter(name);
    return {
      name,
      label: declared?.label ?? name,
      title: declared ? `${declared.label} (${name})` : name,
      logarithmic: declared !== undefined && "logarithmic" in declared && declared.logarithmic === true,
      values: distinctValues(grid.map(({ params }) => params[name])),
    };
  });
  return swept.sort((a, b) => b.values.length - a.values.length);
}

/** A random or greedy search leaves some combinations of the swept values untried. */
export const isSparse = (model: ModelReport) =>
  model.cellCount < sweptParameters(model).reduce((cells, { values }) => cells * values.length, 1);

/** False for one split, and for leave-one-out, whose predictions are scored all together. */
export const hasFoldScores = ({ grid }: ModelReport) => grid.some(({ folds }) => folds.length > 1);

/** "Mean", where there are folds to take one over. */
export const scoreKind = (model: ModelReport) => (hasFoldScores(model) ? "Mean" : "Validation");

export const isBestCell = ({ best }: ModelReport, { params, error }: CellReport) =>
  error === undefined && Object.entries(params).every(([name, value]) => best[name] === value);
