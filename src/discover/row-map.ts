/** A sample of a table's rows as a coloured map. */
import { indices } from "../base/arrays.ts";
import { clamp } from "../base/numbers.ts";
import { pause } from "../base/pause.ts";
import { spreadSample } from "../base/random.ts";
import { countBelow, sortedNumbers } from "../base/sort.ts";
import type { Experiment } from "../experiment/spec/schema.ts";
import { LEVEL_COLOURS, rampColour, ROLE_COLOURS, SINGLE_COLOUR } from "../explore/palette.ts";
import { categoriesOf } from "../features/from-table.ts";
import { fitLevels } from "../features/levels.ts";
import { datetimeText, type Column } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { meaningOf, principalComponents } from "./pca.ts";
import { discoveryRoles } from "./roles.ts";
import { dimensionsOf, fitSpace, pointsOf } from "./space.ts";

export interface MapRequest extends Pick<Experiment, "features" | "exclude" | "categorical" | "numeric"> {
  colour?: string;
}

export interface RowMap {
  rowCount: number;
  /** For each point: its place in the table, its row's number in the file, and its colour. */
  rows: Int32Array;
  rowNumbers: Int32Array;
  colours: string[];
  legend: { label: string; colour: string }[];
  axes: { scores: Float64Array; share: number; meaning: ReturnType<typeof meaningOf> }[];
}

const MOST_POINTS = 5000;
/** Of the encoded sample, which keeps a wide table's map quick. */
const MOST_CELLS = 300_000;
const SHADES = 5;

/** Few values each get a colour, numbers in their own order. Many numbers are shaded by rank, so that a wild one hides nothing. */
function coloursOf(column: Column, rowCount: number): Pick<RowMap, "colours" | "legend"> {
  const categories = categoriesOf(column);
  const { codes, levels } = categories;
  const missing = codes.includes(-1) ? [{ label: "Missing", colour: ROLE_COLOURS.missing }] : [];
  if (column.type === "text" || levels.length <= LEVEL_COLOURS.length) {
    const commonest = fitLevels(categories, indices(rowCount));
    const shown = commonest
      .slice(0, LEVEL_COLOURS.length)
      .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const ofLevel = levels.map((level) => LEVEL_COLOURS[shown.indexOf(level)] ?? ROLE_COLOURS.other);
    const others = commonest.length > shown.length ? [{ label: "Other", colour: ROLE_COLOURS.other }] : [];
    return {
      colours: Array.from(codes, (code) => ofLevel[code] ?? ROLE_COLOURS.missing),
      legend: [...shown.map((label, at) => ({ label, colour: LEVEL_COLOURS[at] })), ...others, ...missing],
    };
  }
  const sorted = sortedNumbers(column.values.filter((value) => !Number.isNaN(value)));
  const colourOf = (value: number) =>
    Number.isNaN(value)
      ? ROLE_COLOURS.missing
      : rampColour(countBelow(sorted, value, false) / (sorted.length - 1));
  const stops = new Set(
    Array.from({ length: SHADES }, (_, at) => sorted[Math.round((at * (sorted.length - 1)) / (SHADES - 1))]),
  );
  const labelOf = (value: number) =>
    column.type === "datetime" ? datetimeText(value).split("T")[0] : String(Number(value.toPrecision(3)));
  return {
    colours: Array.from(column.values, colourOf),
    legend: [...[...stops].map((value) => ({ label: labelOf(value), colour: colourOf(value) })), ...missing],
  };
}

export async function rowMap(
  table: Table,
  { colour, ...choices }: MapRequest,
  signal: AbortSignal,
): Promise<RowMap> {
  const size = clamp(Math.floor(MOST_CELLS / table.names.length), 500, MOST_POINTS);
  const rows = spreadSample(indices(table.rowCount), size, 0);
  const sample = table.take(rows);
  const space = fitSpace(sample, (await discoveryRoles(sample, choices, { signal })).roles);
  await pause(signal);
  const dimensions = dimensionsOf(space);
  const components = await principalComponents(pointsOf(space, sample), 2, signal);
  return {
    rowCount: table.rowCount,
    rows,
    rowNumbers: sample.sourceRows.map((row) => row + 1),
    ...(colour === undefined
      ? { colours: Array.from(rows, () => SINGLE_COLOUR), legend: [] }
      : coloursOf(sample.column(colour), rows.length)),
    axes: components.map((component) => ({
      scores: component.scores,
      share: component.share,
      meaning: meaningOf(component, dimensions),
    })),
  };
}
