/** Picks from helpers.py, and from the libraries, only what a script uses. */
import HELPERS from "./helpers.py?raw";
import { enclosed, WIDTH } from "./python.ts";

/** The names that code uses, leaving out strings, comments, attributes and keyword arguments. */
function namesIn(code: string): Set<string> {
  const bare = code.replace(/"""[^]*?"""|"(?:[^"\\\n]|\\.)*"|#.*/g, "");
  return new Set(bare.match(/(?<![.\w])[A-Za-z_]\w*\b(?!=)/g));
}

/** The parts of helpers.py, without those parts and lines whose condition the `used` names do not meet. */
function partsFor(used: Set<string>) {
  const holds = ([word, ...names]: string[]) =>
    word === undefined || names.some((name) => used.has(name)) === (word === "if");
  const kept = HELPERS.replace(/^(.*?) {2}# ((?:if|unless) [\w ]+)\r?\n/gm, (_, line, condition: string) =>
    holds(condition.split(" ")) ? `${line}\n` : "",
  );
  return kept
    .split(/^# %% /m)
    .slice(1)
    .flatMap((part) => {
      const end = part.indexOf("\n");
      const [name, ...condition] = part.slice(0, end).trim().split(" ");
      return holds(condition) ? { name, code: part.slice(end).trim() } : [];
    });
}

/** The fixed parts that `code` needs, directly or not, in their file's order. */
export function helpersFor(code: string): string[] {
  const needed = namesIn(code);
  const helpers = partsFor(needed);
  for (const name of needed) {
    namesIn(helpers.find((helper) => helper.name === name)?.code ?? "").forEach((used) => needed.add(used));
  }
  return helpers.filter(({ name }) => needed.has(name)).map((helper) => helper.code);
}

const MODULES = ["argparse", "json", "re", "sys", "time", "traceback"];
const IMPORTS = {
  functools: "partial",
  itertools: "product",
  math: "isfinite",
  statistics: "fmean",
  "pyspark.ml": "Estimator Pipeline PipelineModel",
  "pyspark.ml.classification":
    "DecisionTreeClassifier GBTClassifier LogisticRegression RandomForestClassifier",
  "pyspark.ml.clustering": "KMeans",
  "pyspark.ml.evaluation":
    "BinaryClassificationEvaluator Evaluator MulticlassClassificationEvaluator RegressionEvaluator",
  "pyspark.ml.feature":
    "CountVectorizer IDF Imputer Interaction MinMaxScaler Normalizer OneHotEncoder QuantileDiscretizer " +
    "SQLTransformer StandardScaler StringIndexer StringIndexerModel VectorAssembler",
  "pyspark.ml.functions": "array_to_vector vector_to_array",
  "pyspark.ml.regression":
    "DecisionTreeRegressor GBTRegressor GeneralizedLinearRegression LinearRegression RandomForestRegressor",
  "pyspark.ml.tuning": "CrossValidator TrainValidationSplit",
  "pyspark.sql": "SparkSession Window",
  "xgboost.spark": "SparkXGBClassifier SparkXGBRegressor",
};

export function importsFor(code: string): string {
  const used = namesIn(code);
  const lines = Object.entries(IMPORTS).flatMap(([module, offered]) => {
    const names = offered.split(" ").filter((name) => used.has(name));
    if (module === "pyspark.sql") names.push("functions as F");
    const line = `from ${module} import ${names.join(", ")}`;
    if (names.length === 0) return [];
    return line.length <= WIDTH ? line : enclosed(`from ${module} import (`, names, ")");
  });
  return [`import ${MODULES.filter((name) => used.has(name)).join(", ")}`, ...lines].join("\n");
}
