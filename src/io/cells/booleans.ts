const PAIRS = [
  ["false", "true"],
  ["no", "yes"],
  ["n", "y"],
  ["f", "t"],
];
const WORDS = new Map(PAIRS.flatMap((pair) => pair.map((word, value) => [word, value])));

export function isBooleanWord(text: string): boolean {
  return WORDS.has(text.toLowerCase());
}

/** 0, 1, or NaN. It also reads 0 and 1, which by themselves make a column of integers. */
export function parseBoolean(text: string): number {
  return WORDS.get(text.toLowerCase()) ?? (text === "0" || text === "1" ? Number(text) : NaN);
}

/** Whether the cells are all of one pair. A lone letter, such as F, is more likely a code. */
export function areBooleans(cells: readonly string[]): boolean {
  const holds = (pair: string[]) =>
    cells.every((cell) => pair.includes(cell.toLowerCase())) &&
    (pair[0].length > 1 || pair.every((word) => cells.some((cell) => cell.toLowerCase() === word)));
  return PAIRS.some(holds);
}

/** False and true, as first spelt. */
export function booleanSpellings(cells: readonly string[]): [string, string] {
  const pair = PAIRS.find((words) => words.includes(cells[0]?.toLowerCase())) ?? PAIRS[0];
  const spelling = (value: number) => cells.find((cell) => parseBoolean(cell) === value) ?? pair[value];
  return [spelling(0), spelling(1)];
}
