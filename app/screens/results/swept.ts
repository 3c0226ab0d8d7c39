import type { CellReport, ModelReport } from "../../../src/experiment/report.ts";
import type { ParameterValue } from "../../../src/models/parameters.ts";
import { LEARNERS } from "../../../src/worker/schemas.ts";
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
    const declared = LEARNERS[kind].parameters.find((parameter) => parameter.name === name);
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

export const isBestCell = ({ best }: ModelReport, { params, error }: CellReport) =>
  error === undefined && Object.entries(params).every(([name, value]) => best[name] === value);
