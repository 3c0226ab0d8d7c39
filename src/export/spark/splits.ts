/** The part of the script that labels the rows, sets the test rows aside and makes the folds. */
import { gather } from "../../base/arrays.ts";
import { TASKS } from "../../base/task.ts";
import { count, quote } from "../../base/words.ts";
import { DEFAULT_FOLDS, DEFAULT_TEST_FRACTION } from "../../experiment/spec/defaults.ts";
import { keyOfUse } from "../../experiment/plan/dependence.ts";
import { dependenceOfFolds, timeSpans } from "../../experiment/plan/folds.ts";
import type { Plan, DataPlan } from "../../experiment/plan/plan.ts";
import { splitReport } from "../../experiment/plan/split-report.ts";
import type { Times } from "../../features/feature.ts";
import { timeFolds } from "../../features/splits.ts";
import { FAMILIES } from "../../models/catalogue.ts";
import { isMissing } from "../../table/column.ts";
import { LEARNT_LABEL, learntLabelCode } from "./amounts.ts";
import type { Differences } from "./differences.ts";
import { define, enclosed, indented, list, literal } from "./python.ts";
import type { Preparation } from "./steps.ts";

const FOLDS_FOR_LEAVE_ONE_OUT = 10;
const MOST_LISTED_GROUPS = 2000;

function labelCode({ table, targetName, target }: Plan): string {
  if (TASKS[target.task].isAmount) return 'amount(TARGET).alias("label")';
  const column = table.column(targetName);
  if (column.type === "text") return "class_index(col(TARGET), CLASSES)";
  const values = target.classes.map((_, index) => column.values[target.labels.indexOf(index)]);
  return `class_index(amount(TARGET), ${literal(values)})`;
}

function ownFolds(cuts: string, foldCount: number): string[] {
  return [
    `class Folds(CrossValidator):\n${indented(define("_kFold(self, rows)", [`return ${cuts}`]))}`,
    define("validator(train, **search)", [`return Folds(numFolds=${foldCount}, **search)`]),
  ];
}

/** The shares of the times between which each of the plan's folds lies. It may have passed over some. */
function spansOf({ experiment, split, folds }: Plan, { times }: Times, asked: number): [number, number][] {
  const spans = timeSpans(experiment, asked);
  const sizes = timeFolds(split.train, times, spans).map(({ train }) => train.length);
  return folds.map(({ train }) => spans[sizes.indexOf(train.length)]);
}

function validatorCode(plan: Plan, isListed: boolean, differences: Differences): string[] {
  const { experiment, seed, folds } = plan;
  const { validation = {} } = experiment;
  const stock = (code: string) => [define("validator(train, **search)", [`return ${code}`])];
  if (validation === "none") return [];
  if ("foldColumn" in validation)
    return stock(
      'CrossValidator(foldCol="fold", numFolds=train.agg(F.max("fold")).first()[0] + 1, **search)',
    );
  const dependence = dependenceOfFolds(plan.dependence, experiment);
  if (!dependence)
    differences.add(
      "split",
      "Spark draws other validation rows, and does not stratify them. A foldColumn gives the same.",
    );
  // Another seed than the test split's, whose draws would otherwise repeat.
  const foldSeed = seed + 1;
  if ("leaveOneOut" in validation) {
    differences.add(
      "split",
      `Spark has no leave-one-out, so the script uses ${FOLDS_FOR_LEAVE_ONE_OUT} folds.`,
    );
    return stock(`CrossValidator(numFolds=${FOLDS_FOR_LEAVE_ONE_OUT}, seed=${foldSeed}, **search)`);
  }
  const { repeats = 1 } = validation;
  const foldCount = folds.length / repeats;
  const ratio = "trainRatio" in validation ? validation.trainRatio : undefined;
  if (!dependence && repeats === 1)
    return ratio === undefined
      ? stock(`CrossValidator(numFolds=${foldCount}, seed=${foldSeed}, **search)`)
      : stock(`TrainValidationSplit(trainRatio=${ratio}, seed=${foldSeed}, **search)`);
  if (dependence && "times" in dependence) {
    const spans =
      "trainRatio" in validation
        ? [[ratio, 1]]
        : spansOf(plan, dependence, validation.folds ?? DEFAULT_FOLDS);
    return ownFolds(`[cut_by_time(rows, *span) for span in ${list(spans.map(literal))}]`, spans.length);
  }
  if (dependence && !isListed)
    differences.add("split", "The folds keep groups whole, but have other groups than Tabfit's.");
  const span = ratio === undefined ? `part / ${foldCount}, (part + 1) / ${foldCount}` : `${ratio}, 1`;
  const held = dependence && isListed ? `, GROUPS[1 + ${foldCount} * repeat + part]` : "";
  const cut = `${dependence ? "cut_by_group" : "cut_at_random"}(rows, ${span}, ${foldSeed} + repeat${held})`;
  return ownFolds(
    `[\n${indented(`${cut}\nfor repeat in range(${repeats}) for part in range(${foldCount})`)}\n]`,
    folds.length,
  );
}

