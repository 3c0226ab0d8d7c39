import { InputError, isInputError } from "../base/errors.ts";
import { quote } from "../base/words.ts";
import { ExpressionError } from "../expression/error.ts";
import type { Step } from "./step.ts";

export function stepLabel(step: Step, index: number): string {
  return `Step ${index + 1} (${step.step === "derive" ? `derive ${quote(step.column)}` : step.step})`;
}

/** Runs `work`, and names the step in any fault of the input. An expression's error keeps its place. */
export function atStep<Result>(step: Step, index: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const label = stepLabel(step, index);
    if (error instanceof ExpressionError)
      throw new ExpressionError(`${label}: ${error.reason}`, error.source, error);
    throw isInputError(error) ? new InputError(`${label}: ${error.message}`) : error;
  }
}
