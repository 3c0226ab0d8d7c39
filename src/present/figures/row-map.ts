import { count } from "../../base/words.ts";
import type { RowMap } from "../../discover/row-map.ts";
import { linearAxis } from "../axes.ts";
import { formatCount } from "../format.ts";
import type { Figure } from "./figure.ts";

export const MAP_TITLE = "Map of the rows";

const meaningInWords = ({ meaning }: RowMap["axes"][number]) =>
  meaning.map(({ name, loading }) => `${loading > 0 ? "more" : "less"} ${name}`).join(", ") || "nothing more";

/** A click picks places in the table. */
export function mapFigure({ axes, rows, rowNumbers, rowCount, colours, legend }: RowMap): Figure<number[]> {
  const [x, y] = axes.map((axis, at) =>
    linearAxis(`${at === 0 ? "Across" : "Up"}: ${meaningInWords(axis)}`, axis.scores),
  );
  const [across, up] = axes.map(({ share }) => `${Math.round(100 * share)}%`);
  const shown =
    rows.length < rowCount
      ? `${formatCount(rows.length)} of ${count(rowCount, "row")}`
      : count(rowCount, "row");
  return {
    title: MAP_TITLE,
    note: `${shown}, with like rows close together.`,
    invitation: "Click a point to see its rows.",
    chart: {
      kind: "plot",
      x,
      y,
      marks: [],
      legend,
      cloud: {
        xs: axes[0].scores,
        ys: axes[1].scores,
        colour: (point) => colours[point],
        order: "from left to right",
        priority: (point) => -axes[0].scores[point],
        describe: (point) => `Row ${formatCount(rowNumbers[point])}`,
        pick: (points) => points.map((point) => rows[point]),
      },
    },
    remark: `The axes are the first two principal components, with ${across} and ${up} of the variance. Rightwards is ${meaningInWords(axes[0])}; upwards is ${meaningInWords(axes[1])}.`,
    wide: true,
  };
}
