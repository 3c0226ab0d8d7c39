/** An experiment as a PySpark script. See docs/scaling-out.md. */
import type { Notice } from "../../base/notice.ts";
import type { Plan } from "../../experiment/plan.ts";
import type { Report } from "../../experiment/report.ts";
import { METRICS } from "../../metrics/names.ts";
import { Differences } from "./differences.ts";
import { Encoders } from "./encoders.ts";
import { modelsCode } from "./models.ts";
import { define, dictionary, helpersFor, importsFor, list, literal } from "./python.ts";
import { readingCode } from "./reading.ts";
import { splitsCode } from "./splits.ts";
import { Preparation } from "./steps.ts";

export interface SparkExport {
  script: string;
  /** Where the script departs from what Tabfit does. */
  differences: Notice[];
}

const HEAD = `"""An experiment from Tabfit, for Spark 4. The last line of its output is the report.

    spark-submit script.py DATA [--save MODEL] [--score NEW_DATA --out FOLDER]
    spark-submit script.py --load MODEL --score NEW_DATA --out FOLDER
"""`;

const ARGUMENTS = `parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("data", nargs="?", help="CSV or Parquet, at any path that Spark can read")
parser.add_argument("--format", choices=["csv", "parquet"], help="where a path's ending does not show it")
parser.add_argument("--save", help="write the winner's PipelineModel here")
parser.add_argument("--load", help="score with this saved model, and train nothing")
parser.add_argument("--score", help="rows to predict")
parser.add_argument("--out", help="a new folder for the predictions: Parquet, or CSV if it ends in .csv")
args = parser.parse_args()
if bool(args.data) == bool(args.load) or bool(args.score) != bool(args.out):
    parser.error("give DATA or --load, and --score together with --out")`;

function sessionCode({ source, experiment }: Plan, mindsCase: boolean): string {
  const settings = {
    "spark.sql.ansi.enabled": false,
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.variable.substitute": false,
    "spark.sql.legacy.parquet.nanosAsLong": true,
    ...(mindsCase && { "spark.sql.caseSensitive": true }),
    ...(source.dialect.encoding !== "utf-8" && { "spark.sql.legacy.javaCharsets": true }),
  };
  return [
    `SETTINGS = ${dictionary(Object.entries(settings).map(([key, value]) => [key, literal(String(value))]))}`,
    `spark = SparkSession.builder.appName(${literal(experiment.name || "Tabfit")}).config(map=SETTINGS).getOrCreate()`,
    'spark.sparkContext.setLogLevel("ERROR")',
  ].join("\n");
}

function startCode({ folds, target }: Plan): string {
  const fit = folds.length > 0 ? "search_cells" : "fit_once";
  return `fit, measure = ${fit}, ${target.task === "regression" ? "measure_numbers" : "measure_classes"}\nmain()`;
}

function goalCode({ targetName, target, metric }: Plan): string {
  const metrics = Object.entries(METRICS).filter(([, { tasks }]) => tasks.includes(target.task));
  return [
    `TARGET, TASK = ${literal(targetName)}, ${literal(target.task)}`,
    `CLASSES = ${list(target.classes.map(literal))}`,
    `METRIC, LARGER_IS_BETTER = ${literal(metric)}, ${literal(METRICS[metric].higherIsBetter)}`,
    `TEST_METRICS = ${list(metrics.map(([name]) => literal(name)))}`,
  ].join("\n");
}

function predictionsCode({ target, experiment: { threshold } }: Plan, differences: Differences): string {
  if (target.task === "regression")
    return define("predictions()", ['return {"prediction": F.col("prediction")}']);
  const isSet = target.task === "binary" && threshold !== undefined;
  if (isSet && typeof threshold !== "number")
    differences.add(
      "model",
      "Spark cannot choose a threshold by a rule, so scoring uses 0.5. A number is exported.",
    );
  const index =
    isSet && typeof threshold === "number" ? `(chances[1] > ${threshold})` : 'F.col("prediction")';
  return define("predictions()", [
    'chances = vector_to_array("probability")',
    'by_class = {f"probability_{name}": chances[index] for index, name in enumerate(CLASSES)}',
    `return {"prediction": F.lit(CLASSES)[${index}.cast("int")], **by_class}`,
  ]);
}

/** An automatic experiment needs the `report` of its run, whose best single model is exported. */
export function sparkScript(plan: Plan, report?: Report): SparkExport {
  const differences = new Differences();
  const preparation = new Preparation(plan, differences);
  const splits = splitsCode(plan, preparation, differences);
  const encoders = new Encoders(plan, differences);
  const models = modelsCode(plan, report, encoders, differences);
  const features = plan.data.features.map(({ name }) => name);
  const needed = new Set([...preparation.needed, ...splits.columns, ...features]);
  const classes = plan.target.task === "regression" ? [] : [plan.targetName];
  const exact = new Set([...preparation.computedWith, ...classes, ...encoders.spelt]);

  const own = [
    goalCode(plan),
    ...readingCode(plan, needed, exact, differences),
    ...preparation.code(features),
    ...splits.code,
    ...models,
    predictionsCode(plan, differences),
  ].join("\n\n\n");
  const start = [ARGUMENTS, sessionCode(plan, preparation.mindsCase), startCode(plan)].join("\n");
  const helpers = helpersFor(`${own}\n${start}`).join("\n\n\n");
  const body = `# The experiment\n${own}\n\n\n# What runs it\n${helpers}\n\n\n${start}`;
  const listed = differences.notices.map(({ code, message }) => `(${literal(code)}, ${literal(message)})`);
  const head = `# Where this script differs from Tabfit\nDIFFERENCES = ${list(listed)}`;
  return {
    script: `${HEAD}\n${importsFor(body)}\n\n${head}\n\n\n${body}\n`,
    differences: differences.notices,
  };
}
