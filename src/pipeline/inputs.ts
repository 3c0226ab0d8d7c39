/** A model's inputs, from the cells of a file or of rows in memory. The rules are in docs/reference/scoring.md. */
import { spelt } from "../base/digits.ts";
import { groupBy } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { count, quote, quoteList, suggestion } from "../base/words.ts";
import { parseBoolean } from "../io/cells/booleans.ts";
import { CellReader, trimmingNotices, type Parse } from "../io/cells/cell-reader.ts";
import { typedColumn } from "../io/cells/collectors.ts";
import { dateOfNumber } from "../io/cells/date-numbers.ts";
import { hold, Poll, type Columns, type Rows } from "../io/polls.ts";
import type { ColumnReading, DecimalMark, Dialect } from "../io/reading.ts";
import type { Column } from "../table/column.ts";
import { PercentScale } from "./percent-scale.ts";
import type { Pipeline, Range } from "./pipeline.ts";
import { headingsFor, levelMatcher, numberKey, pairsText } from "./spellings.ts";
import { TwoWays } from "./two-ways.ts";

export interface Sought extends Partial<Pick<Pipeline, "ranges" | "steps">> {
  inputs: readonly ColumnReading[];
  dialect: Dialect;
  /** Further columns to type where there are such, as the target. They give only serious notices of their cells. */
  optional?: readonly ColumnReading[];
}

/** Other numbers are more likely years or codes than a spreadsheet's days. */
const LIKELY_TIMES = [Date.UTC(1910, 0), Date.UTC(2100, 0)];
const truthOf = levelMatcher(["false", "true"]);

class Input {
  readonly reader: CellReader;
  readonly ways?: TwoWays;
  readonly scale?: PercentScale;
  /** The first cell that was a number among dates, or an odd spelling of a truth. */
  private converted?: [cell: string, value: number];

  constructor(
    readonly reading: ColumnReading,
    readonly heading: string,
    { dialect, ranges, steps }: Sought,
    rows: Rows,
  ) {
    const { name, type } = reading;
    // A step may have made a feature of the same name, on another scale.
    const isFeature = (own: Range) => own.name === name && !steps?.some(({ column }) => column === name);
    const range = reading.range ?? ranges?.find(isFeature);
    if (type !== "text" && type !== "boolean") this.ways = new TwoWays(reading, heading, dialect, rows);
    if (type === "integer" || type === "number") this.scale = new PercentScale(reading, heading, range);
    const isFlag =
      type === "boolean" || (type === "integer" && (!range || (range.min >= 0 && range.max <= 1)));
    const convert: Parse = (cell) => {
      if (type !== "datetime") return isFlag && truthOf(cell) >= 0 ? truthOf(cell) : NaN;
      const time = dateOfNumber(numberKey(cell));
      return time >= LIKELY_TIMES[0] && time < LIKELY_TIMES[1] ? time : NaN;
    };
    this.reader = new CellReader(reading, (cell) => {
      const own = (this.ways?.parse ?? parseBoolean)(cell);
      if (!Number.isNaN(own)) return this.scale?.ofCell(cell, own) ?? own;
      const value = convert(cell);
      if (!Number.isNaN(value)) this.converted ??= [cell, value];
      return value;
    });
    // The reader has tried its missing spellings.
    this.converted = undefined;
  }

  notices(): Notice[] {
    const { ways, scale, converted, reading, reader } = this;
    const notices = [...(ways?.notices() ?? []), ...(scale?.notices() ?? []), ...reader.notices()];
    if (!converted) return notices;
    const [cell, value] = converted;
    const isDate = reading.type === "datetime";
    const meant = isDate ? spelt(value / 1000, true) : (reading.spellings?.[value] ?? value);
    const message = `In ${quote(reading.name)}, ${quote(cell)} was read as ${meant}, and other such cells likewise.`;
    return [
      { code: isDate ? "numbers-as-dates" : "respelt-truths", column: reading.name, message },
      ...notices,
    ];
  }
}

/** It lasts from batch to batch, so that its choices and notices are those of the whole file. */
export class InputReader {
  /** By the model's names. */
  readonly headings: ReadonlyMap<string, string>;
  private readonly inputs: Input[];
  private readonly needed: Set<string>;

