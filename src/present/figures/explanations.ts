/** What a model relies on. */
import { TASKS } from "../../base/task.ts";
import { count } from "../../base/words.ts";
import type { Importance } from "../../experiment/results/explanations.ts";
import type { ModelReport } from "../../experiment/results/report.ts";
import type { PartialDependence } from "../../explain/partial-dependence.ts";
import type { WordList } from "../../explain/words.ts";
import { METRICS } from "../../metrics/names.ts";
import { linearAxis, percentAxis } from "../axes.ts";
import { exactAxis } from "../exact-axes.ts";
import { extent } from "../../base/extent.ts";
import { formatAmount, formatPercent, formatScore, inSentence } from "../format.ts";
import { formatPrediction, outcomeOf, predictionLabel, signed, type Subject } from "../predictions.ts";
import type { Bars, Figure, Mark } from "./figure.ts";

/** Picks a column, but for the `texts`. */
export function importanceFigure(
  { metric, columns, rowCount, shuffles, source }: Importance,
  colour: string,
  texts: readonly string[] = [],
): Figure<string> {
  const { label, higherIsBetter } = METRICS[metric];
  const [, largest] = extent(columns.map(({ value, spread }) => value + spread));
  const caution =
    source === "training" ? " The model has seen these rows, so what it memorised counts too." : "";
  const bars = columns.map(({ column, value, spread }) => ({
    name: column,
    size: value,
    text: formatScore(value, largest),
    spread: { size: spread, text: formatScore(spread, largest) },
    pick: texts.includes(column) ? undefined : { label: "Show its effect", value: column },
  }));
  const valueLabel = `${higherIsBetter ? "Fall" : "Rise"} in ${inSentence(label)}`;
  return {
    title: "Columns that matter",
    note: `How much worse the model does on ${count(rowCount, `${source} row`)} when one column is shuffled (permutation importance), ± the spread over ${shuffles} shuffles.${caution}`,
    chart: { kind: "bars", nameLabel: "Column", valueLabel, bars, colour },
    wide: true,
  };
}

function shareBars(nameLabel: string, valueLabel: string, shares: [string, number][], colour: string): Bars {
  const bars = shares.map(([name, size]) => ({ name, size, text: formatPercent(size) }));
  return { kind: "bars", nameLabel, valueLabel, bars, colour };
}

export const fittedImportanceFigure = ({ importances = [] }: ModelReport, colour: string): Figure => ({
  title: "Importances",
  note: "How much the fit leaned on each column.",
  chart: shareBars(
    "Column",
    "Share",
    importances.map(({ column, value }) => [column, value]),
    colour,
  ),
  wide: true,
});

export const membersFigure = ({ members }: ModelReport, colour: string): Figure | undefined =>
  members && {
    title: "Members",
    note: "The blend predicts their weighted mean. The weights are those that did best on the validation rows.",
    chart: shareBars(
      "Model",
      "Weight",
      members.map(({ name, weight }) => [name, weight]),
      colour,
    ),
    wide: true,
  };

/** Of one output, or without it of all. Sized by the effect of one deviation, so that columns in different units compare. */
export function coefficientsFigure(
  subject: Subject,
  { coefficients, intercept, coefficientScale }: ModelReport,
  colour: string,
  output?: number,
): Figure | undefined {
  if (!coefficients?.length) return undefined;
  const { isPerClass, isAmount } = TASKS[subject.task];
  const ofAll = isPerClass && output === undefined;
  const bars = coefficients
    .filter((own) => !isPerClass || output === undefined || own.class === subject.classes[output])
    .map(({ column, level, class: label, value, deviation }) => ({
      name: (level === undefined ? column : `${column} = ${level}`) + (ofAll ? `, for ${label}` : ""),
      size: value * deviation,
      text: formatAmount(value),
    }))
    .sort((a, b) => Math.abs(b.size) - Math.abs(a.size));
  const ofAmount = coefficientScale === "log" ? "the logarithm of " : "";
  const scale = isAmount ? ofAmount : isPerClass ? "the score of " : "the log-odds of ";
  return {
    title: "Coefficients",
    note: ofAll
      ? "The change in a class's score for one unit of a column."
      : `The change in ${scale}${outcomeOf(subject, output ?? 0)} for one unit of a column. The intercept is ${formatAmount([intercept].flat()[output ?? 0] ?? 0)}.`,
    chart: {
      kind: "bars",
      nameLabel: "Column",
      barLabel: "Effect of one deviation",
      valueLabel: "Coefficient",
      bars,
      colour,
    },
    wide: true,
  };
}

