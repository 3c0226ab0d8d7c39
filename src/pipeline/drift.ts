/** Whether a scored file as a whole is unlike the training rows. The rules are in docs/reference/scoring.md. */
import { spelt } from "../base/digits.ts";
import { groupBy } from "../base/arrays.ts";
import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import type { Feature } from "../features/feature.ts";
import { missingCount, type Column } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import type { Scorer } from "./finder.ts";
import { OddRows, OutOfRange } from "./odd-rows.ts";
import { relianceOf } from "./reliance.ts";

/** Fewer rows say nothing of a file as a whole. */
const LEAST_ROWS = 10;
const LEAST_SHIFTED_ROWS = 20;
/** How seldom a file of like rows may be taken for one that has drifted, for each column. */
const FALSE_ALARMS = 1e-5;
/** Of the model's importance: drift in less costs little. */
const RELIED_ON = 0.03;
/** For a model that does not remember: it would hardly rely on a column that was emptier. */
const ASSUMED_BLANKS = 0.55;
/** The usual band reaches at least from the first decile to the last. */
const OUTSIDE_BAND = 0.2;

const TESTED_ON_KNOWN = "The model was tested on values that it knew, so expect larger errors.";

/** Whether `hits` of `rows` is above the `expected` share by `margin`, and by Chernoff's bound no accident. */
function exceeds(hits: number, rows: number, expected: number, margin: number): boolean {
  const [seen, usual] = [hits / rows, Math.max(expected, 0.01)];
  if (rows < LEAST_ROWS || seen < expected + margin) return false;
  const term = (share: number, of: number) => (share > 0 ? share * Math.log(share / of) : 0);
  return rows * (term(seen, usual) + term(1 - seen, 1 - usual)) > -Math.log(FALSE_ALARMS);
}

const percent = (share: number) => `${Math.round(100 * share)}%`;

const byName = <Item extends { name: string }>(items: readonly Item[] = []) =>
  new Map(items.map((item) => [item.name, item]));

/** A notice, and the share of the model's importance that it puts in doubt. */
interface Finding extends Notice {
  column: string;
  cost: number;
}

export const seriousFirst = (notices: readonly Notice[]) =>
  notices.toSorted((a, b) => Number(b.serious ?? false) - Number(a.serious ?? false));

/** Of an input, or of the feature that a step has put in its place, which may fail to read its cells. */
const blankCount = (input: Column, feature?: Feature) =>
  Math.max(
    missingCount(input),
    feature?.kind === "number" ? missingCount({ type: "number", values: feature.values }) : 0,
  );

type Strays = { filled: number; below: number; above: number };

function countStrays(
  values: Float64Array,
  { low, high }: { low: number; high: number },
  strays: Strays,
): void {
  let { filled, below, above } = strays;
  for (let row = 0; row < values.length; row++) {
    filled += Number(!Number.isNaN(values[row]));
    below += Number(values[row] < low);
    above += Number(values[row] > high);
  }
  Object.assign(strays, { filled, below, above });
}

/** Counts a file's batches, and then judges them together. */
export class Drift {
  private rows = 0;
  private readonly blanks = new Map<string, number>();
  private readonly strays = new Map<string, Strays>();
  private strangers = 0;

  constructor(private readonly pipeline: Scorer) {}

  /** The features that are bound to take new values in the use that the model was tested for. */
  private expectsNew(name: string): boolean {
    const { newOf, horizon } = this.pipeline.provenance ?? {};
    return name === newOf || name === horizon?.column || Boolean(horizon?.clocks.includes(name));
  }

  add(typed: Table, features: readonly Feature[]): void {
    const { inputs, provenance } = this.pipeline;
    const featureOf = new Map(features.map((feature) => [feature.name, feature]));
    this.rows += typed.rowCount;
    for (const { name } of inputs)
      this.blanks.set(
        name,
        (this.blanks.get(name) ?? 0) + blankCount(typed.column(name), featureOf.get(name)),
      );
    const bands = byName(provenance?.usual);
    for (const feature of features) {
      if (feature.kind !== "number") continue;
      if (feature.name === provenance?.entities?.column) {
        const known = new Set([NaN, ...provenance.entities.known]);
        for (const value of feature.values) this.strangers += Number(!known.has(value));
      }
      const band = bands.get(feature.name);
      // A date is bound to move on; `out-of-range` and `past-horizon` tell when it goes too far.
      if (!band || feature.isTime) continue;
      const strays = this.strays.get(feature.name) ?? { filled: 0, below: 0, above: 0 };
      this.strays.set(feature.name, strays);
      countStrays(feature.values, band, strays);
    }
  }

  private ofRows(rows: number): string {
    return rows === this.rows ? "every row" : `${percent(rows / this.rows)} of the rows`;
  }

