/** What the winner relies on. */
import { TASKS } from "../../base/task.ts";
import { classCurvesOf, shownClasses } from "../../present/figures/curves.ts";
import {
  coefficientsFigure,
  dependenceFigure,
  fittedImportanceFigure,
  importanceFigure,
  membersFigure,
  wordsFigure,
} from "../../present/figures/explanations.ts";
import { modelColour } from "../../present/model-colour.ts";
import { figuresHtml } from "./figures.ts";
import type { Findings, Winner } from "./findings.ts";
import { paragraph, section } from "./parts.ts";
import { modelsBehind } from "./search.ts";

export function explanationsSection({ report }: Findings, winner: Winner) {
  const { model, evaluation, importance, effects, colour } = winner;
  const outputs = TASKS[report.task].isPerClass
    ? shownClasses(classCurvesOf(evaluation))
    : [{ output: 0, colour }];
  const words = (model.words ?? []).filter(
    (list) => list.class === undefined || outputs.some(({ output }) => report.classes[output] === list.class),
  );
  const coefficients = modelsBehind(report, model).map((member) => {
    const figure = coefficientsFigure(report, member, modelColour(report.models, member));
    return figure && { ...figure, title: `${figure.title} of ${member.name}` };
  });
  return section(
    "What the model relies on",
    paragraph("This is what the model learnt from these rows. It does not show what causes what."),
    figuresHtml([
      membersFigure(model, colour),
      importance ? importanceFigure(importance, colour) : fittedImportanceFigure(model, colour),
      ...words.map((list) => wordsFigure(report, list, colour)),
      ...effects.map((effect) => dependenceFigure(report, effect, outputs)),
      ...coefficients,
    ]),
  );
}
