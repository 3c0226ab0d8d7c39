/** The rows as a model takes them in: the file's columns with those that joins add, or the groups. */
import type { Stoppable } from "../../expression/stoppable.ts";
import { lineageOf } from "../../prepare/catalogue.ts";
import { intakeOf } from "../../prepare/intake.ts";
import type { Table } from "../../table/table.ts";
import type { Experiment } from "../spec/schema.ts";
import { keptStages } from "./prepared.ts";

/** The experiment's steps are settled. Rows that its filters leave out are joined too, as they may be scored. */
export function intakeFor(raw: Table, { prepare = [], seed }: Experiment, stoppable: Stoppable) {
  const lineages = prepare.map((step) => lineageOf(step));
  const lastGroup = lineages.findLastIndex(({ rows }) => rows === "grouped");
  const steps = prepare
    .slice(0, 1 + lineages.findLastIndex(({ gathers }) => gathers))
    .map((step, at) => (at > lastGroup && lineages[at].rows !== "same" ? { ...step, enabled: false } : step));
  return intakeOf(raw, keptStages(raw, { prepare: steps, seed }, { ...stoppable, purpose: "intake" }));
}
