/** Where a file has a percent sign that training had not, or the reverse, the training range tells 40 from 0.4. */
import { spelt } from "../base/digits.ts";
import type { Notice } from "../base/notice.ts";
import { clamp, withPointMoved } from "../base/numbers.ts";
import { quote } from "../base/words.ts";
import { dressedNumber } from "../io/cells/numbers.ts";
import { speltColumn, type StoredColumn } from "../io/cells/stored.ts";
import { Poll, PROOF, type Columns } from "../io/polls.ts";
import type { ColumnReading } from "../io/reading.ts";

/** Fractions seldom pass 150%. */
const LARGEST_FRACTION = 1.5;
/** The lead that makes a scale clear, and that for one which the training range makes unlikely. */
const [CLEAR, SURPRISING] = [5, 3 * PROOF];

const numberIn = (cell: string) => dressedNumber(cell.trim().replace(",", "."), ".");

export class PercentScale {
  readonly poll: Poll;
  /** How far the point moves in the cells that differ from training. */
  private places = 0;
  private isClear = false;
  private example?: string;
  /** A model with no range in its reading kept no word of signs. It read text as points, and a workbook as fractions. */
  private habit?: "points" | "fractions";
  private readonly size: number;

  constructor(
    private readonly reading: ColumnReading,
    heading: string,
    private readonly range: ColumnReading["range"],
  ) {
    this.size = range ? Math.max(-range.min, range.max) : NaN;
    this.poll = new Poll(heading, this.vote, true);
  }

  private differs = (cell: string) => /[%％]/.test(cell) !== (this.reading.unit === "%");

  /** For the larger of a cell's two values. */
  private vote = (cell: string) => {
    const { range, size, reading } = this;
    const larger = numberIn(cell) * (reading.unit ? 100 : 1);
    if (!range || !larger || !this.differs(cell)) return 0;
    const { min, max } = range;
    const fits = (value: number) => value >= min - Math.abs(min) / 2 && value <= max + Math.abs(max);
    if (!fits(larger / 100)) return fits(larger) ? PROOF : 0;
    // An outlier or two must not turn a file, so this vote grows with the distance from the range.
    if (!fits(larger)) return -Math.min(PROOF, (2 * Math.abs(larger)) / size);
    // Few values lie in a range's lowest hundredth, and the wider a range, the less likely it is of fractions.
    return reading.unit ? 1 : clamp(size / LARGEST_FRACTION, 1, PROOF);
  };

  /** Whether to hold the poll: once, for the batch that has the first such cell. */
  arisesIn(columns: Columns): boolean {
    const [{ unit, range }, column] = [this.reading, columns.get(this.poll.heading)!];
    if (this.example !== undefined || (column.type !== "text" && column.unit === unit)) return false;
    this.example = speltColumn(column).levels.find((cell) => this.differs(cell) && numberIn(cell));
    if (!range && !unit) this.habit = column.unit ? "fractions" : "points";
    return this.example !== undefined;
  }

  settle(): void {
    const [{ habit, size, reading }, { lead }] = [this, this.poll];
    const seems = reading.unit ? undefined : size > LARGEST_FRACTION ? "points" : "fractions";
    const needed = (scale: typeof seems) =>
      seems && scale !== seems && scale !== habit ? SURPRISING : CLEAR;
    this.isClear = lead >= needed("points") || -lead >= needed("fractions");
    if (reading.unit) this.places = lead > 0 ? 2 : 0;
    else this.places = (this.isClear ? lead < 0 : (habit ?? seems) === "fractions") ? -2 : 0;
  }

  ofCell(cell: string, value: number): number {
    const moves = this.places !== 0 && this.differs(cell) && Number.isFinite(value);
    return moves ? withPointMoved(value, this.places) : value;
  }

  ofStored(column: StoredColumn): StoredColumn {
    if (this.places === 0 || column.type === "text" || column.unit === this.reading.unit) return column;
    return { type: "number", values: column.values.map((value) => withPointMoved(value, this.places)) };
  }

  notices(): Notice[] {
    const { example, range, reading, places, isClear, habit } = this;
    // Such a file is most likely spelt as the training file was.
    if (example === undefined || (habit === "points" && places === 0 && (isClear || !range))) return [];
    const [column, unit] = [reading.name, reading.unit ?? ""];
    const read = `In ${quote(column)}, ${quote(example.trim())} was read as ${spelt(withPointMoved(numberIn(example), places))}${unit}`;
    const learnt = range
      ? `the training values (${spelt(range.min)}${unit} to ${spelt(range.max)}${unit})`
      : "the model's file";
    if (isClear) return [{ code: "percent-scale", column, message: `${read}, which fits ${learnt}.` }];
    const message = `${read}, but nothing in ${learnt} shows that this is the right scale. Write the column on the training scale, ${unit ? "with" : "without"} percent signs.`;
    return [{ code: "percent-scale", column, message, ...(habit !== "points" && { serious: true }) }];
  }
}
