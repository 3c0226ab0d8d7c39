import type { Column } from "../table/column.ts";
import { levelCounts } from "../table/levels.ts";

const MOST_FOUND = 200;

export interface FoundLevels {
  /** The commonest first. */
  levels: { label: string; count: number }[];
  /** How many more there are. */
  more: number;
}

/** The levels in use that contain `search`, whatever its case. Only text has any. */
export function findLevels(column: Column, search: string): FoundLevels {
  if (column.type !== "text") return { levels: [], more: 0 };
  const { levels } = column;
  const counts = levelCounts(column);
  const wanted = search.toLowerCase();
  const codes = [...levels.keys()]
    .filter((code) => counts[code] > 0 && levels[code].toLowerCase().includes(wanted))
    .sort((a, b) => counts[b] - counts[a]);
  return {
    levels: codes.slice(0, MOST_FOUND).map((code) => ({ label: levels[code], count: counts[code] })),
    more: Math.max(0, codes.length - MOST_FOUND),
  };
}
