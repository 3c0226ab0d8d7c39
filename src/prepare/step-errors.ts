import { InputError, isInputError } from "../base/errors.ts";
import { quote } from "../base/words.ts";
import { ExpressionError } from "../expression/error.ts";
import { lineageOf } from "./catalogue.ts";
import type { Step } from "./step.ts";

export function stepLabel(step: Step, index: number): string {
  const { makes, gathers } = lineageOf(step);
  const subjects = gathers?.table === undefined ? makes : [gathers.table];
  return `Step ${index + 1} (${[step.step, ...subjects.map(quote)].join(" ")})`;
}

/** Names the step in a fault of the input, which becomes the `cause`. An expression's error keeps its place. */
export function errorAtStep(step: Step, index: number, cause: unknown): unknown {
  if (!isInputError(cause)) return cause;
  const label = stepLabel(step, index);
  const error =
    cause instanceof ExpressionError
      ? new ExpressionError(`${label}: ${cause.reason}`, cause.source, cause)
      : new InputError(`${label}: ${cause.message}`);
  return Object.assign(error, { cause });
}