  private emptied(): Finding[] {
    const remembered = this.pipeline.provenance?.blanks;
    const usual = byName(remembered);
    return [...this.blanks].flatMap(([column, blanks]) => {
      const before = remembered ? (usual.get(column)?.share ?? 0) : ASSUMED_BLANKS;
      if (!exceeds(blanks, this.rows, before, 0.4)) return [];
      const reliance = relianceOf(this.pipeline).onInput(column);
      const against = remembered ? `, against ${before > 0 ? percent(before) : "none"} in training` : "";
      const weight =
        reliance < 0.01
          ? "The model hardly relies on it."
          : `It has ${percent(reliance)} of the model's importance.`;
      const message = `${quote(column)} is empty or unreadable in ${this.ofRows(blanks)}${against}. ${weight}`;
      return { code: "emptied-column", column, message, cost: (reliance * blanks) / this.rows };
    });
  }

  private shifted(): Finding[] {
    const bands = byName(this.pipeline.provenance?.usual);
    return [...this.strays].flatMap(([column, { filled, below, above }]) => {
      const strays = below + above;
      if (filled < LEAST_SHIFTED_ROWS || !exceeds(strays, filled, OUTSIDE_BAND, 0.3)) return [];
      if (this.expectsNew(column)) return [];
      const { low, high } = bands.get(column)!;
      const side = below < strays / 10 ? "above" : above < strays / 10 ? "below" : "outside";
      const message = `${quote(column)} has shifted: ${percent(strays / filled)} of its values lie ${side} those usual in training (${spelt(low)} to ${spelt(high)}). If its units are the same, these rows are of a kind that the model has seldom seen.`;
      return { code: "shifted-values", column, message, cost: this.costOf(column, strays) };
    });
  }

  private costOf(feature: string, rows: number): number {
    return (relianceOf(this.pipeline).onFeature(feature) * rows) / this.rows;
  }

  private areMostlyNew(column: string, rows: number): boolean {
    const usual = this.pipeline.provenance?.novelty?.find(({ name }) => name === column)?.share ?? 0;
    return rows > this.rows / 2 && exceeds(rows, this.rows, usual, 0.25) && !this.expectsNew(column);
  }

  private strangersFound(): Finding[] {
    const column = this.pipeline.provenance?.entities?.column;
    if (column === undefined || !this.areMostlyNew(column, this.strangers)) return [];
    // The model may know an entity by any of its other features, so this is serious whatever the column's own share.
    const cost = Math.max(RELIED_ON, this.costOf(column, this.strangers));
    const message = `${quote(column)} is new to the model in ${this.ofRows(this.strangers)}. ${TESTED_ON_KNOWN}`;
    return [{ code: "new-entities", column, message, cost }];
  }

  /** A notice about some of the rows, where they are so many that it is about the file. */
  private weighed(notice: Notice): Finding | undefined {
    if (!(notice instanceof OddRows)) return undefined;
    const { code, column, message, rowCount } = notice;
    const share = rowCount / this.rows;
    if (code === "past-horizon") return share >= 0.25 ? { code, column, message, cost: share } : undefined;
    const cost = () => this.costOf(column, rowCount);
    if (notice instanceof OutOfRange) {
      if (!exceeds(rowCount, this.rows, 0, 0.25)) return undefined;
      // A line carries such values on, however small its slope.
      const least = notice.mayHaveOtherUnits && cost() > 0 ? RELIED_ON : 0;
      return { code, column, message, cost: Math.max(least, cost()) };
    }
    if (!this.areMostlyNew(column, rowCount) || cost() < RELIED_ON) return undefined;
    return {
      code,
      column,
      message: `${message} That is ${this.ofRows(rowCount)}. ${TESTED_ON_KNOWN}`,
      cost: cost(),
    };
  }

  /** `notices` are those of all the batches. The serious ones come first, the costliest at their head. */
  judge(notices: readonly Notice[]): Notice[] {
    const weighed = new Map(notices.map((notice) => [notice, this.weighed(notice)]));
    const ofRows = [...weighed.values()].filter((finding) => finding !== undefined);
    const own = [...this.strangersFound(), ...this.emptied(), ...this.shifted()];
    // One finding for each column says enough.
    const findings = groupBy([...ofRows, ...own], ({ column }) => column)
      .map((ofColumn) => ofColumn.reduce((a, b) => (b.cost > a.cost + RELIED_ON ? b : a)))
      .sort((a, b) => b.cost - a.cost);
    const told = new Set<Finding | undefined>(findings);
    // Many small losses are as serious as a large one.
    const isGrave = findings.reduce((sum, { cost }) => sum + cost, 0) >= 3 * RELIED_ON;
    const judged = findings.map(({ cost, ...notice }, place): Notice =>
      cost >= RELIED_ON || (isGrave && place === 0) ? { ...notice, serious: true } : notice,
    );
    return [...judged, ...notices.filter((notice) => !told.has(weighed.get(notice)))];
  }
}
