/** Finds whether time or a repeated entity would make a random split flatter a model. See docs/reference/splits.md. */
import { gather } from "../../base/arrays.ts";
import { TASKS } from "../../base/task.ts";
import type { Feature, Times } from "../../features/feature.ts";
import { timeCuts } from "../../features/splits.ts";
import { classesIn } from "../plan/target.ts";
import {
  asEntity,
  lastingShare,
  likeliest,
  possibleEntities,
  repeatedColumns,
  signsOf,
  type Entity,
  type Repeated,
} from "./entities.ts";
import { evenSample, isClear, Probe, probeFeatures, type Evidence } from "./probe.ts";
import { isSortedOtherwise, timeColumns, calendarTimes, type TimeColumn } from "./time-columns.ts";

export type Found = { later: string } | { new: string };

export interface Structure {
  /** Absent for independent rows. */
  found?: Found;
  /** False where a class is too rare, among the times or the entities, to be on both sides of such a split. */
  canSplit: boolean;
  times: TimeColumn[];
  repeated: Repeated[];
  /** Those that were measured to cost. */
  entities: Entity[];
}

export const entityIn = ({ found }: Structure) => (found && "new" in found ? found.new : undefined);

export const NO_STRUCTURE: Structure = { canSplit: true, times: [], repeated: [], entities: [] };

/** With fewer, nothing can be told from chance. */
const LEAST_ROWS = 30;
const PROBED_TIMES = 2;
const PROBED_ENTITIES = 3;
const CLEAR_COST = 0.1;

/** From this share of the latest rows, the entities last through the period. */
const LASTING = 0.7;

/** How many times worse later rows must be to win over an entity that comes and goes, or on a mere counter. */
const MUCH_WORSE = 2;

/** How many times the loss on rows beyond the others' time is that on rows among them; undefined unless clearly more. */
async function timeRatio(evidence: Evidence, { column, times, isDate }: Times): Promise<number | undefined> {
  const timed = evidence.rows.filter((row) => times[row] > -Infinity);
  const sample = evenSample(evidence, timed);
  const probe = new Probe(evidence, sample);
  const values = gather(times, sample);
  const others = probe.featuresBut(column);
  const features = [...others, { kind: "number", name: column, values, isTime: isDate } as const];
  const spans = probe.folds({ column, times: values, isDate }).filter(({ holdout }) => holdout.length > 0);
  const mixed = await probe.losses(features, probe.folds());
  async function costWith(some: Feature[]) {
    // A drift shows backwards too, which doubles the evidence.
    const ends = await probe.losses(some, [spans[0], spans.at(-1)!]);
    const latest = ends.slice();
    for (const row of spans[0].holdout) latest[row] = NaN;
    return [latest, ends]
      .map((losses) => probe.costOf(losses, mixed))
      .find((cost) => isClear(cost, CLEAR_COST));
  }
  // Trees carry the noise of their last few rows forward, so the cost must be there without the time as well.
  const cost = await costWith(features);
  return cost && (await costWith(others)) && cost.ratio;
}

type Labelled = Pick<Evidence, "table" | "target" | "rows">;

/** Whether there are early, middle and late rows, and each have more than one class. */
function spansClasses({ rows, target }: Labelled, { times }: Times): boolean {
  const cuts = [-Infinity, ...timeCuts(rows, times, [0.4, 0.75]), Infinity];
  const spans = [0, 1, 2].map((span) =>
    rows.filter((row) => times[row] >= cuts[span] && times[row] < cuts[span + 1]),
  );
  const hasTwo = (span: Int32Array) => classesIn(target, span).length >= 2;
  return spans.every((span) => span.length > 0 && (!TASKS[target.task].hasClasses || hasTwo(span)));
}

const LEAST_GROUPS_OF_A_CLASS = 3;

/** Whether both of two classes, or the classes of most rows, are in several groups each. */
function sharesClasses({ target }: Labelled, { grouping: { rows, codes } }: Repeated): boolean {
  if (!TASKS[target.task].hasClasses) return true;
  const groups = target.classes.map(() => new Set<number>());
  rows.forEach((row, at) => groups[target.labels[row]].add(codes[at]));
  const shared = rows.filter((row) => groups[target.labels[row]].size >= LEAST_GROUPS_OF_A_CLASS);
  return shared.length >= (TASKS[target.task].isPerClass ? 0.8 : 1) * rows.length;
}

/** Whether a split that follows `use` would leave something to learn and to judge in each part. */
export function canFollow(labelled: Labelled, use: Found, repeated: readonly Repeated[]): boolean {
  if ("later" in use) return spansClasses(labelled, calendarTimes(labelled.table, use.later));
  const entity = repeated.find(({ name }) => name === use.new)!;
  return sharesClasses(labelled, entity);
}

/** `names` are the columns that may be a time or an entity, features or not. */
export async function findStructure(given: Evidence, names: readonly string[]): Promise<Structure> {
  const { table } = given;
  if (given.rows.length < LEAST_ROWS) return NO_STRUCTURE;
  const numbered = timeColumns(given, names);
  const calendar = numbered.filter(({ kind }) => kind !== "counter");
  const dated = new Set(calendar.map(({ name }) => name));
  const repeated = await repeatedColumns(
    given,
    names.filter((name) => !dated.has(name)),
  );
  const possible = possibleEntities(given, repeated).slice(0, PROBED_ENTITIES);
  const counters = numbered.filter(({ name }) => !possible.some((entity) => entity.name === name));
  const mayCount = calendar.length === 0 && counters.length > 0 && !isSortedOtherwise(given, counters);
  const times = mayCount ? counters : calendar;
  const evidence = times.length + possible.length > 0 ? { ...given, features: probeFeatures(given) } : given;

  const entities: Entity[] = [];
  for (const candidate of possible) {
    if (entities.length > 0 && signsOf(candidate) === 0) break;
    const entity = await asEntity(evidence, candidate);
    if (entity) entities.push(entity);
  }
  const entity = likeliest(entities);
  const seen = { times, repeated, entities };
  // Later rows of an entity whose target never changes are no question.
  const varies = entity && entity.effect.share < 1 - 1e-9;
  for (const { name, kind } of entity && !varies ? [] : times.slice(0, PROBED_TIMES)) {
    const own = calendarTimes(table, name);
    const lasts = entity && lastingShare(entity.grouping, own.times) >= LASTING;
    const ratio = lasts && kind !== "counter" ? Infinity : await timeRatio(evidence, own);
    if (ratio === undefined || (entity && ratio < (lasts ? 1 : entity.ratio) * MUCH_WORSE)) continue;
    const canSplit = spansClasses(evidence, own);
    if (canSplit || !entity) return { ...seen, found: { later: name }, canSplit };
  }
  return {
    ...seen,
    found: entity && { new: entity.name },
    canSplit: !entity || sharesClasses(evidence, entity),
  };
}
