/** A model with no target: inputs → steps → features → points → each row's group, or its outlier score. */
import { z } from "zod";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { DISCOVERY_TASKS, isDiscovery } from "../base/task.ts";
import { quote } from "../base/words.ts";
import type { Points } from "../compute/clusters/jobs.ts";
import type { Feature } from "../features/feature.ts";
import { renamed } from "../features/levels.ts";
import { placingSchema, pointsFrom, seenLevels, spaceWidth } from "../features/space.ts";
import { isolationForestSchema } from "../models/isolation/model.ts";
import { isolationScores } from "../models/isolation/score.ts";
import type { Column } from "../table/column.ts";
import { unseenNotices } from "./odd-rows.ts";
import { intakeSchema, type Pipeline } from "./pipeline.ts";
import type { Predictions } from "./predict.ts";

const placedSchema = intakeSchema
  .omit({ target: true, task: true, classes: true, threshold: true, intervals: true })
  .extend({ placings: z.array(placingSchema) });

const groupsSchema = z
  .strictObject({
    /** The largest group's first. */
    centres: z.array(z.array(z.number())).min(1).max(LIMITS.groups),
    names: z.array(z.string()).optional(),
  })
  .refine(({ centres, names }) => !names || names.length === centres.length, "Each group needs one name");

export const finderSchema = z
  .discriminatedUnion("task", [
    placedSchema.extend({ task: z.literal("clusters"), model: groupsSchema }),
    placedSchema.extend({ task: z.literal("outliers"), model: isolationForestSchema }),
  ])
  .refine(
    ({ features, placings }) =>
      features.length === placings.length &&
      features.every(({ kind }, at) => kind === (placings[at].kind === "scaled" ? "number" : "category")),
    { path: ["placings"], message: "They do not match the features" },
  )
  .refine(
    (file) => {
      const width = spaceWidth(file);
      return file.task === "clusters"
        ? file.model.centres.every(({ length }) => length === width)
        : file.model.ranges.length === width;
    },
    { path: ["model"], message: "It does not match the features" },
  );

export type Finder = z.infer<typeof finderSchema>;
export type Centres = z.infer<typeof groupsSchema>["centres"];

/** Whatever scores a file. */
export type Scorer = Pipeline | Finder;

export const goalOf = (model: Scorer): Pick<Pipeline, "target" | "classes" | "threshold" | "intervals"> =>
  isDiscovery(model) ? { target: "", classes: [] } : model;

/** `use` starts the sentence of a refusal. */
export function withTarget(model: Scorer, use: string): Pipeline {
  if (!isDiscovery(model)) return model;
  const { output } = DISCOVERY_TASKS[model.task];
  throw new InputError(
    `${use} needs a model that predicts a target, and ${quote(model.name)} has none. Use it with tabfit predict, which adds ${quote(output)}.`,
  );
}

export const finderLevels = ({ features, placings }: Finder) =>
  new Map(
    features.flatMap(({ name, kind }, at) => (kind === "category" ? [[name, seenLevels(placings[at])]] : [])),
  );

/** Of equally near centres, the first. */
export function nearestCentres(centres: Centres, { rowCount, width, values }: Points): Int32Array {
  const flat = Float64Array.from(centres.flat());
  const nearest = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    let least = Infinity;
    for (let group = 0; group < centres.length; group++) {
      let distance = 0;
      for (let at = 0; at < width; at++)
        distance += (values[row * width + at] - flat[group * width + at]) ** 2;
      if (distance >= least) continue;
      least = distance;
      nearest[row] = group;
    }
  }
  return nearest;
}

/** Its predictions are groups from 1, or scores. */
export function applyFinder(finder: Finder, columns: readonly Feature[], rowCount: number): Predictions {
  const points = pointsFrom(finder, columns, rowCount);
  const unseen = (treatment?: string) =>
    columns.flatMap((feature, at) =>
      feature.kind === "category" ? unseenNotices(feature, seenLevels(finder.placings[at]), treatment) : [],
    );
  if (finder.task === "outliers")
    return { predictions: isolationScores(finder.model, points), notices: unseen("which counts as odd") };
  const groups = nearestCentres(finder.model.centres, points);
  return { predictions: new Float64Array(groups).map((group) => group + 1), notices: unseen() };
}

/** `outlier_score`; or `cluster`, and `cluster_name` where the groups have names. */
export function finderColumns(finder: Finder, values: Float64Array, interval?: number): [string, Column][] {
  if (interval !== undefined) withTarget(finder, "A prediction interval");
  const { output } = DISCOVERY_TASKS[finder.task];
  if (finder.task === "outliers") return [[output, { type: "number", values }]];
  const numbers: [string, Column] = [output, { type: "integer", values }];
  const { names } = finder.model;
  if (!names) return [numbers];
  // Two groups may have one name.
  const named = renamed(
    { codes: Int32Array.from(values, (group) => group - 1), levels: names },
    (name) => name,
  );
  return [numbers, [`${output}_name`, { type: "text", ...named }]];
}
