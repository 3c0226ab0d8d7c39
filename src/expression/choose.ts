/** Picking each row's value from one of several: CASE, if, coalesce and the like. */
import { Dictionary } from "../table/levels.ts";
import { familyOf, toText } from "./convert.ts";
import { Misuse } from "./error.ts";
import { commonLength, NULL, numeric, rowMask, TYPE_WORDS, type Numeric, type Value } from "./value.ts";

/** For each row, the first of the conditions that is true; their count when none is. */
export function firstTrue(conditions: readonly Numeric[]): Int32Array {
  const picks = new Int32Array(commonLength(conditions)).fill(conditions.length);
  for (let index = conditions.length - 1; index >= 0; index--) {
    const { values } = conditions[index];
    const mask = rowMask(values);
    for (let row = 0; row < picks.length; row++) if (values[row & mask] === 1) picks[row] = index;
  }
  return picks;
}

function pickInto<Cells extends Int32Array | Float64Array>(
  cells: Cells,
  picks: Int32Array,
  sources: Cells[],
): Cells {
  const pickMask = rowMask(picks);
  const masks = sources.map(rowMask);
  for (let row = 0; row < cells.length; row++) {
    const pick = picks[row & pickMask];
    cells[row] = sources[pick][row & masks[pick]];
  }
  return cells;
}

/** The options take one type: text if any is text. */
export function choose(picks: Int32Array, options: readonly Value[]): Value {
  const length = picks.length === 1 ? commonLength(options) : picks.length;
  const numerics = options.filter((option) => option.type !== "text");
  if (numerics.length < options.length) {
    const dictionary = new Dictionary();
    const sources = options.map(toText).map(({ codes, levels }) => {
      const recoded = levels.map((level) => dictionary.codeOf(level));
      return codes.map((code) => (code < 0 ? -1 : recoded[code]));
    });
    return {
      type: "text",
      codes: pickInto(new Int32Array(length), picks, sources),
      levels: dictionary.levels,
    };
  }
  const typed = numerics.filter((option) => !option.untyped);
  if (typed.length === 0) return NULL;
  const [first] = typed;
  const odd = typed.find((option) => familyOf(option) !== familyOf(first));
  if (odd) {
    throw new Misuse(
      `One result is ${TYPE_WORDS[first.type]} and another is ${TYPE_WORDS[odd.type]}; CAST one of them.`,
    );
  }
  const values = pickInto<Float64Array>(
    new Float64Array(length),
    picks,
    numerics.map((option) => option.values),
  );
  if (first.type === "boolean") return { ...first, values };
  if (typed.every((option) => option.dateOnly)) return numeric("date", values);
  return numeric(typed.some((option) => option.type === "number") ? "number" : first.type, values);
}
