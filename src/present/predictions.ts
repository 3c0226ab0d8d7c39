import { TASKS } from "../base/task.ts";
import type { Report } from "../experiment/results/report.ts";
import type { Contributions } from "../models/predictor.ts";
import { formatAmount, formatPercent, formatScore } from "./format.ts";

export type Subject = Pick<Report, "task" | "target"> & { classes: readonly string[] };

/** "price", or "Churn = Yes". */
export const outcomeOf = ({ task, target, classes }: Subject, output: number) =>
  TASKS[task].hasClasses ? `${target} = ${classes[TASKS[task].isPerClass ? output : 1]}` : target;

export const predictionLabel = (subject: Subject, output: number) =>
  `${TASKS[subject.task].hasClasses ? "Probability of" : "Predicted"} ${outcomeOf(subject, output)}`;

export const formatPrediction = ({ task }: Subject, value: number) =>
  TASKS[task].hasClasses ? formatPercent(value) : formatScore(value);

export const percentTick = (tick: number) => `${Number((100 * tick).toPrecision(10))}%`;

export const signed = (value: number, format = formatAmount) => {
  const text = format(value);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
};

export const SCALES: Record<Contributions["scale"], { label: (outcome: string) => string; help: string }> = {
  target: { label: (outcome) => outcome, help: "The steps are in the target's own units." },
  probability: {
    label: (outcome) => `Probability of ${outcome}`,
    help: "The steps are in probability, from 0 to 1.",
  },
  logOdds: {
    label: (outcome) => `Log-odds of ${outcome}`,
    help: "The steps are in log-odds: 0 is an even chance, and +0.7 doubles the odds.",
  },
  score: {
    label: (outcome) => `Score of ${outcome}`,
    help: "The steps are in the class's score: +0.7 doubles its odds, if the other classes' scores stay.",
  },
};