export function wordsFigure(
  subject: Subject,
  { column, class: label, words }: WordList,
  colour: string,
): Figure {
  const title = `Words that matter in ${column}${label === undefined ? "" : `, for ${label}`}`;
  const outcome = outcomeOf(subject, subject.classes.indexOf(label ?? ""));
  const note = `The words that most raise and lower the text's score for ${outcome}. Influence also counts how common a word is. A pair adds to what its two words do.`;
  if (words.length === 0) return { title, note, remark: "No word has a weight." };
  const bars = words.map(({ word, weight, rows }) => ({
    name: word,
    size: weight * Math.sqrt(rows),
    text: signed(weight),
  }));
  return {
    title,
    note,
    chart: {
      kind: "bars",
      nameLabel: "Word",
      barLabel: "Influence",
      valueLabel: "Weight",
      bars,
      colour,
      mostShown: bars.length,
    },
  };
}

/** One of the numbers that a model gives for a row. */
interface Output {
  output: number;
  colour: string;
}

function dependenceChart(
  subject: Subject,
  { column, kind, points }: PartialDependence,
  outputs: Output[],
): Figure["chart"] {
  const [{ output, colour }] = outputs;
  const isAlone = outputs.length === 1;
  const label = isAlone ? predictionLabel(subject, output) : "Probability";
  const valueOf = (size: number) => ({ size, text: formatPrediction(subject, size) });
  const legend = isAlone
    ? []
    : outputs.map(({ output, colour }) => ({ label: subject.classes[output], colour }));
  if (kind === "category" && isAlone) {
    const bars = points
      .map(({ label: name, means }) => ({ name, ...valueOf(means[output]) }))
      .sort((a, b) => b.size - a.size);
    return {
      kind: "bars",
      nameLabel: column,
      barLabel: label,
      valueLabel: "Average",
      bars,
      colour,
      mostShown: bars.length,
    };
  }
  if (kind === "category") {
    return {
      kind: "matrix",
      rows: { label: column, values: points.map(({ label }) => label) },
      columns: { label, values: legend.map(({ label }) => label) },
      cells: points.map(({ means }) =>
        outputs.map(({ output }) => ({ ...valueOf(means[output]), strength: means[output] })),
      ),
      colour,
    };
  }
  const x = exactAxis(column, extent(points.map(({ value }) => value)), kind === "datetime");
  const y = linearAxis(
    label,
    outputs.flatMap(({ output }) => points.map(({ means }) => means[output])),
  );
  const marks = outputs.flatMap(({ output, colour }): Mark[] => {
    const curve = points.map(({ label, value, means }) => ({
      x: value,
      y: means[output],
      hint: `${label}: ${valueOf(means[output]).text}`,
    }));
    return [
      { kind: "line", points: curve, colour },
      { kind: "dots", points: curve, colour, radius: isAlone ? 3.5 : 2 },
    ];
  });
  return { kind: "plot", x, y: TASKS[subject.task].hasClasses ? percentAxis(y) : y, marks, legend };
}

export const dependenceHeading = (column: string): Figure => ({
  title: `Effect of ${column}`,
  note: "The average prediction if every row had this value, and kept its others (partial dependence).",
});

export function dependenceFigure(subject: Subject, dependence: PartialDependence, outputs: Output[]): Figure {
  const { column, points, levelsLeftOut } = dependence;
  const { title, note } = dependenceHeading(column);
  if (points.length === 0) return { title, note, remark: "The column is blank in the sampled rows." };
  const chart = dependenceChart(subject, dependence, outputs);
  const classes =
    outputs.length > 1 && outputs.length < subject.classes.length
      ? ` For the ${outputs.length} hardest classes.`
      : "";
  return {
    title,
    note: note + classes,
    chart,
    remark: levelsLeftOut > 0 ? `Not shown: ${count(levelsLeftOut, "rarer level")}.` : undefined,
    wide: chart?.kind === "matrix" && outputs.length > 3,
  };
}
