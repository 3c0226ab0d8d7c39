/** Levels that differ only in case or Unicode form, and the step that merges them. */
import { LIMITS } from "../base/limits.ts";
import type { Notice } from "../base/notice.ts";
import { count, quote, quoteList } from "../base/words.ts";
import type { Column } from "../table/column.ts";
import { levelCounts } from "../table/levels.ts";

/** A column with more, or a cell that is longer, is an identifier or prose rather than a category. */
const MOST_LEVELS = 10_000;
const LONGEST_LEVEL = 200;
/** So is one of many levels that seldom repeat, even when their case is set aside. */
const [FEW_LEVELS, LONE_SHARE] = [200, 0.75];

const folded = (level: string) => level.normalize("NFKC").toLowerCase();
const literal = (text: string) =>
  `'${text.replace(/['\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}'`;

/** Each group becomes its first spelling. Comparing in lower case also catches spellings that only a later file has. */
function mergingExpression(name: string, groups: readonly string[][]): string {
  const column = `\`${name.replaceAll("`", "``")}\``;
  const branches = groups.map((levels) => {
    const matches = [...new Set(levels.map((level) => literal(level.toLowerCase())))];
    return `WHEN lower(${column}) IN (${matches.join(", ")}) THEN ${literal(levels[0])}`;
  });
  return `CASE ${branches.join(" ")} ELSE ${column} END`;
}

/** One step, unless its expression would be too long. */
function mergingSteps(name: string, groups: readonly string[][]): object[] {
  const expression = mergingExpression(name, groups);
  if (expression.length <= LIMITS.expressionCharacters || groups.length === 1)
    return [{ step: "derive", column: name, expression }];
  const half = groups.length >> 1;
  return [groups.slice(0, half), groups.slice(half)].flatMap((some) => mergingSteps(name, some));
}

export function similarLevelNotices(name: string, column: Column): Notice[] {
  if (column.type !== "text" || column.levels.length > MOST_LEVELS) return [];
  const { levels } = column;
  const byFolded = new Map<string, number[]>();
  levels.forEach((level, code) => {
    if (level.length > LONGEST_LEVEL) return;
    const key = folded(level);
    if (!byFolded.get(key)?.push(code)) byFolded.set(key, [code]);
  });
  const alike = [...byFolded.values()].filter((codes) => codes.length > 1);
  if (alike.length === 0 || byFolded.size > Math.max(FEW_LEVELS, column.codes.length * LONE_SHARE)) return [];

  const counts = levelCounts(column);
  for (const codes of alike) codes.sort((a, b) => counts[b] - counts[a]);
  const cells = alike.flatMap((codes) => codes.slice(1)).reduce((sum, code) => sum + counts[code], 0);
  const groups = alike.map((codes) => codes.map((code) => levels[code]));
  const others =
    groups.length > 1 ? `, as do the spellings of ${count(groups.length - 1, "other value")}` : "";
  return [
    {
      code: "similar-levels",
      column: name,
      message: `In ${quote(name)}, ${quoteList(groups[0], 3)} differ only in case or Unicode form${others}. Merging them into the commonest spelling changes ${count(cells, "cell")}.`,
      remedies: [{ label: "Merge them", prepend: { prepare: mergingSteps(name, groups) } }],
    },
  ];
}
