import { definitionOf } from "../prepare/catalogue.ts";
import type { Step } from "../prepare/step.ts";

// Not among the worker's declarations, which would put every step and the parser in the page's first load.
export { withSteps } from "../experiment/spec/rename.ts";
export { lineageOf } from "../prepare/catalogue.ts";
export { SUMMARIES } from "../prepare/related/summaries.ts";

export const stepTitle = (step: Pick<Step, "step">) => definitionOf(step).title;

export const describeStep = (step: Step) => definitionOf(step).describe(step);
