/** How far a predicted number is from the actual one. */
import { clamp } from "../../base/numbers.ts";
import { count } from "../../base/words.ts";
import type { ModelReport } from "../../experiment/results/report.ts";
import type { Evaluation } from "../../explain/evaluation.ts";
import { linearAxis, type Axis } from "../axes.ts";
import { extent } from "../../base/extent.ts";
import { formatAmount, formatCount, formatPercent, formatScore } from "../format.ts";
import { diagonal, level, type Cloud, type Figure, type Mark, type RowRequest } from "./figure.ts";
import { GUIDE } from "./look.ts";

type Errors = Extract<Evaluation, { task: "regression" }>;

const RESIDUAL = "Residual (actual − predicted)";

function cloudOf(
  { points: { actual, predicted } }: Errors,
  ys: Float64Array,
  colour: string,
): Cloud<RowRequest> {
  const describe = (point: number) =>
    `Predicted ${formatAmount(predicted[point])}, actual ${formatAmount(actual[point])}`;
  return {
    xs: predicted,
    ys,
    colour,
    describe,
    priority: (point) => Math.abs(actual[point] - predicted[point]),
    pick: (points) => ({
      title: points.length > 1 ? "Rows at this point" : describe(points[0]),
      choice: { points },
    }),
  };
}

/** Over as much of `range` as keeps it inside the axis `y`. */
function fittedLine({ intercept, slope }: NonNullable<Errors["line"]>, range: number[], y: Axis): Mark {
  const [from, to] = y.domain.map((end) => (end - intercept) / slope).sort((a, b) => a - b);
  const ends = slope === 0 ? range : range.map((x) => clamp(x, from, to));
  return {
    kind: "line",
    points: ends.map((x) => ({ x, y: intercept + slope * x })),
    colour: "var(--text)",
    width: 1.5,
  };
}

export function fitFigure(errors: Errors, target: string, colour: string): Figure<RowRequest> {
  const { points, line, rowCount } = errors;
  const range = extent(points.predicted);
  const x = linearAxis(`Predicted ${target}`, [...range, ...extent(points.actual)]);
  const shown = points.actual.length;
  return {
    title: "Actual against predicted",
    note:
      shown < rowCount
        ? `A sample of ${formatCount(shown)} of ${count(rowCount, "row")}.`
        : "Each point is a row.",
    invitation: "Click one to see it.",
    chart: {
      kind: "plot",
      x,
      y: { ...x, label: `Actual ${target}` },
      cloud: cloudOf(errors, points.actual, colour),
      marks: [diagonal(x), ...(line ? [fittedLine(line, range, x)] : [])],
      legend: [
        ...(line
          ? [{ label: "Fitted line", colour: "var(--text)", value: `slope ${formatAmount(line.slope)}` }]
          : []),
        { label: "Perfect", colour: GUIDE.stroke, dashed: true },
      ],
    },
  };
}

export function residualsFigure(errors: Errors, target: string, colour: string): Figure<RowRequest> {
  const { actual, predicted } = errors.points;
  const residuals = actual.map((value, row) => value - predicted[row]);
  const x = linearAxis(`Predicted ${target}`, predicted);
  const y = linearAxis(RESIDUAL, [0, ...extent(residuals)]);
  return {
    title: "Residuals",
    note: "A good fit leaves no pattern around zero.",
    chart: { kind: "plot", x, y, cloud: cloudOf(errors, residuals, colour), marks: [level(x, 0)] },
  };
}

export function errorSizesFigure({ residuals }: Errors, colour: string): Figure {
  const x = linearAxis(RESIDUAL, [0, ...residuals.edges]);
  const y = linearAxis("Rows", [0, ...residuals.counts], { whole: true });
  const zero: Mark = { kind: "guide", points: y.domain.map((y) => ({ x: 0, y })) };
  return {
    title: "Size of the errors",
    note: "Above zero, the prediction was too low.",
    chart: { kind: "plot", x, y, marks: [{ kind: "histogram", ...residuals, colour }, zero] },
  };
}

export function intervalsFigure({ intervals }: ModelReport, startsAtZero: boolean): Figure {
  const facts = intervals?.flatMap(({ level, test }) =>
    test
      ? {
          label: `${Math.round(level * 100)}% interval holds`,
          value: formatPercent(test.coverage),
          note: `${startsAtZero ? `0 to ${formatScore(test.meanWidth)}` : `± ${formatScore(test.meanWidth / 2)}`} on average`,
        }
      : [],
  );
  const remark = intervals
    ? "The model has them, but there are no test rows to check them on."
    : "This model has none. Train it again, with validation.";
  return {
    title: "Prediction intervals",
    note: `A range around each prediction, set on the validation rows and checked on the test rows.${startsAtZero ? " Every 0 is inside, so they hold more than their level." : ""}`,
    invitation: "Add one on the Predict screen.",
    ...(facts?.length ? { facts } : { remark }),
  };
}
