import { count, quote, suggestion } from "../base/words.ts";
import { Misuse } from "./error.ts";
import { FUNCTION_LIST, type FunctionName } from "./function-list.ts";
import { CONDITIONS } from "./functions/conditions.ts";
import { DATES } from "./functions/dates.ts";
import type { Definition } from "./functions/define.ts";
import { MATHS } from "./functions/maths.ts";
import { PATTERNS } from "./functions/patterns.ts";
import { TEXT } from "./functions/text.ts";

const DEFINITIONS: Record<FunctionName, Definition> = {
  ...CONDITIONS,
  ...MATHS,
  ...TEXT,
  ...PATTERNS,
  ...DATES,
};
const BY_NAME = new Map(
  FUNCTION_LIST.flatMap((entry) => [entry.name, ...entry.aliases].map((name) => [name, entry])),
);

const AGGREGATES = ["avg", "mean", "median", "sum", "count", "min", "max", "stddev"];

export function functionNamed(name: string, argumentCount: number): Definition {
  const entry = BY_NAME.get(name);
  if (!entry) {
    const hint = AGGREGATES.includes(name)
      ? " An expression sees one row at a time; least and greatest compare values within it."
      : suggestion(name, [...BY_NAME.keys()]);
    throw new Misuse(`There is no function ${quote(name)}.${hint}`);
  }
  const definition = DEFINITIONS[entry.name as FunctionName];
  const [least, most] = definition.arity;
  if (argumentCount >= least && argumentCount <= most) return definition;
  throw new Misuse(`${name} cannot take ${count(argumentCount, "argument")}. Write ${entry.signature}.`);
}
