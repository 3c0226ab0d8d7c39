/** Settles the rows, the columns and their encoding, so that bad input fails before any fitting. */
import { InputError } from "../base/errors.ts";
import { pause } from "../base/pause.ts";
import type { DiscoveryTask } from "../base/task.ts";
import { count } from "../base/words.ts";
import { usedFeatures } from "../experiment/plan/columns.ts";
import { intakeFor } from "../experiment/plan/intake.ts";
import type { DataPlan } from "../experiment/plan/plan.ts";
import { preparedTable } from "../experiment/plan/prepared.ts";
import { DEFAULT_SEED } from "../experiment/spec/defaults.ts";
import type { Experiment } from "../experiment/spec/schema.ts";
import type { Stoppable } from "../expression/stoppable.ts";
import type { Feature } from "../features/feature.ts";
import type { Placing, Space } from "../features/space.ts";
import type { ReadResult } from "../io/read-table.ts";
import { discoveryRoles } from "./roles.ts";
import { fitPlacing, requireRoom, spaceOf } from "./space.ts";
import { withUnrelatedMuted } from "./unrelated.ts";

export type DiscoveryExperiment = Experiment & { task: DiscoveryTask };

export interface DiscoveryPlan extends DataPlan {
  task: DiscoveryTask;
  /** The features of `space`. */
  columns: Feature[];
  space: Space;
}

interface Options extends Stoppable {
  /** So that a caller keeps these when a later part fails. */
  onRoles?: (settled: Pick<DataPlan, "roles" | "notices">) => void;
}

const LEAST_ROWS = 5;

export async function planDiscovery(
  source: ReadResult,
  asked: DiscoveryExperiment,
  { onRoles, ...stoppable }: Options = {},
): Promise<DiscoveryPlan> {
  const { signal } = stoppable;
  const { task, seed = DEFAULT_SEED } = asked;
  const {
    table,
    settled: steps,
    gathered,
    ...prepared
  } = await preparedTable(source.table, asked, stoppable);
  const experiment = asked.prepare ? { ...asked, prepare: steps } : asked;
  const least = Math.max(LEAST_ROWS, task === "clusters" ? (asked.clusters?.count ?? 0) : 0);
  if (table.rowCount < least)
    throw new InputError(
      `This needs at least ${count(least, "row")}, and the prepared table has ${table.rowCount}.`,
    );

  const { roles, ...found } = await discoveryRoles(table, experiment, {
    rawNames: source.table.names,
    signal,
  });
  const notices = [...prepared.notices, ...found.notices];
  onRoles?.({ roles, notices });

  const columns = usedFeatures(table, roles);
  const placings: Placing[] = [];
  for (const feature of columns) {
    await pause(signal);
    placings.push(fitPlacing(feature, task));
  }
  const plain = spaceOf(columns, placings);
  requireRoom(plain, table.rowCount);
  const space = task === "clusters" ? await withUnrelatedMuted(plain, table, notices, signal) : plain;
  const intake = await intakeFor(source.table, experiment, stoppable);
  return { source, intake, gathered, experiment, seed, table, steps, roles, notices, task, columns, space };
}
