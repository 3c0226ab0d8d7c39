import { memoised } from "../../base/memoise.ts";
import { isSame } from "../../base/plain-data.ts";
import type { Stoppable } from "../../expression/stoppable.ts";
import { preparedFrom, stagesOf, type Prepared, type Stage } from "../../prepare/apply.ts";
import type { Step } from "../../prepare/step.ts";
import type { Table } from "../../table/table.ts";
import { DEFAULT_SEED } from "../spec/defaults.ts";
import type { Experiment } from "../spec/schema.ts";

type Recipe = Pick<Experiment, "prepare" | "seed">;
type Options = Stoppable & { purpose?: string };

type Key = readonly [seed: number, step: Step];

/** The stages last computed for one purpose, and what each was computed from. */
interface Trail {
  keys: Key[];
  stages: Stage[];
}

const trailsOf = memoised((_: Table) => new Map<string, Trail>());

/** A step gives the same stage as it was written and as it was settled. */
function reusableStages({ keys, stages }: Trail, wanted: readonly Key[]): Stage[] {
  const differs = stages.findIndex(
    ({ step }, index) => ![keys[index], [keys[index][0], step]].some((key) => isSame(key, wanted[index])),
  );
  return stages.slice(0, differs < 0 ? undefined : differs);
}

/**
 * Yields the stage after each step. The latest stages are kept for each `purpose`, so that an edit computes only
 * the steps from its own on, and a draft does not displace the experiment's.
 */
export async function* keptStages(
  table: Table,
  { prepare: steps = [], seed = DEFAULT_SEED }: Recipe,
  { purpose = "experiment", ...stoppable }: Options = {},
): AsyncGenerator<Stage> {
  const trails = trailsOf(table);
  const keys = steps.map((step): Key => [seed, structuredClone(step)]);
  const stages = [...trails.values()]
    .map((trail) => reusableStages(trail, keys))
    .reduce((longest, known) => (known.length > longest.length ? known : longest), []);
  trails.set(purpose, { keys, stages });
  yield* [...stages];
  for await (const stage of stagesOf(table, structuredClone(steps), { seed, ...stoppable }, [...stages])) {
    stages.push(stage);
    yield stage;
  }
}

/** The table after the experiment's steps. */
export function preparedTable(table: Table, recipe: Recipe, options?: Options): Promise<Prepared> {
  return preparedFrom(table, keptStages(table, recipe, options));
}