  constructor(
    sought: Sought,
    private readonly rows: Rows,
  ) {
    this.needed = new Set(sought.inputs.map(({ name }) => name));
    const further = (sought.optional ?? []).filter(({ name }) => !this.needed.has(name));
    const readings = new Map([...sought.inputs, ...further].map((reading) => [reading.name, reading]));
    this.headings = headingsFor([...readings.keys()], rows.names);
    this.inputs = [...this.headings].map(
      ([name, heading]) => new Input(readings.get(name)!, heading, sought, rows),
    );
  }

  /** `lack` goes on from the names of the absent columns. */
  require(lack: string, { mayLackSome = false, noun = "" } = {}): this {
    const absent = [...this.needed].filter((name) => !this.headings.has(name));
    if (absent.length === 0 || (mayLackSome && absent.length < this.needed.size)) return this;
    const [{ names }, taken] = [this.rows, new Set(this.headings.values())];
    const spare = names.filter((name) => !taken.has(name));
    const hint = suggestion(absent[0], spare) || (noun && ` Its columns are ${quoteList(names, 8)}.`);
    const which = noun && `the ${noun}${absent.length === 1 ? "" : "s"} `;
    throw new InputError(`The model needs ${which}${quoteList(absent, 8)}, ${lack}.${hint}`);
  }

  /** By heading: the inputs in which a plain decimal with this mark means just what it says. */
  plainMarks(): [string, DecimalMark][] {
    return this.inputs.flatMap(({ reading, heading, ways, reader }) => {
      const isPlain = ways?.staysAsTrained && reader.keepsEveryNumber && !reading.unit;
      return isPlain && this.needed.has(reading.name) ? [[heading, ways.habit > 0 ? "." : ","] as const] : [];
    });
  }

  /** The polls of the other columns that may hold cells of the same kind. */
  private witnesses({ isDate, vote }: TwoWays) {
    const inputs = new Map(this.inputs.map((input) => [input.heading, input]));
    return this.rows.names.flatMap((heading) => {
      const input = inputs.get(heading);
      if (input && input.ways?.isDate !== isDate) return [];
      return Object.assign(new Poll(heading, vote), { habit: input?.ways?.habit });
    });
  }

  private async settleDoubts(columns: Columns, signal?: AbortSignal): Promise<void> {
    const torn = this.inputs.flatMap(({ ways }) => (ways?.arisesIn(columns) ? ways : []));
    const rescaled = this.inputs.flatMap(({ scale }) => (scale?.arisesIn(columns) ? scale : []));
    const polls = [...torn, ...rescaled].map(({ poll }) => poll);
    if (polls.length === 0) return;
    const kinds = groupBy(torn, ({ isDate }) => String(isDate));
    const witnesses = kinds.map(([first]) => this.witnesses(first));
    await hold(polls, witnesses.flat(), this.rows, signal);
    kinds.forEach((alike, kind) => alike.forEach((ways) => ways.settle(witnesses[kind])));
    for (const scale of rescaled) scale.settle();
  }

  /** By the model's names. */
  async read(columns: Columns, signal?: AbortSignal): Promise<Map<string, Column>> {
    await this.settleDoubts(columns, signal);
    const typed = new Map<string, Column>();
    for (const { reading, heading, scale, reader } of this.inputs) {
      const stored = columns.get(heading)!;
      typed.set(reading.name, typedColumn(scale?.ofStored(stored) ?? stored, reader));
      await pause(signal);
    }
    return typed;
  }

  notices(): Notice[] {
    const isNeeded = ({ reading }: Input) => this.needed.has(reading.name);
    const respelt = this.inputs.filter(({ heading, reading }) => heading !== reading.name);
    const pairs = pairsText(respelt.map(({ heading, reading }) => [heading, reading.name]));
    const message = `Matched ${count(respelt.length, "heading")} to the model's spelling: ${pairs}.`;
    return [
      ...(respelt.length > 0 ? [{ code: "respelt-headings", message }] : []),
      ...trimmingNotices(this.inputs.filter(isNeeded).map(({ reader }) => reader)),
      ...this.inputs.flatMap((input) => input.notices().filter(({ serious }) => serious || isNeeded(input))),
    ];
  }
}
