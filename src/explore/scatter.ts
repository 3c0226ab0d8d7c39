import { InputError } from "../base/errors.ts";
import { quote } from "../base/words.ts";
import type { Table } from "../table/table.ts";
import { seriesOf, type Groups } from "./groups.ts";
import { leftOut, limited, numbersIn, spanOf, type Limits } from "./numbers.ts";
import { channelsOf } from "./palette.ts";
import { Dots, type Picture } from "./raster.ts";

export interface ScatterRequest {
  kind: "scatter";
  x: string;
  y: string;
  xLimits?: Limits;
  yLimits?: Limits;
  colour?: string;
  /** A dot's area grows with this column. */
  size?: string;
  /** In screen pixels. Like the opacity, it suits the number of rows by default. */
  radius?: number;
  opacity?: number;
  width: number;
  height: number;
}

export interface ScatterAxis {
  column: string;
  dates: boolean;
  domain: [number, number];
}

export interface Scatter {
  kind: "scatter";
  x: ScatterAxis;
  y: ScatterAxis;
  series: Groups;
  /** The least and the greatest value of the size column, each with its radius. */
  sizes?: { column: string; ends: { value: number; radius: number }[] };
  radius: number;
  opacity: number;
  drawn: number;
  picture: Picture;
  notes: string[];
}

const LONGEST_SIDE = 1600;
/** Of the range, at each end that has no limit: it keeps the outermost dots whole. */
const MARGIN = 0.03;
/** The radii for the ends of a size column, in plain radii. */
const [SMALLEST, LARGEST] = [0.6, 3];

const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));

function axisOf(table: Table, column: string, limits: Limits = {}): ScatterAxis {
  const { min, max } = spanOf(numbersIn(table, column));
  const [from, to] = limited(column, min, max, limits);
  const margin = MARGIN * to - MARGIN * from || Math.abs(to) / 100 || 1;
  const domain: [number, number] = [limits.from ?? from - margin, limits.to ?? to + margin];
  return { column, domain, dates: table.typeOf(column) === "datetime" };
}

function sizeScale(table: Table, column: string, radius: number) {
  const values = numbersIn(table, column);
  const { min, max } = spanOf(values);
  const growth = (LARGEST ** 2 - SMALLEST ** 2) / (max - min || 1);
  const radiusOf = (value: number) => radius * Math.sqrt(SMALLEST ** 2 + growth * (value - min));
  const ends = [...new Set([min, max])].map((value) => ({ value, radius: radiusOf(value) }));
  return { values, radiusOf, legend: { column, ends } };
}

export function scatter(table: Table, request: ScatterRequest): Scatter {
  const { rowCount } = table;
  const radius = request.radius ?? (rowCount > 50_000 ? 1.5 : rowCount > 2000 ? 2 : 3);
  const opacity = request.opacity ?? clamp(Math.round(300 / rowCount ** 0.25) / 100, 0.2, 0.7);
  if (!(opacity > 0 && opacity <= 1)) throw new InputError("The opacity must be above 0 and at most 1.");
  const [x, y] = [axisOf(table, request.x, request.xLimits), axisOf(table, request.y, request.yLimits)];
  const [xs, ys] = [numbersIn(table, request.x), numbersIn(table, request.y)];
  const size = request.size === undefined ? undefined : sizeScale(table, request.size, radius);
  const { codes, summary: series } = seriesOf(table, request.colour);
  const colours = series.groups.map(({ colour }) => channelsOf(colour));
  const side = (pixels: number) => clamp(Math.round(pixels), 1, LONGEST_SIDE);
  const dots = new Dots(side(request.width), side(request.height));

  const [[left, right], [bottom, top]] = [x.domain, y.domain];
  let [missing, beyond] = [0, 0];
  for (let row = 0; row < rowCount; row++) {
    const across = xs[row];
    const up = ys[row];
    const dotRadius = size ? size.radiusOf(size.values[row]) : radius;
    if (!Number.isFinite(across) || !Number.isFinite(up) || !Number.isFinite(dotRadius)) missing++;
    else if (across < left || across > right || up < bottom || up > top) beyond++;
    else
      dots.add((across - left) / (right - left), (top - up) / (top - bottom), dotRadius, colours[codes[row]]);
  }

  const gappy = [...new Set([request.x, request.y, request.size ?? request.x])].filter(
    (name) => spanOf(numbersIn(table, name)).missing > 0,
  );
  const notes = [
    ...leftOut(missing, `with no ${gappy.map(quote).join(" or no ")}`),
    ...leftOut(beyond, "beyond the limits"),
  ];
  const drawn = rowCount - missing - beyond;
  return {
    kind: "scatter",
    x,
    y,
    series,
    sizes: size?.legend,
    radius,
    opacity,
    drawn,
    picture: dots.paint(opacity),
    notes,
  };
}