function testLine(plan: Plan, isListed: boolean, differences: Differences): string {
  const { experiment, seed, testFile, dependence } = plan;
  const { split = {} } = experiment;
  if (testFile)
    differences.add("split", "The test file is not exported: the script uses the experiment's own split.");
  if ("testWhere" in split) return 'rows.filter("NOT is_test"), rows.filter("is_test")';
  const share = split.testFraction ?? DEFAULT_TEST_FRACTION;
  if (share === 0) return "rows, rows.limit(0)";
  if (dependence && "times" in dependence) return `cut_by_time(rows, 1 - ${share}, 1)`;
  const where = `rows, 1 - ${share}, 1, ${split.seed ?? seed}`;
  if (isListed) return `cut_by_group(${where}, GROUPS[0])`;
  const how = dependence ? "" : ", and does not stratify them";
  differences.add("split", `Spark picks other test rows${how}. A testWhere gives the same.`);
  return `${dependence ? "cut_by_group" : "cut_at_random"}(${where})`;
}

/** The values of the test rows' groups, of each fold's, and of the others. Nothing where they are too many to list. */
function listedGroups({ dependence, experiment, table, split, folds, testFile }: Plan) {
  if (testFile || !dependence?.column || !("groups" in dependence)) return undefined;
  const column = table.column(dependence.column);
  if (column.type !== "text" && column.type !== "integer") return undefined;
  const valuesIn = (rows: Int32Array) => {
    const values = new Set<string | number>();
    for (let at = 0; at < rows.length && values.size <= MOST_LISTED_GROUPS; at++) {
      const row = rows[at];
      if (!isMissing(column, row))
        values.add(column.type === "text" ? column.levels[column.codes[row]] : column.values[row]);
    }
    return [...values];
  };
  const trained = valuesIn(split.train);
  const tested = "testWhere" in (experiment.split ?? {}) ? [] : valuesIn(split.holdout);
  if (trained.length + tested.length > MOST_LISTED_GROUPS) return undefined;
  const held = dependenceOfFolds(dependence, experiment) ? folds.map(({ holdout }) => valuesIn(holdout)) : [];
  const inFolds = new Set(held.flat());
  return [tested, ...held, trained.filter((value) => !inFolds.has(value))];
}

type Read = (reader: string, name: string) => string;

function timeCode(
  { table, experiment }: DataPlan,
  { column, isDate, monthColumn }: Times,
  read: Read,
): string {
  const month =
    monthColumn && read(table.typeOf(monthColumn) === "text" ? "month_of" : "amount", monthColumn);
  const time =
    read(isDate ? "seconds" : "amount", column) +
    (month ? ` + (F.coalesce(${month}, F.lit(1)) - 1) / 12` : "");
  const missing =
    keyOfUse(experiment) === "predictFor"
      ? 'F.lit(float("-inf"))'
      : 'F.raise_error("Every row needs a time. Drop those without.")';
  return `F.coalesce(${time}, ${missing})`;
}

/** Leaves out the wild values that the plan found, but never one of the user's own test rows. */
function tameCode({ outliers, target, targetName, experiment }: Plan, differences: Differences): string {
  if (outliers.length === 0) return "";
  const values = [...new Set(gather(target.labels, outliers))];
  differences.add(
    "split",
    `The script leaves out the ${count(values.length, "wild value")} of ${quote(targetName)} in the data at hand, and looks for no others.`,
  );
  const isTest = "testWhere" in (experiment.split ?? {}) ? ' | F.col("is_test")' : "";
  return `.filter(~F.col("label").isin(${list(values.map(literal))})${isTest})`;
}

