/** Which figures each task has, for the Results screen, the Predict screen and the HTML report. */
import type { Task } from "../../base/task.ts";
import type { ModelReport } from "../../experiment/results/report.ts";
import type { ClassCurves, Evaluation, ThresholdCounts } from "../../explain/evaluation.ts";
import { ROLE_COLOURS } from "../../explore/palette.ts";
import { outcomeOf, type Subject } from "../predictions.ts";
import { countsNear } from "../thresholds.ts";
import { confusionFigure, thresholdFigure } from "./confusion.ts";
import { calibrationFigure, classCurvesOf, curveFigure, shownClasses, type Series } from "./curves.ts";
import { errorSizesFigure, fitFigure, intervalsFigure, residualsFigure } from "./errors.ts";
import type { Figure, RowRequest } from "./figure.ts";
import { groupsFigure, shareFoundFigure } from "./groups.ts";
import { rankFigures } from "./ranks.ts";

export interface Evaluated {
  label: string;
  colour: string;
  evaluation: Evaluation;
}

export interface PerformanceView extends Evaluated {
  subject: Subject;
  /** Absent for a scored file. */
  model?: ModelReport;
  /** In the legend's order; it may hold this one. The others' curves lie under its own. */
  compared?: Evaluated[];
  /** At the threshold in use. */
  counts?: ThresholdCounts;
  /** The chosen class. Where the reader cannot choose one, the classes share their figures. */
  output?: number;
}

/** A place for something that needs more than the evaluation. Whoever has nothing for it leaves it out. */
export type Slot = "classChoice" | "thresholdChoice" | "scores" | "overTime";

/** Lines of figures, from the top. */
export type Layout = (Figure<RowRequest> | Slot)[][];

const MOST_GREY = 30;

function seriesOf(view: PerformanceView, own: ClassCurves): Series[] {
  return (view.compared ?? [view]).flatMap(({ label, colour, evaluation }) =>
    classCurvesOf(evaluation)
      .filter((curves) => curves.class === own.class)
      .map((curves) => ({ label, colour, curves, behind: curves !== own })),
  );
}

function allClasses(all: ClassCurves[]): [about: string, Series[]] {
  const shown = shownClasses(all);
  const others = all.filter((own) => !shown.some(({ curves }) => curves === own));
  const grey = others.length > MOST_GREY ? [] : others;
  return [
    `${others.length > 0 ? `The ${shown.length} hardest classes, each` : "Each class"} against the rest.${grey.length > 0 ? " The others are grey." : ""}`,
    [...shown, ...grey.map((curves) => ({ colour: ROLE_COLOURS.missing, curves, behind: true }))],
  ];
}

type Evaluations = { [Name in Task]: Extract<Evaluation, { task: Name }> };

const LAYOUTS: { [Name in Task]: (evaluation: Evaluations[Name], view: PerformanceView) => Layout } = {
  binary(evaluation, view) {
    const { subject, colour, counts = countsNear(evaluation) } = view;
    const outcome = outcomeOf(subject, 0);
    const series = seriesOf(view, evaluation.curves);
    const [gains, lift] = rankFigures(evaluation, counts, outcome, colour);
    return [
      [
        curveFigure("roc", `For ${outcome}.`, series, counts),
        curveFigure("pr", `For ${outcome}.`, series, counts),
        thresholdFigure(subject.classes, counts, outcome, colour),
      ],
      [gains, "thresholdChoice", lift, calibrationFigure(series)],
      ["scores"],
      ["overTime"],
    ];
  },

  multiclass({ curves, confusion }, view) {
    const { subject, colour, output } = view;
    const own = output === undefined ? undefined : curves[output];
    const [about, series] = own
      ? [`For ${subject.target} = ${own.class}.`, seriesOf(view, own)]
      : allClasses(curves);
    return [
      ["classChoice"],
      [curveFigure("roc", about, series), curveFigure("pr", about, series), calibrationFigure(series)],
      [confusionFigure(subject.classes, confusion, colour)],
      ["scores"],
      ["overTime"],
    ];
  },

  regression: (errors, { subject: { target }, model, colour }) => [
    ["overTime"],
    errors.groups
      ? [groupsFigure(errors.groups, target, colour), shareFoundFigure(errors.groups, target, colour)]
      : [
          fitFigure(errors, target, colour),
          residualsFigure(errors, target, colour),
          errorSizesFigure(errors, colour),
        ],
    ["scores"],
    model ? [intervalsFigure(model, errors.groups !== undefined)] : [],
  ],
};

const layoutFor = <Name extends Task>(task: Name, evaluation: Evaluations[Name], view: PerformanceView) =>
  LAYOUTS[task](evaluation, view);

export const performanceLayout = (view: PerformanceView) =>
  layoutFor(view.evaluation.task, view.evaluation, view);
