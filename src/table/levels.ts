import { LIMITS, tooLarge } from "../base/limits.ts";
import type { TextColumn } from "./column.ts";

/** From this length V8 makes a substring a view, which would keep the whole of its source alive. */
const SHORTEST_VIEW = 13;

/** A string's header and its place in a list; a long one also has a view. Beyond Latin-1 it takes up to twice this. */
export const levelBytes = (text: string) => text.length + (text.length < SHORTEST_VIEW ? 28 : 56);

/** FNV-1a, with the high bits folded into the low ones that choose a slot. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * Gives each distinct text a code, in order of first appearance.
 * It has its own hash table: a Map is slow to hash a string that was only just cut from a file.
 */
export class Dictionary {
  readonly levels: string[] = [];
  /** About what the levels take of JavaScript's heap. */
  textBytes = 0;
  /** Open addressing, at most half full. A slot is a code plus 1, or 0 if free, and then its text's hash. */
  private slots = new Int32Array(32);

  codeOf(text: string | null): number {
    if (text === null) return -1;
    const { slots, levels } = this;
    const hash = hashOf(text);
    const mask = slots.length - 2;
    let at = (hash << 1) & mask;
    for (; slots[at] !== 0; at = (at + 2) & mask) {
      if (slots[at + 1] === hash && levels[slots[at] - 1] === text) return slots[at] - 1;
    }
    return this.add(text, hash, at);
  }

  private add(text: string, hash: number, at: number): number {
    const { slots, levels } = this;
    if (levels.length === LIMITS.distinctTexts) {
      throw tooLarge("A column has over 16 million distinct texts, which is more than Tabfit can hold.");
    }
    slots[at] = levels.push(text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1));
    slots[at + 1] = hash;
    this.textBytes += levelBytes(text);
    if (4 * levels.length > slots.length) this.grow();
    return levels.length - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let at = (old[from + 1] << 1) & mask;
      while (slots[at] !== 0) at = (at + 2) & mask;
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
  }
}

export function levelCounts({ codes, levels }: Omit<TextColumn, "type">): Int32Array {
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

/** Each row's number, from one number for each level. A row with no level keeps what `values` has. */
export function valuesByLevel(
  { codes }: Omit<TextColumn, "type">,
  ofLevel: ArrayLike<number>,
  values: Float64Array = new Float64Array(codes.length).fill(NaN),
): Float64Array {
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) values[row] = ofLevel[codes[row]];
  return values;
}
