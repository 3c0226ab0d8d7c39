/** A tree's splits and values in plain words. */
import type { SplitView, TreeView } from "../../../../src/explain/tree-view.ts";
import type { Report } from "../../../../src/experiment/results/report.ts";
import { formatAmount, formatPercent, withMinus } from "../../../../src/present/format.ts";
import { TASKS } from "../../../../src/worker/declarations.ts";

export type Side = "left" | "right";

export interface Condition {
  column: string;
  test: string;
  /** Rows that have no value in the column come this way too. */
  takesMissing: boolean;
}

/** Enough digits to tell neighbouring values apart, without the noise of a midpoint's last bits. */
const numberText = (value: number) =>
  withMinus(String(Number(Math.abs(value) >= 1e5 ? value.toFixed(2) : value.toPrecision(7))));

const timeText = (seconds: number) => new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ");

export function conditionOf(split: SplitView, side: Side, mostLevels = Infinity): Condition {
  const { column } = split;
  const takesMissing = split.missingGoes === side;
  const isLeft = side === "left";
  if (split.kind === "number") {
    const threshold = (split.isTime ? timeText : numberText)(split.threshold);
    return { column, test: `${isLeft ? "≤" : ">"}\u00a0${threshold}`, takesMissing };
  }
  if (split.kind === "missing")
    return { column, test: isLeft ? "has a value" : "is missing", takesMissing: false };
  const levels = split[side];
  if (levels.length === 0) return { column, test: "is missing", takesMissing: false };
  const more = levels.length > mostLevels ? ` and ${levels.length - mostLevels} more` : "";
  const listed = levels.slice(0, mostLevels).join(", ");
  return { column, test: levels.length === 1 ? `is ${listed}` : `is one of ${listed}${more}`, takesMissing };
}

export const conditionText = ({ column, test, takesMissing }: Condition) =>
  `${column} ${test}${takesMissing ? " or missing" : ""}`;

const scoreText = (value: number) =>
  Math.abs(value) >= 1e4 ? formatAmount(value) : withMinus(String(Number(value.toPrecision(4))));

/** What a node would predict, and a `level` by which nodes can be shaded. */
export function predictionOf(value: number[], { task, classes }: Report, { boosted }: TreeView) {
  if (boosted) return { text: `${value[0] > 0 ? "+" : ""}${scoreText(value[0])}`, level: value[0] };
  if (TASKS[task].isAmount) return { text: scoreText(value[0]), level: value[0] };
  if (TASKS[task].hasThreshold) return { text: formatPercent(value[1]), level: value[1] };
  const level = Math.max(...value);
  return { text: `${classes[value.indexOf(level)]}: ${formatPercent(level)}`, level };
}

export function describeValues({ task, target, classes }: Report, view: TreeView): string {
  const { boosted, trend, isCalibrated, isLogarithm, exposure } = view;
  const rate = exposure ? `${target} per unit of ${exposure}` : target;
  const learnt = isLogarithm ? `the logarithm of ${rate}` : rate;
  const amount = !trend
    ? learnt
    : trend === "add"
      ? `the distance of ${learnt} from its trend line`
      : `the ratio of ${learnt} to its trend line`;
  const stage = isCalibrated ? ", before calibration" : "";
  if (boosted) {
    const outcome = TASKS[task].isAmount ? amount : `the score of ${target} = ${boosted.class}`;
    return `Round ${boosted.round}. A box shows what the tree adds to ${outcome}${stage}`;
  }
  return {
    regression: `A box shows its rows' mean ${trend || isLogarithm ? "of " : ""}${amount}`,
    binary: `A box shows the share of its rows with ${target} = ${classes[1]}${stage}`,
    multiclass: `A box shows its rows' commonest ${target} and its share${stage}`,
  }[task];
}
