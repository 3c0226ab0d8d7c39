/** The learners' declarations, and the checks that follow from them. The page runs this too. */
import { LINEAR } from "./linear/parameters.ts";
import type { LearnerDescription, ModelKind, Parameter, ParameterValue, Params } from "./parameters.ts";
import { BOOSTING, FOREST, TREE } from "./trees/parameters.ts";

export const LEARNERS: Record<ModelKind, LearnerDescription> = {
  linear: LINEAR,
  tree: TREE,
  forest: FOREST,
  boosting: BOOSTING,
};

/** What the parameter accepts, as the end of a sentence. */
export function describeRange(parameter: Parameter): string {
  if (parameter.type === "boolean") return "true or false";
  if (parameter.type === "choice") {
    return `one of ${parameter.choices.join(", ")}${parameter.orAmount ? ", a count, or a fraction up to 1" : ""}`;
  }
  const { min, aboveMin, max } = parameter;
  const noun = parameter.type === "integer" ? "a whole number" : "a number";
  if (max === undefined) return `${noun} ${aboveMin ? "above" : "of at least"} ${min}`;
  const top = max.toLocaleString("en-US");
  return aboveMin ? `${noun} above ${min} and at most ${top}` : `${noun} from ${min} to ${top}`;
}

function accepts(parameter: Parameter, value: ParameterValue): boolean {
  if (parameter.type === "boolean") return typeof value === "boolean";
  if (parameter.type === "choice") {
    if (typeof value === "string" && parameter.choices.includes(value)) return true;
    const amount = typeof value === "boolean" ? NaN : Number(value);
    return Boolean(parameter.orAmount) && amount > 0 && (amount <= 1 || Number.isInteger(amount));
  }
  if (typeof value !== "number" || !Number.isFinite(value)) return false;
  if (parameter.type === "integer" && !Number.isInteger(value)) return false;
  return (
    (parameter.aboveMin ? value > parameter.min : value >= parameter.min) &&
    value <= (parameter.max ?? Infinity)
  );
}

/** Undefined when the value is fine. */
export function parameterProblem(parameter: Parameter, value: ParameterValue): string | undefined {
  if (accepts(parameter, value)) return undefined;
  const given = typeof value === "string" ? `"${value}"` : value;
  return `${parameter.name} must be ${describeRange(parameter)}, not ${given}.`;
}

/** Every declared parameter, with defaults for the ones not given. */
export function resolveParams(kind: ModelKind, given: Params = {}): Params {
  const fill = ({ name, default: usual, defaultWhen }: Parameter) => [
    name,
    given[name] ??
      (defaultWhen && given[defaultWhen.name] === defaultWhen.value ? defaultWhen.default : usual),
  ];
  return Object.fromEntries(LEARNERS[kind].parameters.map(fill));
}

/** Good present-day settings with a small grid, written out. The defaults themselves stay Spark's. */
export function modernModel(kind: ModelKind): { params: Params; grid: Record<string, ParameterValue[]> } {
  switch (kind) {
    case "linear":
      return {
        params: { maxIter: 500 },
        grid: { regParam: [0.0001, 0.001, 0.01, 0.1], elasticNetParam: [0, 0.5, 1] },
      };
    case "tree":
      return { params: { maxBins: 255, minInstancesPerNode: 10 }, grid: { maxDepth: [3, 5, 8, 12] } };
    case "forest":
      return {
        params: { maxBins: 128, minInstancesPerNode: 2 },
        grid: { numTrees: [25, 50, 100], maxDepth: [6, 10, 16] },
      };
    case "boosting":
      return {
        params: { maxIter: 300, earlyStoppingRounds: 20, subsamplingRate: 0.8, colsampleByTree: 0.8 },
        grid: { maxDepth: [3, 6] },
      };
  }
}
