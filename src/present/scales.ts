import type { Axis } from "./axes.ts";

export interface Point {
  x: number;
  y: number;
}

/** The pixels inside the axes. */
export interface Area extends Point {
  width: number;
  height: number;
}

/** From a value on each axis to pixels. */
export interface Scales {
  across: (x: number) => number;
  down: (y: number) => number;
}

/** In halves, as a difference of two doubles can overflow. */
const share = ({ domain: [from, to] }: Axis, value: number) => (value / 2 - from / 2) / (to / 2 - from / 2);

export const scalesOf = (x: Axis, y: Axis, area: Area): Scales => ({
  across: (value) => area.x + share(x, value) * area.width,
  down: (value) => area.y + (1 - share(y, value)) * area.height,
});

/** An SVG path through the points, broken where one is not finite. */
export function pathThrough(points: readonly Point[], { across, down }: Scales): string {
  const isDrawn = (point?: Point) => Number.isFinite(point?.x) && Number.isFinite(point?.y);
  return points
    .map((point, index) => {
      if (!isDrawn(point)) return "";
      return `${isDrawn(points[index - 1]) ? "L" : "M"}${across(point.x).toFixed(1)},${down(point.y).toFixed(1)}`;
    })
    .join("");
}
