/** What a model records of how its files were read. */
import { memoised } from "../../base/memoise.ts";
import { MISSING_AMONG_VALUES } from "../../io/cells/missing.ts";
import { columnReadingSchema, dialectSchema, type ColumnReading } from "../../io/reading.ts";
import { columnsJoined, type Gathering } from "../../pipeline/gathering.ts";
import { withRange } from "../../pipeline/read-inputs.ts";
import { gatheredNames, gatheringFor } from "../../prepare/lineage.ts";
import { joinedTables, joinsIn } from "../../prepare/related/tables.ts";
import { stepSchema } from "../../prepare/step.ts";
import type { Table } from "../../table/table.ts";
import type { DataPlan } from "../plan/plan.ts";

/** Parsing orders the keys, so that a model has the same text whether it was trained or loaded. */
export function recorded(readings: readonly ColumnReading[], table: Table, names: readonly string[]) {
  const needed = new Set(names);
  return readings
    .filter(({ name }) => needed.has(name))
    .map((reading) => ({
      ...columnReadingSchema.parse({ ...withRange(reading, table), missing: [] }),
      // Most columns share one list.
      missing: reading.missing,
    }));
}

/** A gathered column is read only from a file that has it already. */
export function intakeReadings({ source, intake, steps }: DataPlan): ColumnReading[] {
  const gathered = gatheredNames(steps);
  const ofGathered = gathered.map((name): ColumnReading => {
    const column = intake.column(name);
    if (column.type === "text") return { name, type: column.type, missing: [] };
    const reading = { name, type: column.type, missing: [...MISSING_AMONG_VALUES] };
    if (column.type === "boolean") return { ...reading, spellings: [...column.spellings] };
    return column.type === "datetime" ? reading : { ...reading, decimal: "." };
  });
  return [...source.readings.filter(({ name }) => !gathered.includes(name)), ...ofGathered];
}

/** Of every gathered column: scoring takes the part that it needs, which with answers may be more. */
export const gatheringOf = memoised((plan: DataPlan): Gathering | undefined => {
  const { source, steps } = plan;
  const gathered = gatheredNames(steps);
  if (gathered.length === 0) return undefined;
  const needs = gatheringFor(gathered, steps, source.table.names);
  const tables = [...joinedTables(needs.steps).keys()].map((name) => {
    const place = steps.indexOf(joinsIn(steps).find((step) => step.table === name)!);
    const { matched, rows } = plan.gathered.get(place)!.matches!;
    const { readings, table, dialect } = source.related!.get(name)!;
    const inputs = recorded(readings, table, columnsJoined(needs.steps, name));
    return { name, dialect: dialectSchema.parse(dialect), inputs, matched: matched / rows };
  });
  return {
    inputs: recorded(source.readings, source.table, needs.inputs),
    steps: needs.steps.map((step) => stepSchema.parse(step)),
    tables,
  };
});
