/** A figure as data. The page draws it with `FigureCard`, and the HTML report with `figuresHtml`. */
import type { ChartPart } from "../../experiment/results/error-rows.ts";
import type { Axis } from "../axes.ts";
import type { Point } from "../scales.ts";

/** `Pick` is what a click on a part of the chart stands for. */
export interface Figure<Pick = never> {
  title: string;
  note: string;
  /** Follows the note where the reader can click. */
  invitation?: string;
  chart?: Plot<Pick> | Bars<Pick> | Matrix<Pick>;
  /** Under the chart. */
  facts?: { label: string; value: string; note?: string; help?: string }[];
  /** Under the chart, or why there is none. */
  remark?: string;
  /** Takes a whole line of a printed page. */
  wide?: boolean;
  /** The page puts the threshold's slider in it. */
  setsThreshold?: boolean;
}

/** The rows behind a part of a chart. */
export interface RowRequest {
  title: string;
  choice: ChartPart;
  threshold?: number;
}

export interface Plot<Pick = never> {
  kind: "plot";
  x: Axis;
  y: Axis;
  /** On the page, where the usual one is too flat. */
  height?: number;
  /** Later ones lie on top. */
  marks: Mark[];
  /** Under the marks. */
  cloud?: Cloud<Pick>;
  legend?: LegendEntry[];
  /** By ascending x: what the pointer shows anywhere above or below each. */
  readings?: (Point & { lines: string[] })[];
}

export interface Line {
  kind: "line";
  /** It breaks at one that is not finite. */
  points: readonly Point[];
  colour: string;
  width?: number;
  opacity?: number;
  dashed?: boolean;
}

export interface Dot extends Point {
  hint?: string;
  /** An interval of y, drawn as a bar. */
  range?: number[];
}

export type Mark =
  | Line
  /** A dashed line that is there for comparison. */
  | { kind: "guide"; points: readonly Point[] }
  | { kind: "dots"; points: readonly Dot[]; colour: string; radius: number; opacity?: number }
  /** Singles out one point: filled with a colour, or else a ring around what is there. */
  | { kind: "marker"; at: Point; colour?: string }
  | { kind: "band"; points: readonly { x: number; range: number[] }[]; colour: string; opacity: number }
  | { kind: "histogram"; edges: number[]; counts: number[]; colour: string };

/** Too many points for an element each. */
export interface Cloud<Pick = never> {
  xs: Float64Array;
  ys: Float64Array;
  colour: string | ((point: number) => string);
  /** How the arrow keys go through the points, in words. Default: from the largest error down. */
  order?: string;
  /** They go from the highest of these down. */
  priority: (point: number) => number;
  describe: (point: number) => string;
  pick: (points: number[]) => Pick;
}

export interface LegendEntry {
  label: string;
  colour: string;
  dashed?: boolean;
  value?: string;
}

/** `label` names the button. */
export interface Pickable<Pick> {
  pick?: { label: string; value: Pick };
}

export interface Bar<Pick = never> extends Pickable<Pick> {
  name: string;
  /** A negative bar runs to the left. */
  size: number;
  text: string;
  /** Either side of the size. */
  spread?: { size: number; text: string };
}

export interface Bars<Pick = never> {
  kind: "bars";
  nameLabel: string;
  /** Heads the bars, where they show something other than the value. */
  barLabel?: string;
  valueLabel: string;
  bars: readonly Bar<Pick>[];
  colour: string;
  mostShown?: number;
}

export interface MatrixCell<Pick = never> extends Pickable<Pick> {
  text: string;
  /** From 0 to 1. */
  strength: number;
  note?: string;
  hint?: string;
  outlined?: boolean;
}

export interface Matrix<Pick = never> {
  kind: "matrix";
  rows: { label: string; values: readonly string[] };
  columns: { label: string; values: readonly string[] };
  /** [row][column]. */
  cells: MatrixCell<Pick>[][];
  colour: string;
}

export const diagonal = ({ domain }: Axis): Mark => ({
  kind: "guide",
  points: domain.map((end) => ({ x: end, y: end })),
});

export const level = ({ domain }: Axis, y: number): Mark => ({
  kind: "guide",
  points: domain.map((x) => ({ x, y })),
});
