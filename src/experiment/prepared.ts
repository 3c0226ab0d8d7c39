import { applySteps } from "../prepare/apply.ts";
import type { Table } from "../table/table.ts";
import { DEFAULT_SEED, type Experiment } from "./schema.ts";

type Prepared = Awaited<ReturnType<typeof applySteps>>;

const latest = new WeakMap<Table, { key: string; prepared: Prepared }>();

/** The table after the steps. The latest result is kept, so that editing anything else does not prepare again. */
export async function preparedTable(
  table: Table,
  { prepare: steps = [], seed = DEFAULT_SEED }: Pick<Experiment, "prepare" | "seed">,
  signal?: AbortSignal,
): Promise<Prepared> {
  const key = JSON.stringify([steps, seed]);
  const known = latest.get(table);
  if (known?.key === key) return known.prepared;
  const prepared = await applySteps(table, steps, { seed, signal });
  latest.set(table, { key, prepared });
  return prepared;
}
