/** The rows of the training file that have no target. */
import { indicesWhere } from "../../base/arrays.ts";
import { withOrigin, identifierIn } from "../../pipeline/file-rows.ts";
import { speltSource } from "../../pipeline/file-spellings.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import { scoreBatch, type ScoreControl } from "../../pipeline/score.ts";
import { applySteps } from "../../prepare/apply.ts";
import { stepsFor } from "../../prepare/lineage.ts";
import { isMissing } from "../../table/column.ts";
import type { Plan } from "../plan/plan.ts";

/** Whatever the filters do: one that drops these rows is there only for the training. */
export async function blankRows({ source, intake, targetName, steps, seed }: Plan): Promise<Int32Array> {
  const needs = stepsFor([targetName], steps, source.table.names);
  const { table } = await applySteps(intake, needs.steps, { seed });
  const target = table.column(targetName);
  return indicesWhere(table.rowCount, (row) => isMissing(target, row));
}

/** From the table as it was read, so that the rows and their numbers are those that the user sees. */
export async function scoreBlankRows(plan: Plan, pipeline: Pipeline, control: ScoreControl) {
  const { source, intake, targetName } = plan;
  const blank = intake.take(await blankRows(plan));
  const { table: scored, notices } = await scoreBatch(pipeline, { typed: blank, spelt: blank }, control);
  const own = blank.names;
  const { names: all } = scored;
  const names = new Map(own.map((first, place) => [all[place], first]));
  // Only a table that was taken from the file's knows its rows' numbers.
  const table = all
    .filter((name) => names.get(name) !== name)
    .reduce((rows, name) => rows.withColumn(name, scored.column(name)), blank)
    .select(all);
  const read = pipeline.inputs.map(({ name }) => name);
  const identifier = identifierIn(intake, (name) => name === targetName || !names.has(name), read);
  // A group's summary may have the name of one of the file's columns.
  const spelt = async (signal?: AbortSignal) =>
    intake.rowCount === source.table.rowCount ? speltSource(source, signal) : undefined;
  return { table: withOrigin(table, { names, identifier, spelt }), notices };
}
