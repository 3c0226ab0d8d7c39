import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { draw } from "../base/random.ts";
import { stoppableEvaluate, stoppableRowsWhere, type Stoppable } from "../expression/stoppable.ts";
import type { Table } from "../table/table.ts";
import { definitionOf, lineageOf } from "./catalogue.ts";
import type { StepContext } from "./definition.ts";
import { grouped, settleGroup } from "./related/group.ts";
import { joined, joinNotices, settleJoin, type Matches } from "./related/join.ts";
import type { Step } from "./step.ts";
import { errorAtStep, stepLabel } from "./step-errors.ts";

/** What one step leaves. */
export interface Stage {
  label: string;
  /** Settled. */
  step: Step;
  /** Of a join. */
  matches?: Matches;
  rowsIn: number;
  table: Table;
  notices: Notice[];
}

type Options = Stoppable & { seed: number };

export interface Prepared {
  table: Table;
  /** One for each step given, also those switched off. */
  steps: { rowsIn: number; rowsOut: number }[];
  /** By place among the steps, of each join or group: the columns after it, with no rows, and what matched. */
  gathered: Map<number, { shape: Table; matches?: Matches }>;
  /** The steps with all that they left to the data filled in. */
  settled: Step[];
  notices: Notice[];
}

/** `earlier` are the tables before the step, from the file's on. */
async function stageOf(
  earlier: readonly Table[],
  given: Step,
  index: number,
  options: Options,
): Promise<Stage> {
  const before = earlier.at(-1)!;
  const column = lineageOf(given).makes.at(0);
  // A made column's draws follow its name, so that they are the same when scoring runs only some steps.
  const seed =
    column === undefined
      ? draw(options.seed, index)
      : [...column].reduce((key, character) => draw(key, character.codePointAt(0)!), ~options.seed);
  const notices: Notice[] = [];
  const evaluation = { ...options, seed, notices };
  const { signal } = options;
  let matches: Matches | undefined;
  const context: StepContext = {
    seed,
    evaluate: (expression) => stoppableEvaluate(expression, before, evaluation),
    rowsWhere: (condition) => stoppableRowsWhere(condition, before, evaluation),
    // A model knows a joined column by its name alone, so none may take that of one that is gone.
    settleJoin: (join) =>
      settleJoin(
        join,
        before,
        earlier.flatMap(({ names }) => names),
        signal,
      ),
    async join(join) {
      const result = await joined(join, before, signal);
      notices.push(...joinNotices(join, (matches = result.matches)));
      return result.table;
    },
    settleGroup: (group) => settleGroup(group, before, signal),
    group: (group) => grouped(group, before, signal),
  };
  const [definition, isOn] = [definitionOf(given), given.enabled !== false];
  const step = (isOn && (await definition.settle?.(given, context))) || given;
  const table = isOn ? await definition.apply(step, before, context) : before;
  if (before.rowCount > 0 && table.rowCount === 0)
    notices.push({ code: "no-rows-left", message: "It leaves no rows." });
  return {
    label: stepLabel(step, index),
    step,
    ...(matches && { matches }),
    rowsIn: before.rowCount,
    table,
    notices: notices.map((notice) => ({ ...notice, ...(column !== undefined && { column }) })),
  };
}

/** Yields the stage after each step, going on from the `known` first ones. */
export async function* stagesOf(
  raw: Table,
  steps: readonly Step[],
  options: Options,
  known: readonly Stage[] = [],
): AsyncGenerator<Stage> {
  const tables = [raw, ...known.map(({ table }) => table)];
  for (let index = known.length; index < steps.length; index++) {
    await pause(options.signal);
    const stage = await stageOf(tables, steps[index], index, options).catch((error: unknown) => {
      throw errorAtStep(steps[index], index, error);
    });
    tables.push(stage.table);
    yield stage;
  }
}

export async function preparedFrom(raw: Table, stages: AsyncIterable<Stage> | Stage[]): Promise<Prepared> {
  const prepared: Prepared = { table: raw, steps: [], settled: [], gathered: new Map(), notices: [] };
  for await (const { label, step, matches, rowsIn, table, notices } of stages) {
    prepared.table = table;
    prepared.steps.push({ rowsIn, rowsOut: table.rowCount });
    if (lineageOf(step).gathers)
      prepared.gathered.set(prepared.settled.length, { shape: table.take(new Int32Array()), matches });
    prepared.settled.push(step);
    for (const notice of notices)
      prepared.notices.push({ ...notice, message: `${label}: ${notice.message}` });
  }
  return prepared;
}

export function applySteps(raw: Table, steps: readonly Step[], options: Options): Promise<Prepared> {
  return preparedFrom(raw, stagesOf(raw, steps, options));
}
