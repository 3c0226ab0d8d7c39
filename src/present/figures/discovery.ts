/** The figures of groups and of unusual rows. */
import type { DiscoveryReport } from "../../discover/report.ts";
import { comparison } from "../../discover/words.ts";
import { LEVEL_COLOURS } from "../../explore/palette.ts";
import { linearAxis } from "../axes.ts";
import type { Figure } from "./figure.ts";

export { groupName } from "../../discover/words.ts";

const REFERENCE_COLOUR = "var(--faint)";

/** `index` counts from 0. */
export const groupColour = (index: number) => LEVEL_COLOURS[index % LEVEL_COLOURS.length];

export function countFigure({ clusters }: DiscoveryReport): Figure | undefined {
  if (!clusters) return undefined;
  const { tried, count } = clusters;
  const colour = groupColour(0);
  const own = tried.map((trial) => ({ x: trial.count, y: trial.silhouette }));
  const reference = tried.map((trial) => ({ x: trial.count, y: trial.reference }));
  const counts = tried.map((trial) => trial.count);
  return {
    title: "How many groups",
    note: "The silhouette is near 1 where groups are tight and far apart. Tabfit takes the count furthest above the dashed line, or a higher one whose groups still lie apart.",
    chart: {
      kind: "plot",
      x: linearAxis("Number of groups", counts, { whole: true }),
      y: linearAxis("Silhouette", [0, ...[...own, ...reference].map(({ y }) => y)]),
      marks: [
        { kind: "line", points: reference, colour: REFERENCE_COLOUR, dashed: true },
        { kind: "line", points: own, colour },
        { kind: "dots", points: own, colour, radius: 3 },
        ...own.filter(({ x }) => x === count).map((at) => ({ kind: "marker" as const, at })),
      ],
      legend: [
        { label: "These rows", colour },
        { label: "Like rows with no groups", colour: REFERENCE_COLOUR, dashed: true },
      ],
      readings: tried.map((trial, at) => ({
        ...own[at],
        lines: [
          `${trial.count} groups`,
          `Silhouette ${trial.silhouette.toFixed(2)}`,
          `With no groups ${trial.reference.toFixed(2)}`,
        ],
      })),
    },
  };
}

/** `group` counts from 0. */
export function groupFigure({ clusters }: DiscoveryReport, group: number): Figure | undefined {
  if (!clusters?.groups[group]) return undefined;
  const { name, traits } = clusters.groups[group];
  return {
    title: `What sets ${name} apart`,
    note: "How far its average lies from that of all rows, in standard deviations.",
    chart: {
      kind: "bars",
      nameLabel: "Column",
      barLabel: "Difference",
      valueLabel: "Group against all rows",
      colour: groupColour(group),
      mostShown: 8,
      bars: traits.map((trait) => ({
        name: trait.level === undefined ? trait.column : `${trait.column} = ${trait.level}`,
        size: trait.size,
        text: comparison(trait),
      })),
    },
  };
}

export function scoresFigure({ outliers }: DiscoveryReport): Figure | undefined {
  if (!outliers) return undefined;
  const { edges, counts } = outliers.histogram;
  return {
    title: "Outlier scores",
    note: "Ordinary rows score about 0.5 or less. Rows that stand alone on the right are the unusual ones.",
    chart: {
      kind: "plot",
      x: linearAxis("Outlier score", edges),
      y: linearAxis("Rows", [0, ...counts], { whole: true }),
      marks: [
        { kind: "histogram", edges, counts, colour: groupColour(0) },
        // A few rows make a bar too low to see.
        {
          kind: "dots",
          points: outliers.rows.map(({ row, score }) => ({ x: score, y: 0, hint: `Row ${row}` })),
          colour: groupColour(1),
          radius: 2.5,
        },
      ],
    },
  };
}
