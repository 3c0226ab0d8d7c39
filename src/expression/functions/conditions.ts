import { choose, firstTrue } from "../choose.ts";
import { compare, or } from "../compare.ts";
import { cast, coerce } from "../convert.ts";
import { Misuse } from "../error.ts";
import { booleans, NULL, type Numeric, type Value } from "../value.ts";
import { ofValues } from "./define.ts";

const MOST_ARGUMENTS = 1000;

function presence(value: Value, present: boolean): Numeric {
  const cells = value.type === "text" ? value.codes : value.values;
  const flags = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    flags[row] = Number((value.type === "text" ? cells[row] < 0 : Number.isNaN(cells[row])) !== present);
  }
  return booleans(flags);
}

function ifElse(condition: Numeric, whenTrue: Value, otherwise: Value): Value {
  return choose(firstTrue([condition]), [whenTrue, otherwise]);
}

function coalesce(...options: Value[]): Value {
  return choose(firstTrue(options.slice(0, -1).map((option) => presence(option, true))), options);
}

function extreme(beats: "<" | ">") {
  return ofValues(2, MOST_ARGUMENTS, (...options) => {
    const typed = options.filter((option) => !option.untyped);
    if (new Set(typed.map((option) => option.type === "text")).size > 1) {
      throw new Misuse("Text cannot be ranked among other values; CAST it.");
    }
    return options.reduce((best, next, place) =>
      ifElse(or(presence(best, false), compare(beats, next, best, [place, place])), next, best),
    );
  });
}

const castTo = (type: string) => ofValues(1, 1, (value) => cast(value, type));

export const CONDITIONS = {
  if: ofValues(3, 3, (condition, yes, no) => ifElse(coerce(condition, "boolean", 0), yes, no)),
  coalesce: ofValues(1, MOST_ARGUMENTS, coalesce),
  nvl: ofValues(2, 2, coalesce),
  nvl2: ofValues(3, 3, (value, yes, no) => ifElse(presence(value, true), yes, no)),
  nullif: ofValues(2, 2, (value, other) => ifElse(compare("=", value, other), NULL, value)),
  isnull: ofValues(1, 1, (value) => presence(value, false)),
  isnotnull: ofValues(1, 1, (value) => presence(value, true)),
  least: extreme("<"),
  greatest: extreme(">"),
  int: castTo("int"),
  bigint: castTo("bigint"),
  double: castTo("double"),
  string: castTo("string"),
  boolean: castTo("boolean"),
  date: castTo("date"),
  timestamp: castTo("timestamp"),
};
