import type { Step } from "../prepare/step.ts";
import { formatPercent } from "./format.ts";

export const STEP_TITLES: Record<Step["step"], string> = {
  filter: "Filter rows",
  derive: "Derive a column",
  drop: "Drop columns",
  rename: "Rename a column",
  dropMissing: "Drop rows with missing values",
  sample: "Take a sample",
};

export function describeStep(step: Step): string {
  switch (step.step) {
    case "filter":
      return step.where;
    case "derive":
      return `${step.column} = ${step.expression}`;
    case "drop":
    case "dropMissing":
      return step.columns?.join(", ") ?? "any column";
    case "rename":
      return `${step.column} → ${step.to}`;
    case "sample":
      return formatPercent(step.fraction) + (step.seed === undefined ? "" : `, seed ${step.seed}`);
  }
}
