/** Features whose values, whatever their lineage, give the answer away. Only training rows are looked at. */
import { gather } from "../../base/arrays.ts";
import type { Notice } from "../../base/notice.ts";
import { pause } from "../../base/pause.ts";
import { quote } from "../../base/words.ts";
import { isText, type CategoryFeature, type Feature } from "../../features/feature.ts";
import { numbersOf } from "../../features/from-table.ts";
import { intakeRows } from "../../prepare/intake.ts";
import { ancestorsOf, stepsFor } from "../../prepare/lineage.ts";
import { shownText, takeRows } from "../../table/column.ts";
import type { Plan } from "../plan/plan.ts";
import { unexplainedAlone } from "./alone.ts";
import { leaveOut } from "./column-remedies.ts";
import { balancedSample, warningsKey } from "./sample.ts";
import { sumGiving } from "./sums.ts";

const SAMPLE_ROWS = 1000;

/** A wide table is sampled more thinly. */
const SAMPLE_CELLS = 200_000;
const LEAST_SAMPLE_ROWS = 200;

/** The most that a leak leaves unexplained. */
const NEARLY = 0.02;

/** Some claims cost nothing. */
const MOST_UNSHARED = 0.1;

const LEAST_SPELT = 20;
const MOST_NAMED = 10;
const ADVICE = "If it is not known at the time of a prediction, the scores are too good to be true.";

const orZero = (values: Float64Array) => values.map((value) => value || 0);

/** The target if it is a number, and the numbers that it is derived from, even those that a step has dropped or replaced. */
function goalsOf(plan: Plan, rows: Int32Array): { name: string; values: Float64Array }[] {
  const { table, source, targetName } = plan;
  const lineage = [plan.steps, source.table.names] as const;
  const ancestors = ancestorsOf(targetName, ...lineage);
  const { inputs, steps } = stepsFor([targetName], ...lineage);
  const gone = steps.length > 0 ? inputs.filter((name) => !ancestors.has(name)) : [];
  return [
    ...[targetName, ...ancestors].map((name) => ({ name, column: takeRows(table.column(name), rows) })),
    ...gone.map((name) => ({
      name,
      column: intakeRows(plan.intake, gather(table.sourceRows, rows)).column(name),
    })),
  ].flatMap(({ name, column }) =>
    column.type === "text" ? [] : { name, values: orZero(numbersOf(column)) },
  );
}

function sumLeak(plan: Plan, rows: Int32Array, named: Set<string | undefined>): Notice[] {
  const numbers = plan.data.features.flatMap((feature) =>
    feature.kind === "number" && !named.has(feature.name) ? feature : [],
  );
  const columns = numbers.map(({ values }) => orZero(gather(values, rows)));
  for (const goal of goalsOf(plan, rows)) {
    const terms = sumGiving(goal.values, columns);
    if (!terms) continue;
    const { name } = numbers[terms[0].column];
    const sum = terms
      .toSorted((a, b) => b.sign - a.sign)
      .map(({ column, sign }) => `${sign > 0 ? "+" : "−"} ${quote(numbers[column].name)}`)
      .join(" ")
      .slice(2);
    const what = `${quote(goal.name)}${goal.name === plan.targetName ? "" : ", which the target is derived from,"}`;
    const message = `${quote(name)} nearly gives the answer away: ${what} follows from ${sum}. ${ADVICE}`;
    return [{ code: "sum-leak", column: name, serious: true, message, remedies: leaveOut(plan, name) }];
  }
  return [];
}

/** Whether texts nearly always have their own row's target in them, and seldom another row's. */
function spellsTarget(
  { table, targetName }: Plan,
  { codes, levels }: CategoryFeature,
  rows: Int32Array,
): boolean {
  const answerOf = (row: number) => shownText(table.column(targetName), row)!.toLowerCase();
  const has = (row: number, of: number) => levels[codes[row]].toLowerCase().includes(answerOf(of));
  const pairs = Array.from(rows, (row, at) => [row, rows.at(at - 1)!]).filter(
    ([row, other]) => codes[row] >= 0 && answerOf(row) !== answerOf(other),
  );
  const own = pairs.filter(([row]) => has(row, row)).length;
  const others = pairs.filter(([row, other]) => has(row, other)).length;
  return own >= Math.max(LEAST_SPELT, 0.9 * pairs.length) && others < own / 2;
}

/** Of a target that is mostly 0: whether the feature is 0 or blank in just those rows, as a cost is with no claim. */
function sharesZeros({ target, split }: Plan, feature: Feature): boolean {
  if (!target.judging?.isMostlyZero) return false;
  let [both, one] = [0, 0];
  for (const row of split.train) {
    const isFilled = feature.kind === "number" ? Boolean(feature.values[row]) : feature.codes[row] >= 0;
    if (isFilled === (target.labels[row] === 0)) one++;
    else if (isFilled) both++;
  }
  return both >= LEAST_SPELT && one <= MOST_UNSHARED * both;
}

export async function leaksIn(plan: Plan, signal?: AbortSignal): Promise<Notice[]> {
  const { data, split, target, notices, dependence } = plan;
  const size = Math.min(SAMPLE_ROWS, Math.max(LEAST_SAMPLE_ROWS, SAMPLE_CELLS / data.features.length));
  const rows = balancedSample(split.train, target, Math.floor(size), warningsKey(plan.seed));
  const named = new Set(notices.filter(({ code }) => code === "target-leak").map(({ column }) => column));
  const unexplained = unexplainedAlone(target, rows);
  const targetName = quote(plan.targetName);
  function howItLeaks(feature: Feature) {
    if (sharesZeros(plan, feature)) return `it is 0 or blank just where ${targetName} is 0`;
    // That the same text always has the same label is no leak: it is what makes the text worth reading.
    if (isText(feature))
      return spellsTarget(plan, feature, rows) && `its text has each row's ${targetName} in it`;
    return unexplained(feature) <= NEARLY && `it predicts ${targetName} almost perfectly by itself`;
  }
  const leaks: Notice[] = [];
  for (const feature of data.features) {
    await pause(signal);
    const { name } = feature;
    if (leaks.length === MOST_NAMED) return leaks;
    // A steady trend is no leak: the test rows lie beyond it.
    if (name === dependence?.column && "times" in dependence) continue;
    if (named.has(name)) continue;
    const how = howItLeaks(feature);
    if (!how) continue;
    const message = `${quote(name)} nearly gives the answer away: ${how}. ${ADVICE}`;
    leaks.push({ code: "single-leak", column: name, serious: true, message, remedies: leaveOut(plan, name) });
    named.add(name);
  }
  return [...leaks, ...sumLeak(plan, rows, named)];
}
