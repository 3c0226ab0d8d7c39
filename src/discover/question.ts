/** What a user most likely wants of a table. It is only ever offered. */
import { orNothing } from "../base/errors.ts";
import { hasWord } from "../base/words.ts";
import { DEFAULT_SEED } from "../experiment/spec/defaults.ts";
import {
  namesEntity,
  namesMonth,
  namesPeriod,
  namesPostcode,
  namesYear,
} from "../experiment/structure/names.ts";
import { knownValues } from "../forecast/history.ts";
import { planForecast } from "../forecast/plan.ts";
import { timeCandidates } from "../forecast/propose.ts";
import { glanceAt, type ColumnProfile } from "../table/profile.ts";
import type { Table } from "../table/table.ts";

export type Question = { job: "predict" | "forecast"; target: string } | { job: "clusters"; target?: string };

/** In a longer name, such as "y offset" or "cabin class", these words mark an input. */
const isAnswer = (name: string) => /^(y|class)$/i.test(name);
const namesAnswer = hasWord("target|label|outcome|response|result|diagnosis|ground truth");
const namesEvent = hasWord(
  "species|variety|survived|churn|churned|attrition|exited|default|defaulted|fraud|spam|converted|purchased|subscribed|approved|cancell?ed|lapsed|disease|stroke|diabetes|failure|sentiment|quality",
);
const namesAmount = hasWord(
  "sales|price|revenue|demand|profit|claims|charges|salary|tip|mpg|strength|cnt|count|units|quantity|qty|orders|trips|passengers|visits|consumption|load|amount|value",
);

const MOST_CLASSES = 20;
const MOST_COLUMNS = 500;
/** Laying out the series of more would hold up the first screen. */
const MOST_SERIES_ROWS = 300_000;
const LEAST_PERIODS = 12;

const isNumber = ({ type }: ColumnProfile) => type === "integer" || type === "number";

/** 0 for a column that nobody would predict, and 2 or more for one that its name or its place marks out. */
function likelihood(column: ColumnProfile, isLast: boolean): number {
  const { name, type, distinct } = column;
  const isOtherwise = [namesEntity, namesMonth, namesPeriod, namesPostcode, namesYear].some((names) =>
    names(name),
  );
  const hasClasses = distinct <= (isNumber(column) ? 2 : MOST_CLASSES);
  if (distinct < 2 || type === "datetime" || isOtherwise || !(hasClasses || isNumber(column))) return 0;
  const named =
    isAnswer(name) || namesAnswer(name)
      ? 6
      : namesEvent(name)
        ? 4
        : namesAmount(name) && isNumber(column)
          ? 2
          : 0;
  return 0.5 + named + (isLast ? (hasClasses ? 2 : 1) : 0);
}

/** Whether it has a row for nearly every period of each series, and no more. */
async function isSeries(table: Table, target: string, signal: AbortSignal): Promise<boolean> {
  const [time] = timeCandidates(table, target, DEFAULT_SEED);
  if (table.rowCount > MOST_SERIES_ROWS || time === undefined) return false;
  const experiment = { format: "tabfit-experiment", version: 1, target, forecast: { horizon: 1 } } as const;
  const plan = await planForecast({ table }, experiment, { signal }).catch(orNothing);
  if (!plan || plan.calendar.scale === "numbers" || plan.calendar.isBinned) return false;
  const sum = (sizeOf: (values: Float64Array) => number) =>
    plan.series.reduce((all, { values }) => all + sizeOf(values), 0);
  const [periods, filled] = [sum(({ length }) => length), sum((values) => knownValues(values).length)];
  return (
    periods >= LEAST_PERIODS * plan.series.length &&
    filled >= 0.8 * periods &&
    Math.abs(filled / table.rowCount - 1) < 0.2
  );
}

export async function likelyQuestion(table: Table, signal: AbortSignal): Promise<Question> {
  const { names } = table;
  const ranked = [...names.slice(0, MOST_COLUMNS), ...names.slice(MOST_COLUMNS).slice(-1)]
    .map((name) => glanceAt(name, table.column(name)))
    .map((column) => ({ column, score: likelihood(column, column.name === names.at(-1)) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const [best] = ranked;
  if (!best) return { job: "clusters" };
  const isAmount = ({ column }: typeof best) => isNumber(column) && column.distinct > 2;
  const amount = best.score < 4 ? ranked.find(isAmount) : [best].find(isAmount);
  if (amount && (await isSeries(table, amount.column.name, signal)))
    return { job: "forecast", target: amount.column.name };
  return { job: best.score >= 2 ? "predict" : "clusters", target: best.column.name };
}