/** `columns` are the prepared columns that the code reads, beside the features. */
export function splitsCode(plan: Plan, preparation: Preparation, differences: Differences) {
  const { experiment, targetName, dependence, models } = plan;
  const { split = {}, validation, weightColumn, exposureColumn, balanceClasses, dropDuplicates } = experiment;
  const columns = [targetName];
  const read: Read = (reader, name) => (columns.push(name), `${reader}(${literal(name)})`);
  const selected = ["*[value.alias(name) for name, value in features().items()]", labelCode(plan)];
  const select = (code: string, name: string) => selected.push(`${code}.alias("${name}")`);
  const kept = ["rows = rows.filter(col(TARGET).isNotNull())"];

  // The learners refuse a negative weight.
  if (weightColumn !== undefined) kept.push(`rows = rows.filter(${read("amount", weightColumn)} != 0)`);
  const weight = weightColumn === undefined ? undefined : read("amount", weightColumn);
  if (exposureColumn !== undefined) {
    kept.push("rows = rows.filter(amount(EXPOSURE) > 0)");
    select(`(${weight ? `${weight} * ` : ""}amount(EXPOSURE) / USUAL_EXPOSURE)`, "weight");
  } else if (weight || balanceClasses) select(weight ?? "F.lit(1.0)", "weight");
  if (TASKS[plan.target.task].isAmount) select(learntLabelCode(plan), LEARNT_LABEL);
  if ("testWhere" in split)
    select(`F.coalesce(F.expr(${preparation.expression(split.testWhere)}), F.lit(False))`, "is_test");
  const foldColumn = typeof validation === "object" && "foldColumn" in validation && validation.foldColumn;
  if (foldColumn) select(read("col", foldColumn), "fold");

  const groups = listedGroups(plan);
  if (dependence && "times" in dependence) select(timeCode(plan, dependence, read), "time");
  else if (dependence?.column !== undefined) {
    select(`group_of(${read("col", dependence.column)})`, "group");
    if (groups) select(read("col", dependence.column), "member");
  } else if (dependence) select("col(SOURCE)", "group");

  if (dropDuplicates)
    differences.add("split", "dropDuplicates keeps any one of equal rows, not always the first.");
  const distinct = dropDuplicates ? '.dropDuplicates([*features(), "label"])' : "";
  const weighing = [
    // Boosting's penalties are in units of weight, so a mean below 1 is scaled up.
    ...(weightColumn !== undefined && models.some(({ kind }) => FAMILIES[kind].tags.scalesWeightsUp)
      ? [
          `rows = rows.withColumn("weight", F.col("weight") / rows.agg(F.least(F.avg("weight"), F.lit(1.0))).first()[0])`,
        ]
      : []),
    ...(balanceClasses ? ["rows = balanced(rows)"] : []),
  ];
  const splitLines = [
    `train, test = ${testLine(plan, groups !== undefined, differences)}`,
    ...(weighing.length > 0 ? ["train = weighted(train)"] : []),
    ...(foldColumn ? ["train = numbered_folds(train)"] : []),
    "return train, test",
  ];
  // In place of a test file the script holds out rows that Tabfit's model learnt from.
  const refits = plan.refits || plan.testFile !== undefined;
  const reported = splitReport(experiment, plan.use.answer, "testWhere" in split);
  return {
    columns,
    constants: [
      `SPLIT, REFIT = ${literal(reported)}, ${literal(refits)}`,
      ...(groups
        ? [
            "# Tabfit's groups: of the test rows, of each fold, and the rest. Any others are dealt at random.",
            `GROUPS = ${list(groups.map((values) => list(values.map(literal))))}`,
          ]
        : []),
    ],
    code: [
      define("learning_rows(rows)", [
        ...kept,
        `return ${enclosed("rows.select(", selected, ")")}${tameCode(plan, differences)}${distinct}`,
      ]),
      ...(weighing.length > 0 ? [define("weighted(rows)", [...weighing, "return rows"])] : []),
      define("split(rows)", splitLines),
      ...validatorCode(plan, groups !== undefined, differences),
    ],
  };
}
