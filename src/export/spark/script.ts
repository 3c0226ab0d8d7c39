/** An experiment as a PySpark script. See docs/scaling-out.md. */
import type { Notice } from "../../base/notice.ts";
import { TASKS } from "../../base/task.ts";
import { quoteList } from "../../base/words.ts";
import type { Plan, DataPlan, Supervision } from "../../experiment/plan/plan.ts";
import type { Report } from "../../experiment/results/report.ts";
import type { Trained } from "../../experiment/run/trained.ts";
import { METRICS, metricsOf } from "../../metrics/names.ts";
import { amountConstants, exposureColumns } from "./amounts.ts";
import { decisionsCode } from "./decisions.ts";
import { Differences } from "./differences.ts";
import { Encoders } from "./encoders.ts";
import { helpersFor, importsFor } from "./helpers.ts";
import { modelsCode } from "./models.ts";
import { dictionary, list, literal } from "./python.ts";
import { readingCode } from "./reading.ts";
import { splitsCode } from "./splits.ts";
import { Preparation } from "./steps.ts";

export interface SparkExport {
  script: string;
  /** Where the script departs from what Tabfit does. */
  differences: Notice[];
}

const LEFT_OUT = ["constant-column", "empty-column", "identifier"];

const HEAD = `"""An experiment from Tabfit, for Spark 4. The last line of its output is the report.

    spark-submit script.py DATA [--save MODEL] [--score NEW_DATA --out FOLDER]
    spark-submit script.py --load MODEL --score NEW_DATA --out FOLDER
"""`;

function sessionCode({ source, experiment }: DataPlan, mindsCase: boolean): string {
  const settings = {
    "spark.sql.ansi.enabled": false,
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.variable.substitute": false,
    "spark.sql.legacy.parquet.nanosAsLong": true,
    ...(mindsCase && { "spark.sql.caseSensitive": true }),
    ...([source, ...(source.related?.values() ?? [])].some(({ dialect }) => dialect.encoding !== "utf-8") && {
      "spark.sql.legacy.javaCharsets": true,
    }),
  };
  return [
    "args = arguments()",
    `SETTINGS = ${dictionary(Object.entries(settings).map(([key, value]) => [key, literal(String(value))]))}`,
    `spark = SparkSession.builder.appName(${literal(experiment.name || "Tabfit")}).config(map=SETTINGS).getOrCreate()`,
    'spark.sparkContext.setLogLevel("ERROR")',
    "main()",
  ].join("\n");
}

function goalCode({ targetName, target, metric }: Supervision): string[] {
  return [
    `TARGET, TASK = ${literal(targetName)}, ${literal(target.task)}`,
    ...(TASKS[target.task].hasClasses ? [`CLASSES = ${list(target.classes.map(literal))}`] : []),
    `METRIC, LARGER_IS_BETTER = ${literal(metric)}, ${literal(METRICS[metric].higherIsBetter)}`,
    `TEST_METRICS = ${list([...metricsOf(target.task), ...(target.judging?.metrics ?? [])].map(literal))}`,
  ];
}

/** What the data at hand settled, and other data might not. */
export function noteChoices({ notices, experiment }: DataPlan, differences: Differences): void {
  const leftOut = notices.flatMap(({ code, column }) => (LEFT_OUT.includes(code) && column) || []);
  if (leftOut.length > 0)
    differences.add(
      "encoding",
      `Left out as constant, empty or identifiers in the data at hand, whatever other data holds: ${quoteList(leftOut)}.`,
    );
  if (experiment.timeLimit !== undefined)
    differences.add("model", "timeLimit has no equivalent: the script runs to its end.");
}

/** An automatic experiment needs the `report` of its run, whose best single model is exported. Its `trained` models give the calibration. */
export function sparkScript(
  plan: Plan,
  report?: Report,
  trained?: ReadonlyMap<string, Trained>,
): SparkExport {
  const differences = new Differences();
  const preparation = new Preparation(plan, differences);
  const splits = splitsCode(plan, preparation, differences);
  const encoders = new Encoders(plan, differences);
  const models = modelsCode(plan, report, encoders, differences);
  noteChoices(plan, differences);
  const features = plan.data.features.map(({ name }) => name);
  const { exposureColumn } = plan.experiment;
  const scoredWith = exposureColumn === undefined ? features : [...features, exposureColumn];
  const needed = new Set([...preparation.needed, ...splits.columns, ...scoredWith]);
  const classes = TASKS[plan.target.task].hasClasses ? [plan.targetName] : [];
  const exact = new Set([...preparation.computedWith, ...classes, ...encoders.spelt]);

  const { columns } = encoders;
  const reading = readingCode(plan.source, { needed, exact, columns }, differences);
  const steps = preparation.code(scoredWith, columns);
  const constants = [
    ...goalCode(plan),
    ...amountConstants(plan, differences),
    ...decisionsCode(plan, { report, trained, names: models.names }, differences),
    ...splits.constants,
    ...columns.constants(models.hasLinear),
    `FEATURES = ${columns.titlesCode(features)}`,
    ...steps.constants,
    ...reading.constants,
  ];
  const own = [
    constants.join("\n"),
    ...reading.code,
    ...steps.code,
    columns.featuresCode(exposureColumns(plan)),
    ...splits.code,
    ...models.code,
  ];
  return assembled(plan, own, preparation, differences);
}

/** The experiment's own `parts`, with the imports and the helpers that they use. */
export function assembled(
  plan: DataPlan,
  parts: string[],
  preparation: Preparation,
  differences: Differences,
): SparkExport {
  const own = parts.join("\n\n\n");
  const start = sessionCode(plan, preparation.mindsCase);
  const helpers = helpersFor(`${own}\n${start}`).join("\n\n\n");
  const body = `# The experiment\n${own}\n\n\n# What runs it: nothing below needs changing\n${helpers}\n\n\n${start}`;
  const listed = differences.notices.map(({ code, message }) => `(${literal(code)}, ${literal(message)})`);
  const head = `# Where this script differs from Tabfit\nDIFFERENCES = ${list(listed)}`;
  return {
    script: `${HEAD}\n${importsFor(body)}\n\n${head}\n\n\n${body}\n`,
    differences: differences.notices,
  };
}
