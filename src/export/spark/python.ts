/** Writes Python. Users' text enters a script only through `literal`, never as a name or in a comment. */
import HELPERS from "./helpers.py?raw";

const WIDTH = 116;

export function literal(value: unknown): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === undefined || value === null) return "None";
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value === "object")
    return `{${Object.entries(value)
      .map(([key, item]) => `${literal(key)}: ${literal(item)}`)
      .join(", ")}}`;
  // Characters that do not show, or that turn the text around, could make a string look like code.
  return JSON.stringify(value).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => {
    const digits = character.codePointAt(0)!.toString(16);
    return digits.length > 4 ? `\\U${digits.padStart(8, "0")}` : `\\u${digits.padStart(4, "0")}`;
  });
}

export const indented = (code: string) => code.replace(/^(?=.)/gm, "    ");

/** On one line where that fits, else an item a line. */
export function enclosed(open: string, items: readonly string[], close: string): string {
  const line = `${open}${items.join(", ")}${close}`;
  if (line.length <= WIDTH - 8 && !line.includes("\n")) return line;
  const packed = items.every((item) => item.length < 40 && !item.includes("\n"));
  const lines = items.reduce<string[]>((done, item) => {
    const fits = packed && done.length > 0 && done.at(-1)!.length + item.length < WIDTH - 16;
    return fits ? [...done.slice(0, -1), `${done.at(-1)} ${item},`] : [...done, `${item},`];
  }, []);
  return `${open}\n${indented(lines.join("\n"))}\n${close}`;
}

export const list = (items: readonly string[]) => enclosed("[", items, "]");

/** The values are code. */
export const dictionary = (entries: readonly (readonly [string, string])[]) =>
  enclosed(
    "{",
    entries.map(([key, code]) => `${literal(key)}: ${code}`),
    "}",
  );

/** Arguments that are undefined are left out. */
export const keywords = (values: Record<string, unknown>) =>
  Object.entries(values).flatMap(([name, value]) =>
    value === undefined
      ? []
      : Array.isArray(value)
        ? `${name}=${list(value.map(literal))}`
        : `${name}=${literal(value)}`,
  );

export const call = (name: string, values: Record<string, unknown>) =>
  enclosed(`${name}(`, keywords(values), ")");

export const define = (signature: string, lines: readonly string[]) =>
  `def ${signature}:\n${indented(lines.join("\n"))}`;

/** The names that code uses, leaving out strings, comments, attributes and keyword arguments. */
function namesIn(code: string): Set<string> {
  const bare = code.replace(/"""[^]*?"""|"(?:[^"\\\n]|\\.)*"|#.*/g, "");
  return new Set(bare.match(/(?<![.\w])[A-Za-z_]\w*\b(?!=)/g));
}

const helpers = HELPERS.split(/^# %% /m)
  .slice(1)
  .map((part) => ({ name: part.split(/\s/, 1)[0], code: part.slice(part.indexOf("\n")).trim() }));

/** The fixed parts that `code` needs, directly or not, in their file's order. */
export function helpersFor(code: string): string[] {
  const needed = namesIn(code);
  for (const name of needed) {
    namesIn(helpers.find((helper) => helper.name === name)?.code ?? "").forEach((used) => needed.add(used));
  }
  return helpers.filter(({ name }) => needed.has(name)).map((helper) => helper.code);
}

const MODULES = ["argparse", "json", "re", "sys", "time"];
const IMPORTS = {
  functools: "partial reduce",
  itertools: "product",
  statistics: "fmean",
  "pyspark.ml": "Pipeline PipelineModel",
  "pyspark.ml.classification":
    "DecisionTreeClassifier GBTClassifier LogisticRegression RandomForestClassifier",
  "pyspark.ml.evaluation":
    "BinaryClassificationEvaluator Evaluator MulticlassClassificationEvaluator RegressionEvaluator",
  "pyspark.ml.feature":
    "Imputer Interaction MinMaxScaler MinMaxScalerModel OneHotEncoder QuantileDiscretizer SQLTransformer " +
    "StandardScaler StandardScalerModel StringIndexer StringIndexerModel VectorAssembler",
  "pyspark.ml.functions": "vector_to_array",
  "pyspark.ml.regression": "DecisionTreeRegressor GBTRegressor LinearRegression RandomForestRegressor",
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
  return [`import ${MODULES.join(", ")}`, ...lines].join("\n");
}
