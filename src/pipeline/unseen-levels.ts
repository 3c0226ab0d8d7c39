import { indices } from "../base/arrays.ts";
import type { Notice } from "../base/notice.ts";
import { count, quote, quoteList } from "../base/words.ts";
import type { CategoryFeature } from "../features/feature.ts";
import { countLevels, levelLookup } from "../features/levels.ts";

/** A stream of identifiers would otherwise be remembered whole. */
const MOST_REMEMBERED = 10_000;
const NAMED_LEVELS = 5;

/** A notice that keeps its counts, so that those of a file's batches can be summed. */
export class UnseenLevels implements Notice {
  readonly code = "unseen-level";
  readonly column: string;
  readonly message: string;
  readonly #rows: number;
  readonly #levels: readonly string[];

  constructor(column: string, rows: number, levels: readonly string[]) {
    this.column = column;
    this.#rows = rows;
    this.#levels = levels.slice(0, MOST_REMEMBERED);
    const listed =
      levels.length < MOST_REMEMBERED
        ? quoteList(levels, NAMED_LEVELS)
        : `${levels.slice(0, NAMED_LEVELS).map(quote).join(", ")} and thousands more`;
    this.message = `${quote(column)} has an unseen level in ${count(rows, "row")} (${listed}), scored as if it were missing.`;
  }

  plus(later: UnseenLevels): UnseenLevels {
    const levels = new Set([...this.#levels, ...later.#levels]);
    return new UnseenLevels(this.column, this.#rows + later.#rows, [...levels]);
  }
}

export function unseenNotices(feature: CategoryFeature, known: readonly string[]): Notice[] {
  const counts = countLevels(feature, indices(feature.codes.length));
  const lookup = levelLookup(feature, known);
  const unseen = [...counts.keys()].filter((code) => counts[code] > 0 && lookup[code] < 0);
  if (unseen.length === 0) return [];
  const rows = unseen.reduce((sum, code) => sum + counts[code], 0);
  const levels = unseen.map((code) => feature.levels[code]);
  return [new UnseenLevels(feature.name, rows, levels)];
}

/** The notices of a file's batches so far, with those of one more. Any other notice is given once. */
export function sumNotices(earlier: readonly Notice[], later: readonly Notice[]): Notice[] {
  const keyOf = ({ code, column }: Notice) => JSON.stringify([code, column]);
  const sums = new Map(earlier.map((notice) => [keyOf(notice), notice]));
  for (const notice of later) {
    const sum = sums.get(keyOf(notice));
    const canAdd = sum instanceof UnseenLevels && notice instanceof UnseenLevels;
    sums.set(keyOf(notice), canAdd ? sum.plus(notice) : (sum ?? notice));
  }
  return [...sums.values()];
}
