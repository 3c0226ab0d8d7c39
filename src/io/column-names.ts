import type { Notice } from "../base/notice.ts";
import { quoteList } from "../base/words.ts";

/** Distinct names: `c4` for an empty fourth heading, `w_1` for a second `w`. */
export function columnNames(header: readonly string[] | undefined, width: number): string[] {
  const headings = Array.from({ length: width }, (_, index) => header?.[index].trim() ?? "");
  const taken = new Set(headings);
  const nextSuffix = new Map<string, number>();
  return headings.map((heading, index) => {
    const stem = heading || `c${index + 1}`;
    let suffix = nextSuffix.get(stem) ?? 1;
    let name = stem;
    if (heading === "" || nextSuffix.has(stem)) while (taken.has(name)) name = `${stem}_${suffix++}`;
    if (heading !== "") nextSuffix.set(stem, suffix);
    taken.add(name);
    return name;
  });
}

export function renamingNotices(renamed: readonly string[]): Notice[] {
  if (renamed.length === 0) return [];
  const message = `Columns whose heading is empty or repeated were named ${quoteList(renamed)}.`;
  return [{ code: "renamed-columns", message }];
}
