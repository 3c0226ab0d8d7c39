import { InputError } from "../base/errors.ts";
import type { TextColumn } from "./column.ts";

/** V8's Map holds no more. */
const MOST_LEVELS = 2 ** 24 - 1;
/** From this length V8 makes a substring a view, which would keep the whole of its source alive. */
const SHORTEST_VIEW = 13;

/** Gives each distinct text a code, in order of first appearance. */
export class Dictionary {
  readonly levels: string[] = [];
  private readonly codes = new Map<string, number>();

  codeOf(text: string | null): number {
    return text === null ? -1 : (this.codes.get(text) ?? this.add(text));
  }

  private add(text: string): number {
    if (this.levels.length === MOST_LEVELS) {
      throw new InputError(
        "A column has over 16 million distinct texts, which is more than Tabfit can hold.",
      );
    }
    const copy = text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
    this.codes.set(copy, this.levels.length);
    return this.levels.push(copy) - 1;
  }
}

export function levelCounts({ codes, levels }: TextColumn): Int32Array {
  const counts = new Int32Array(levels.length);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) counts[codes[row]]++;
  return counts;
}

/** Gives each level a new text, or null for missing. Levels that become equal are merged. */
export function renameLevels(column: TextColumn, names: readonly (string | null)[]): TextColumn {
  if (names.every((name, code) => name === column.levels[code])) return column;
  const dictionary = new Dictionary();
  const recoded = Int32Array.from(names, (name) => dictionary.codeOf(name));
  const codes = new Int32Array(column.codes.length);
  for (let row = 0; row < codes.length; row++)
    codes[row] = column.codes[row] < 0 ? -1 : recoded[column.codes[row]];
  return { type: "text", codes, levels: dictionary.levels };
}

/** Each row's number, from one number for each level. */
export function valuesByLevel({ codes }: TextColumn, ofLevel: ArrayLike<number>): Float64Array {
  const values = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) values[row] = codes[row] < 0 ? NaN : ofLevel[codes[row]];
  return values;
}
