/** Tables whose columns are set apart by spaces, as R, pandas and many instruments print them. */

/** The `delimiter` that stands for any run of spaces. */
export const SPACES = "spaces";

const JUDGED_LINES = 5000;
const WORDS = /\S+/g;
const QUOTED_OR_WORDS = /"[^"]*(?:""[^"]*)*"(?!\S)|\S+/g;

function wordsOf(line: string, quotes: boolean): RegExpExecArray[] {
  return [...line.matchAll(quotes ? QUOTED_OR_WORDS : WORDS)];
}

function unquoted(cell: string): string {
  return /^"[^"]*(?:""[^"]*)*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}

/** Without `ends`, each word is a cell. With them, a word is in the first column that ends after its start. */
export function splitAligned(line: string, quotes: boolean, ends?: readonly number[]): string[] {
  const words = wordsOf(line, quotes);
  if (words.length === 0) return [""];
  let cells = words.map(([word]) => word);
  if (ends && overflows(words, ends)) {
    // A title, or a cell wider than those sampled, ignores the columns. Only its gaps can part such a line.
    if (cells.length !== ends.length) cells = line.trim().split(/ {2,}/);
  } else if (ends) {
    const starts: number[] = [];
    cells = ends.map(() => "");
    let column = 0;
    for (const { 0: word, index } of words) {
      while (column < ends.length - 1 && index >= ends[column]) column++;
      cells[column] = line.slice((starts[column] ??= index), index + word.length);
    }
  }
  return quotes ? cells.map(unquoted) : cells;
}

function overflows(words: readonly RegExpExecArray[], ends: readonly number[]): boolean {
  const gaps = ends.slice(0, -1);
  return words.some(({ 0: word, index }) => gaps.some((gap) => index <= gap && gap < index + word.length));
}

/** The stretches in which some line has a character. */
function spansOf(lines: readonly string[], quotes: boolean): [start: number, end: number][] {
  const used: boolean[] = [];
  for (const line of lines) {
    for (const { 0: word, index } of wordsOf(line, quotes)) {
      for (let at = index; at < index + word.length; at++) used[at] = true;
    }
  }
  const picture = Array.from(used, (isUsed) => (isUsed ? "x" : " ")).join("");
  return wordsOf(picture, false).map(({ 0: run, index }) => [index, index + run.length]);
}

/** The first lines of the table, without the titles above it: those have no wide gap, and other words than the rows. */
export function tableLines(sample: string, most = JUDGED_LINES): string[] {
  const lines = sample.split(/\r\n?|\n/, most).filter((line) => line.trim() !== "");
  const usual = wordsOf(lines.at(-1) ?? "", true).length;
  const start = lines.findIndex((line) => /\S {2,}\S/.test(line) || wordsOf(line, true).length === usual);
  return lines.slice(start);
}

/** Where each column ends, if counting words will not do: some cells are empty, or have spaces inside. */
export function columnEnds(sample: string, quotes: boolean): number[] | undefined {
  const lines = tableLines(sample);
  const counts = new Set(lines.map((line) => wordsOf(line, quotes).length));
  if (counts.size < 2) return undefined;
  const [first, ...rows] = lines;
  const ends: number[] = [];
  for (const [start, end] of spansOf(lines, quotes)) {
    const isFilled = (line: string) => line.slice(start, end).trim() !== "";
    // One space may be inside a heading or a cell. It parts columns only if both go on beyond it.
    const goesOn = ends.at(-1) === start - 1 && !(isFilled(first) && rows.some(isFilled));
    if (goesOn) ends.pop();
    ends.push(end);
  }
  return ends.length > 1 && ends.length >= Math.min(...counts) ? ends : undefined;
}
