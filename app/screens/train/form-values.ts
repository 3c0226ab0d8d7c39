/** Between what is typed and what the experiment holds. Bad text is held too, so a run refuses it by name. */
import type { Review } from "../../../src/experiment/review.ts";
import type { Experiment } from "../../../src/experiment/schema.ts";
import type { Parameter, ParameterValue } from "../../../src/models/parameters.ts";

export interface SetUp {
  experiment: Experiment;
  review: Review;
}

export const parseNumber = (text: string) => (text.trim() === "" ? NaN : Number(text));

export const numberText = (value: number) => (Number.isNaN(value) ? "" : String(value));

export function parseValue(parameter: Parameter, text: string): ParameterValue {
  const number = parseNumber(text);
  return parameter.type === "choice" || !Number.isFinite(number) ? text.trim() : number;
}

export function parseValues(parameter: Parameter, text: string): ParameterValue[] {
  const pieces = text.split(/[\s,;]+/).filter((piece) => piece !== "");
  return [...new Set(pieces.map((piece) => parseValue(parameter, piece)))];
}

/** The list with the item in it or not. */
export function withMember<Item>(items: readonly Item[], item: Item, member: boolean): Item[] {
  const others = items.filter((other) => other !== item);
  return member ? [...others, item] : others;
}
