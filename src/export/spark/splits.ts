/** The part of the script that labels the rows, sets the test rows aside and makes the folds. */
import { DEFAULT_FOLDS, DEFAULT_TEST_FRACTION } from "../../experiment/defaults.ts";
import type { Plan } from "../../experiment/plan.ts";
import type { Differences } from "./differences.ts";
import { define, enclosed, indented, literal } from "./python.ts";
import type { Preparation } from "./steps.ts";

const FOLDS_FOR_LEAVE_ONE_OUT = 10;

type Cut = "cut_at_random" | "cut_by_group" | "cut_by_time";

function labelCode({ table, targetName, target }: Plan): string {
  if (target.task === "regression") return 'amount(TARGET).alias("label")';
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

function validatorCode({ experiment, seed, folds }: Plan, cut: Cut, differences: Differences): string[] {
  const { validation = {} } = experiment;
  const stock = (code: string) => [define("validator(train, **search)", [`return ${code}`])];
  if (validation === "none") return [];
  if ("foldColumn" in validation)
    return stock(
      'CrossValidator(foldCol="fold", numFolds=train.agg(F.max("fold")).first()[0] + 1, **search)',
    );
  if (cut === "cut_at_random")
    differences.add(
      "split",
      "Spark draws other validation rows, and does not stratify them. A foldColumn gives the same.",
    );
  else
    differences.add(
      "split",
      "The folds respect the groups or times, but are cut at other places than Tabfit's.",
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
  const isStock = cut === "cut_at_random" && repeats === 1;
  const seeds = `for seed in range(${foldSeed}, ${foldSeed + repeats})`;
  if ("trainRatio" in validation) {
    const { trainRatio } = validation;
    return isStock
      ? stock(`TrainValidationSplit(trainRatio=${trainRatio}, seed=${foldSeed}, **search)`)
      : ownFolds(`[${cut}(rows, ${trainRatio}, 1, seed) ${seeds}]`, repeats);
  }
  const foldCount = validation.folds ?? Math.min(DEFAULT_FOLDS, folds.length / repeats);
  if (isStock) return stock(`CrossValidator(numFolds=${foldCount}, seed=${foldSeed}, **search)`);
  // The earliest times are only ever trained on.
  const first = Number(cut === "cut_by_time");
  const parts = foldCount + first;
  return ownFolds(
    `[${cut}(rows, part / ${parts}, (part + 1) / ${parts}, seed) ${seeds} for part in range(${first}, ${parts})]`,
    foldCount * repeats,
  );
}

function testLines({ experiment, seed, testFile }: Plan, cut: Cut, differences: Differences): string[] {
  const { split = {} } = experiment;
  if (testFile)
    differences.add("split", "The test file is not exported: the script uses the experiment's own split.");
  if ("testWhere" in split) return ['train, test = rows.filter("NOT is_test"), rows.filter("is_test")'];
  const share = split.testFraction ?? DEFAULT_TEST_FRACTION;
  if (share === 0) return ["train, test = rows, rows.limit(0)"];
  const how = cut === "cut_at_random" ? ", and does not stratify them" : "";
  differences.add("split", `Spark picks other test rows${how}. A testWhere gives the same.`);
  return [`train, test = ${cut}(rows, 1 - ${share}, 1, ${split.seed ?? seed})`];
}

/** `columns` are the prepared columns that the code reads, beside the features. */
export function splitsCode(plan: Plan, preparation: Preparation, differences: Differences) {
  const { experiment, targetName, table, models } = plan;
  const { split = {}, validation, weightColumn, balanceClasses, dropDuplicates } = experiment;
  const columns = [targetName];
  const read = (reader: string, name: string) => (columns.push(name), `${reader}(${literal(name)})`);
  const selected = ["*[value.alias(name) for name, value in features().items()]", labelCode(plan)];
  const select = (code: string, name: string) => selected.push(`${code}.alias("${name}")`);
  const kept = ["rows = rows.filter(col(TARGET).isNotNull())"];

  // The learners refuse a negative weight.
  if (weightColumn !== undefined) kept.push(`rows = rows.filter(${read("amount", weightColumn)} != 0)`);
  if (weightColumn !== undefined || balanceClasses)
    select(weightColumn === undefined ? "F.lit(1.0)" : read("amount", weightColumn), "weight");
  if ("testWhere" in split)
    select(`F.coalesce(F.expr(${preparation.expression(split.testWhere)}), F.lit(False))`, "is_test");
  const foldColumn = typeof validation === "object" && "foldColumn" in validation && validation.foldColumn;
  if (foldColumn) select(read("col", foldColumn), "fold");

  const { dependence } = plan;
  const cut = !dependence ? "cut_at_random" : "times" in dependence ? "cut_by_time" : "cut_by_group";
  if (dependence && "times" in dependence) {
    const time = read(
      table.typeOf(dependence.column) === "datetime" ? "seconds" : "amount",
      dependence.column,
    );
    select(`F.coalesce(${time}, F.raise_error("Every row needs a time. Drop those without."))`, "time");
  } else if (dependence)
    select(
      dependence.column === undefined ? "col(SOURCE)" : `group_of(${read("col", dependence.column)})`,
      "group",
    );

  if (dropDuplicates)
    differences.add("split", "dropDuplicates keeps any one of equal rows, not always the first.");
  const distinct = dropDuplicates ? '.dropDuplicates([*features(), "label"])' : "";
  const splitLines = [
    ...testLines(plan, cut, differences),
    // Boosting's penalties are in units of weight, so a mean below 1 is scaled up.
    ...(weightColumn !== undefined && models.some(({ kind }) => kind === "boosting")
      ? [
          `train = train.withColumn("weight", F.col("weight") / train.agg(F.least(F.avg("weight"), F.lit(1.0))).first()[0])`,
        ]
      : []),
    ...(balanceClasses ? ["train = balanced(train)"] : []),
    ...(foldColumn ? ["train = numbered_folds(train)"] : []),
    "return train, test",
  ];
  return {
    columns,
    code: [
      define("learning_rows(rows)", [
        ...kept,
        `return ${enclosed("rows.select(", selected, ")")}${distinct}`,
      ]),
      define("split(rows)", splitLines),
      ...validatorCode(plan, cut, differences),
    ],
  };
}
