/** What the charts have in common, so that they look alike. */
import type { Axis } from "../../src/present/axes.ts";

/** A line that is there for comparison. */
export const GUIDE = { stroke: "var(--faint)", strokeDasharray: "4 4" } as const;

export const PLOT_HEIGHT = 280;
export const MARGIN = { top: 8, right: 16, bottom: 0, left: 0 };
export const TICK = { fill: "var(--muted)", fontSize: 11 };
export const AXIS_LABEL = { fill: "var(--muted)", fontSize: 12, textAnchor: "middle" } as const;

export const X_AXIS_HEIGHT = 42;
export const yAxisWidth = ({ ticks, format }: Axis) =>
  32 + 7 * Math.max(...ticks.map((tick) => format(tick).length));

/** A tint of a colour that text stays readable on, for a strength from 0 to 1. */
export const tint = (colour: string, strength: number) =>
  `color-mix(in srgb, ${colour} ${Math.round(strength * 62)}%, var(--sunken))`;
