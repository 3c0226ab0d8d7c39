/** Charts as SVG text. */
import type { Axis } from "../../present/axes.ts";
import { pathThrough, scalesOf, type Point, type Scales } from "../../present/scales.ts";
import { markup, type Content } from "./markup.ts";
import { shortened } from "./parts.ts";

const [HALF_WIDTH, FULL_WIDTH, HEIGHT] = [340, 710, 236];
const [TOP, RIGHT, BOTTOM] = [8, 18, 40];
/** Of a tick's text. There is nothing here to measure it with. */
const CHARACTER_WIDTH = 6.4;

export type Mark = (scales: Scales) => Content;

const pixel = (value: number) => value.toFixed(1);

/** Leaves out each tick whose text would touch the one before. */
function spacedTicks({ ticks, format }: Axis, across: Scales["across"], width: number): number[] {
  let free = -Infinity;
  return ticks.filter((tick) => {
    const half = (CHARACTER_WIDTH * format(tick).length) / 2;
    const [from, to] = [across(tick) - half, across(tick) + half];
    if (from < free || to > width + CHARACTER_WIDTH / 2) return false;
    free = to + CHARACTER_WIDTH;
    return true;
  });
}

function plotOfWidth(width: number, x: Axis, y: Axis, marks: Mark[]) {
  const left = 26 + CHARACTER_WIDTH * Math.max(...y.ticks.map((tick) => y.format(tick).length));
  const area = { x: left, y: TOP, width: width - RIGHT - left, height: HEIGHT - BOTTOM - TOP };
  const scales = scalesOf(x, y, area);
  const rows = y.ticks.map((tick) => {
    const at = pixel(scales.down(tick));
    return markup`<path class="grid" d="M${pixel(left)},${at}H${width - RIGHT}"/><text x="${pixel(left - 6)}" y="${at}" dy="3.5" text-anchor="end">${y.format(tick)}</text>`;
  });
  const columns = spacedTicks(x, scales.across, width).map((tick) => {
    const at = pixel(scales.across(tick));
    return markup`<path class="grid" d="M${at},${TOP}V${HEIGHT - BOTTOM + 3}"/><text x="${at}" y="${HEIGHT - BOTTOM + 16}">${x.format(tick)}</text>`;
  });
  return markup`<svg viewBox="0 0 ${width} ${HEIGHT}" role="img" aria-label="${y.label} by ${x.label}">${rows}${columns}
<text class="label" x="${pixel(left + area.width / 2)}" y="${HEIGHT - 5}">${shortened(x.label, 48)}</text>
<text class="label" transform="translate(11 ${TOP + area.height / 2}) rotate(-90)">${shortened(y.label, 34)}</text>
${marks.map((mark) => mark(scales))}</svg>`;
}

export const plot = (x: Axis, y: Axis, ...marks: Mark[]) => plotOfWidth(HALF_WIDTH, x, y, marks);
export const widePlot = (x: Axis, y: Axis, ...marks: Mark[]) => plotOfWidth(FULL_WIDTH, x, y, marks);

export const shade =
  ([left, right]: number[], [bottom, top]: number[]): Mark =>
  ({ across, down }) =>
    markup`<path class="shade" d="M${pixel(across(left))},${pixel(down(bottom))}V${pixel(down(top))}H${pixel(across(right))}V${pixel(down(bottom))}Z"/>`;

export const line =
  (points: readonly Point[], colour: string, width = 2): Mark =>
  (scales) =>
    markup`<path class="line" stroke="${colour}" stroke-width="${width}" d="${pathThrough(points, scales)}"/>`;

/** A line that is there for comparison. */
export const guide =
  (...points: Point[]): Mark =>
  (scales) =>
    markup`<path class="guide" d="${pathThrough(points, scales)}"/>`;

export const dots =
  (points: readonly Point[], colour: string, { radius = 2.5, opacity = 1 } = {}): Mark =>
  ({ across, down }) => {
    const circles = points
      .filter(({ x, y }) => Number.isFinite(x) && Number.isFinite(y))
      .map(({ x, y }) => markup`<circle cx="${pixel(across(x))}" cy="${pixel(down(y))}" r="${radius}"/>`);
    return markup`<g fill="${colour}" fill-opacity="${opacity}">${circles}</g>`;
  };

export const histogramBars =
  ({ edges, counts }: { edges: number[]; counts: number[] }, colour: string): Mark =>
  ({ across, down }) => {
    const bars = counts.map((rows, bar) => {
      const [from, to] = [across(edges[bar]) + 0.3, across(edges[bar + 1]) - 0.3].map(pixel);
      // A lone outlier must not vanish.
      const top = pixel(Math.min(down(rows), down(0) - 1));
      return rows > 0 && `M${from},${pixel(down(0))}V${top}H${to}V${pixel(down(0))}Z`;
    });
    return markup`<path fill="${colour}" d="${bars}"/>`;
  };
