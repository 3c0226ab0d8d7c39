/** Predicted against actual for groups of rows, where single rows are mostly 0. */
import { total } from "../../base/arrays.ts";
import { count } from "../../base/words.ts";
import type { Evaluation } from "../../explain/evaluation.ts";
import { linearAxis, percentAxis } from "../axes.ts";
import { formatAmount, formatPercent } from "../format.ts";
import { diagonal, type Figure, type Mark } from "./figure.ts";
import { GUIDE } from "./look.ts";

type Groups = NonNullable<Extract<Evaluation, { task: "regression" }>["groups"]>;

const totalOf = (groups: Groups, field: "predicted" | "actual") =>
  total(groups.map((group) => group.rows * group[field]));

export function groupsFigure(groups: Groups, target: string, colour: string): Figure {
  const points = groups.map(({ rows, predicted, actual, error }) => ({
    x: predicted,
    y: actual,
    range: [Math.max(0, actual - 2 * error), actual + 2 * error],
    hint: `${count(rows, "row")}: ${formatAmount(predicted)} predicted, ${formatAmount(actual)} actual`,
  }));
  const x = linearAxis(`Mean predicted ${target}`, [0, ...points.flatMap(({ x, range }) => [x, range[1]])]);
  const marks: Mark[] = [
    diagonal(x),
    { kind: "line", points, colour },
    { kind: "dots", points, colour, radius: 4 },
  ];
  return {
    title: "Actual against predicted, by group",
    note: "Each point is a tenth of the rows, by their predictions. A bar is the 95% interval of the actual mean.",
    chart: {
      kind: "plot",
      x,
      y: { ...x, label: `Mean actual ${target}` },
      marks,
      legend: [{ label: "Perfect", colour: GUIDE.stroke, dashed: true }],
    },
    facts: [
      { label: "Predicted total", value: formatAmount(totalOf(groups, "predicted")) },
      { label: "Actual total", value: formatAmount(totalOf(groups, "actual")) },
    ],
  };
}

export function shareFoundFigure(groups: Groups, target: string, colour: string): Figure {
  const rowsIn = (some: Groups) => total(some.map(({ rows }) => rows));
  const points = [...groups.keys(), groups.length].reverse().map((first) => {
    const top = groups.slice(first);
    const [x, y] = [rowsIn(top) / rowsIn(groups), totalOf(top, "actual") / totalOf(groups, "actual") || 0];
    return { x, y, hint: `The top ${formatPercent(x)} of the rows have ${formatPercent(y)} of ${target}` };
  });
  const x = percentAxis(linearAxis("Rows, highest prediction first", [0, 1]));
  return {
    title: "Where the total lies",
    note: "The steeper the start, the better the model singles out the rows that matter.",
    chart: {
      kind: "plot",
      x,
      y: { ...x, label: `Share of actual ${target}` },
      marks: [diagonal(x), { kind: "line", points, colour }, { kind: "dots", points, colour, radius: 3 }],
      legend: [{ label: "At random", colour: GUIDE.stroke, dashed: true }],
    },
  };
}
