import { count, quote } from "../../base/words.ts";
import type { RowMap } from "../../discover/row-map.ts";
import { linearAxis } from "../axes.ts";
import { formatCount } from "../format.ts";
import type { Figure } from "./figure.ts";

export const MAP_TITLE = "Map of the rows";
export const MAP_HEIGHT = 400;

function meaningInWords({ meaning }: RowMap["axes"][number]): string {
  const words = meaning.map(({ column, level, loading }) =>
    level === undefined
      ? `${loading > 0 ? "higher" : "lower"} ${column}`
      : `${column} ${loading > 0 ? "" : "not "}${quote(level)}`,
  );
  return words.join(", ") || "no column";
}

/** A click picks places in the table. */
export function mapFigure({ axes, rows, rowNumbers, rowCount, colours, legend }: RowMap): Figure<number[]> {
  const [x, y] = axes.map(({ share, scores }, at) =>
    linearAxis(`Principal component ${at + 1}: ${Math.round(100 * share)}% of the variance`, scores),
  );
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
      height: MAP_HEIGHT,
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
    remark: `To the right: ${meaningInWords(axes[0])}. Upwards: ${meaningInWords(axes[1])}.`,
    wide: true,
  };
}
