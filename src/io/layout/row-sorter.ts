/** Tells the rows from the other lines below a header. */
import { isMissingSpelling } from "../cells/missing.ts";
import type { SourceRequest } from "../source.ts";
import { COMMENT, filledIn, fitOf, isBlank, isHeading, isRule, isSound, kindOf, PROSE } from "./fit.ts";
import { shareOf, textOf, type Cells } from "./fit.ts";
import type { Layout } from "./layout.ts";
import { note, type Line, type Tally } from "./left-out.ts";

/** More lines than these are no closing notes. */
const MOST_HELD = 1000;
const JUDGED_ROWS = 200;
/** A line as wide as the table needs more than the few words of a long name. */
const NOTE = /^\s*[^\p{L}\d\s]|:|\S( \S+){6}/u;
const [ALPHANUMERIC, NO_PROSE] = [/^-?[\p{L}\d]/u, /^(-?\d|\p{L}\S*$)/u];

/** They hold for the whole file, so that no piece depends on the rows of another. */
export function rowRules(records: Cells[], layout: Layout, { options, scoring }: SourceRequest) {
  const { width, typed, top, start } = layout;
  const isRow = (cells: Cells) => isSound(cells, layout);
  const body = records.slice(
    start,
    records.findLastIndex((cells, at) => at >= start && isRow(cells)) + 1 || undefined,
  );
  const headings = records.slice(top, start).filter((cells) => !isBlank(cells) && !isRule(cells));
  const isLate = body.slice(0, body.findIndex(isRow)).some((cells) => isHeading(cells, layout));
  return {
    width,
    typed,
    headings: width > 1 || typed.length > 0 ? headings : [],
    /** A gap, or prose in the first column, says nothing where the rows have them too. */
    hasGaps: isLate || shareOf(body.slice(0, JUDGED_ROWS), isRow) < 0.75,
    hasProse: body.some((cells) => cells.length === width && PROSE.test(cells[0]) && !COMMENT.test(cells[0])),
    keepsAll: options.skipRows?.last !== undefined,
    /** Whether `,,` among the rows is one. A blank line is one only in a table of one column. */
    keepsEmpty: scoring !== undefined,
  };
}
export type RowRules = ReturnType<typeof rowRules>;

/** A doubtful line is `held` until a sound row shows it to be inside the table, or the end shows it to be a note. */
export class RowSorter {
  readonly tally: Tally = {};
  lastRow?: Cells;
  private rows: string[][] = [];

  constructor(
    private readonly rules: RowRules,
    readonly held: Line[] = [],
  ) {}

  /** Nearly every row is told by its width and its ends. `hasEnd` is whether it has a further, last cell that is filled. */
  isPlain(first: string, hasEnd: boolean): boolean {
    const mayRepeat = this.rules.headings.some((cells) => cells[0] === first);
    return !mayRepeat && (hasEnd ? ALPHANUMERIC : NO_PROSE).test(first);
  }

  /** The rows that these records settle, each at least as wide as the table. */
  rowsOf(records: string[][], lineOf: (index: number) => number, isEnd: boolean): string[][] {
    const { width } = this.rules;
    this.rows = [];
    for (let index = 0; index < records.length; index++) {
      const cells = records[index];
      const isPlain = cells.length === width && this.isPlain(cells[0], width > 1 && cells[width - 1] !== "");
      if (isPlain && this.held.length === 0) this.rows.push(cells);
      else this.weigh({ line: lineOf(index), cells });
    }
    if (isEnd) this.release("closing-lines", this.notesStart());
    this.lastRow = this.rows.at(-1) ?? this.lastRow;
    return this.rows;
  }

  private weigh(line: Line): void {
    const { rules, held } = this;
    held.push(line);
    if (rules.keepsAll) return this.release("inner-lines");
    // A repeated header ends a page, which may have notes of its own.
    const isRepeat = (cells: Cells) =>
      cells[0].trim() === line.cells[0].trim() && textOf(cells) === textOf(line.cells);
    if (rules.headings.some(isRepeat))
      return this.release("inner-lines", Math.min(this.notesStart(), held.length - 1));
    const gap = rules.hasGaps || rules.width === 1 ? -1 : held.findIndex(({ cells }) => isBlank(cells));
    const isOtherTable = gap >= 0 && held.some(({ cells }, at) => at > gap && isHeading(cells, rules));
    if (held.length >= MOST_HELD || (!isOtherTable && isSound(line.cells, rules)))
      this.release("inner-lines");
  }

  /** A rule, a marked comment, or words alone where the rows begin with a value. */
  private isComment(cells: Cells): boolean {
    const { typed, width, keepsAll } = this.rules;
    if (keepsAll || isRule(cells)) return !keepsAll && width > 1 && !cells.every(isMissingSpelling);
    const isOutOfPlace = typed[0]?.[0] === 0 && kindOf(cells[0]) === "word" && !isSound(cells, this.rules);
    if (COMMENT.test(cells[0])) return isOutOfPlace || cells.length !== width;
    return isOutOfPlace && width > 1 && /\S \S/.test(cells[0]) && isBlank(cells.slice(1));
  }

  /** Closing notes begin at a gap, or with a sparse line of prose. Untidy rows before that stay. */
  private notesStart(): number {
    const { width, typed, hasGaps, hasProse } = this.rules;
    const start = this.held.findIndex(({ cells }, at) => {
      if (isBlank(cells))
        return width > 1 && (!hasGaps || this.held.slice(at).every((line) => isBlank(line.cells)));
      const isSparse =
        cells.length !== width ||
        (!hasProse && filledIn(cells).length <= (width > 1 ? width / 2 : typed.length));
      const [text] = filledIn(cells);
      const isStray = cells[0] === "" && text.includes(" ") && fitOf(cells, this.rules).clashes[0] === text;
      const isText = (cells.length === width ? NOTE : PROSE).test(cells[0]) && kindOf(cells[0]) === "word";
      return !COMMENT.test(cells[0]) && ((isSparse && (isText || isStray)) || this.isComment(cells));
    });
    return start < 0 ? Infinity : start;
  }

  private release(code: "inner-lines" | "closing-lines", notesStart = Infinity): void {
    const { width, keepsEmpty } = this.rules;
    this.held.splice(0).forEach((line, at) => {
      const { cells } = line;
      const isEmpty = width > 1 && isBlank(cells) && (cells.length === 1 || !keepsEmpty || at >= notesStart);
      if (isEmpty) return note(this.tally, "blank-rows", line);
      if (at >= notesStart || this.isComment(cells)) return note(this.tally, code, line);
      if (cells.length < width) note(this.tally, "short-rows", line);
      else if (!isBlank(cells.slice(width))) note(this.tally, "long-rows", line);
      while (cells.length < width) cells.push("");
      this.rows.push(cells);
    });
  }
}
