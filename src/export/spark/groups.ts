/** Finding groups as a PySpark script: Tabfit's encoding and its count of groups, with k-means fitted on Spark. */
import { InputError } from "../../base/errors.ts";
import type { DiscoveryPlan } from "../../discover/plan.ts";
import type { Placing } from "../../features/space.ts";
import type { Finder } from "../../pipeline/finder.ts";
import type { ColumnType } from "../../table/column.ts";
import { Differences } from "./differences.ts";
import { FeatureColumns } from "./feature-columns.ts";
import { define, enclosed, keywords, list, literal } from "./python.ts";
import { readingCode } from "./reading.ts";
import { assembled, noteChoices, type SparkExport } from "./script.ts";
import { Preparation } from "./steps.ts";

function placingCode(name: string, type: ColumnType, placing: Placing): string {
  const isText = type === "text" || (type === "boolean" && placing.kind !== "scaled");
  const column = `${isText ? "level" : type === "datetime" ? "seconds" : "amount"}(${literal(name)})`;
  if (placing.kind === "scaled") {
    const { centre, scale, clip, knee } = placing;
    return enclosed("standardised(", [column, ...keywords({ centre, scale, ...clip, knee })], ")");
  }
  const valueOf = (level: string) =>
    isText ? level : type === "datetime" ? Date.parse(`${level}Z`) / 1000 : Number(level);
  const weight = placing.kind === "oneHot" ? placing.weight : undefined;
  return enclosed("*one_hot(", [column, ...keywords({ levels: placing.levels.map(valueOf), weight })], ")");
}

/** `finder` was fitted on the plan's rows. */
export function groupsScript(plan: DiscoveryPlan, finder: Finder): SparkExport {
  if (finder.task !== "clusters")
    throw new InputError(
      "Spark ML has no isolation forest, so there is no script. Save the model, and score files of any size with tabfit predict.",
    );
  const { centres } = finder.model;
  const differences = new Differences();
  const preparation = new Preparation(plan, differences);
  noteChoices(plan, differences);
  differences.add(
    "encoding",
    "The scaling, the levels and the number of groups are those of the data at hand, whatever other data holds.",
  );
  differences.add(
    "model",
    "Spark's k-means starts from other centres, so groups that overlap may be cut elsewhere. They get numbers, and no names.",
  );

  const features = finder.features.map(({ name }) => name);
  const columns = new FeatureColumns();
  const needed = new Set([...preparation.needed, ...features]);
  const reading = readingCode(plan.source, { needed, exact: preparation.computedWith, columns }, differences);
  const steps = preparation.code(features, columns);
  const constants = [
    `GROUPS, RESTARTS, SEED = ${centres.length}, 5, ${plan.seed}`,
    `FEATURES = ${list(features.map(literal))}`,
    ...steps.constants,
    ...reading.constants,
  ];
  const dimensions = features.map((name, at) =>
    placingCode(name, plan.table.typeOf(name), finder.placings[at]),
  );
  const point = define("features()", [
    `dimensions = ${list(dimensions)}`,
    'return {"features": array_to_vector(F.array(*dimensions))}',
  ]);
  return assembled(
    plan,
    [constants.join("\n"), ...reading.code, ...steps.code, point],
    preparation,
    differences,
  );
}
