/** Cells such as 1.234 and 04/03/2024 are read as their column shows, else as the other columns do, else as in training. */
import { spelt } from "../base/digits.ts";
import { total } from "../base/arrays.ts";
import { memoised } from "../base/memoise.ts";
import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import { parserFor, type Parse } from "../io/cells/cell-reader.ts";
import { dressedNumber } from "../io/cells/numbers.ts";
import { Poll, PROOF, type Columns, type Rows } from "../io/polls.ts";
import type { ColumnReading, Dialect } from "../io/reading.ts";

/** 1 is a decimal point or the day first, −1 a decimal comma or the month first, and 0 is not known. */
type Side = number;

const sideOfMark = (mark: string): Side => (mark === "." ? 1 : -1);
const sideOfOrder = (dayFirst?: boolean): Side => (dayFirst === undefined ? 0 : dayFirst ? 1 : -1);

/** Whether any of the cells can be read only with the other decimal mark. */
const contradicts = memoised((cells: readonly string[], side: Side) => {
  const reads = (cell: string, way: Side) => !Number.isNaN(dressedNumber(cell.trim(), way > 0 ? "." : ","));
  return cells.some((cell) => !reads(cell, side) && reads(cell, -side));
});

type Witness = { lead: number; habit?: Side };

/** For a column whose side was `own` in training. One that differed from it then, and is as it was, says nothing of it. */
const leadAmong = memoised((others: readonly Witness[], own: Side, usual: Side) =>
  total(
    others.map(({ lead, habit = usual }) =>
      Math.sign(lead) === habit && habit === -own ? 0 : Math.sign(lead),
    ),
  ),
);

export class TwoWays {
  readonly isDate: boolean;
  /** As in training. */
  readonly habit: Side;
  readonly poll: Poll;
  private side: Side;
  private readonly ways: Parse[];
  private torn?: string;
  private shortYear?: string;
  private isShown = false;
  /** By side: a cell that had to be read that way. */
  private readonly exceptions = new Map<Side, string>();

  constructor(
    private readonly reading: ColumnReading,
    heading: string,
    private readonly trained: Dialect,
    private readonly rows: Rows,
  ) {
    const { type, dayFirst, decimal = trained.decimal } = reading;
    this.isDate = type === "datetime";
    this.ways = this.isDate
      ? [true, false].map((order) => parserFor({ ...reading, dayFirst: order }))
      : ([".", ","] as const).map((mark) => parserFor({ ...reading, type: "number", decimal: mark }));
    this.side = this.habit = this.isDate ? sideOfOrder(dayFirst) : sideOfMark(decimal);
    this.poll = new Poll(heading, this.vote);
  }

  private read = (cell: string, side: Side) => this.ways[side < 0 ? 1 : 0](cell);
  private isTorn = (cell: string) =>
    (this.isDate ? /^\D*\d\d?\D+\d\d?\D/ : /[.,]\d{3}(?!\d)/).test(cell) &&
    Math.abs(this.read(cell.trim(), 1) - this.read(cell.trim(), -1)) > 0;

  /** With slashes or points the year is seldom first. */
  private mayLeadWithYear = (cell: string) =>
    /^\d\d\D\d\d\D\d\d(?!\d)/.test(cell) && (cell[2] === "-") !== (this.reading.yearFirst === true);

  vote = (cell: string) =>
    /\d\D\d/.test(cell)
      ? PROOF * (Number(Number.isNaN(this.read(cell, -1))) - Number(Number.isNaN(this.read(cell, 1))))
      : 0;

  parse: Parse = (cell) => {
    if (this.isDate && this.shortYear === undefined && this.mayLeadWithYear(cell)) this.shortYear = cell;
    if (this.side === 0 && this.isTorn(cell)) return NaN;
    const value = this.read(cell, this.side);
    if (!Number.isNaN(value)) return value;
    const other = this.side < 0 ? 1 : -1;
    const otherwise = this.read(cell, other);
    if (!Number.isNaN(otherwise) && !this.exceptions.has(other)) this.exceptions.set(other, cell);
    return otherwise;
  };

  /** Whether to hold the poll: once, for the batch that has the first cell which could be read either way. */
  arisesIn(columns: Columns): boolean {
    const column = columns.get(this.poll.heading)!;
    if (this.torn !== undefined || column.type !== "text") return false;
    this.torn = column.levels.find(this.isTorn)?.trim();
    return this.torn !== undefined && !this.staysAsTrained;
  }

  /** Of the numbers of a large file that starts as training did. */
  get staysAsTrained(): boolean {
    const { start, delimiter } = this.rows;
    const isAlike = !this.isDate && start.length > 0 && delimiter === this.trained.delimiter;
    return isAlike && !contradicts(start, this.habit);
  }

  /** `others` are the polls of the file's other columns, with the side that each had in training. */
  settle(others: readonly Witness[]): void {
    const usual = this.isDate ? 0 : sideOfMark(this.trained.decimal);
    const shown = Math.sign(this.poll.lead || leadAmong(others, this.habit, usual));
    this.isShown = shown !== 0;
    this.side = shown || this.hint() || this.habit;
  }

  /** A delimiter that has changed goes with a decimal mark, and dates with points have the day first. */
  private hint(): Side {
    const { delimiter } = this.rows;
    if (this.isDate) return Number(this.habit === 0 && /^\d+\./.test(this.torn!));
    if (delimiter === this.trained.delimiter) return 0;
    return delimiter === "," ? 1 : delimiter === ";" && this.torn!.includes(",") ? -1 : 0;
  }

  notices(): Notice[] {
    const { shortYear, reading } = this;
    if (shortYear === undefined) return this.sideNotices();
    const message = `In ${quote(reading.name)}, ${quote(shortYear)} could have the year first or last. It was taken to be ${reading.yearFirst ? "first" : "last"}; if that is wrong, write years with four digits.`;
    return [{ code: "ambiguous-year", column: reading.name, message }, ...this.sideNotices()];
  }

  private sideNotices(): Notice[] {
    const { torn, side, habit, isDate, isShown } = this;
    const exception = this.exceptions.get(-side);
    const isUsual =
      side === habit && (isShown || (!isDate && this.rows.delimiter === this.trained.delimiter));
    if (torn === undefined || (isUsual && exception === undefined)) return [];
    const column = this.reading.name;
    const doubt = `In ${quote(column)}, ${quote(torn)} could have ${isDate ? "the day or the month first" : "decimals or thousands"}`;
    const value = spelt(this.read(torn, side) / (isDate ? 1000 : 1), isDate);
    const reason =
      exception !== undefined
        ? `but ${quote(exception)} is written the other way, so some such cells may be misread`
        : isShown
          ? "as the file's other cells show"
          : `${side === habit ? "as in training" : "as is usual"}; no cell of the file shows which is meant`;
    const message =
      side === 0
        ? `${doubt}. Neither this file nor the training file shows which, so such cells are missing. Write the year first.`
        : `${doubt}. It was read as ${value}, ${reason}.`;
    const code = isDate ? "ambiguous-dates" : isShown && !exception ? "number-format" : "ambiguous-decimal";
    return [{ code, column, message, ...((side === 0 || exception !== undefined) && { serious: true }) }];
  }
}
