import { InputError } from "../base/errors.ts";
import { quote, suggestion } from "../base/words.ts";
import { namesIn } from "../expression/columns.ts";
import { definitionOf, lineageOf } from "./catalogue.ts";
import type { Lineage } from "./definition.ts";
import type { NamedSummary } from "./related/summaries.ts";
import type { KeptStep } from "./schemas.ts";
import type { Step } from "./step.ts";
import { errorAtStep } from "./step-errors.ts";

/** A column as it was at one time: deriving a name again makes a new version of it. */
interface Version {
  name: string;
  /** Shared by the versions of one column, also across a rename. */
  line: symbol;
  /** Absent for a column of the file, and for one that is gathered. */
  kept?: KeptStep;
  /** Of a column that a join or a group makes, or of the rows that a group is made of. */
  gathering?: { step: Step; summary?: NamedSummary };
  /** Those that its values come from. */
  parents: Version[];
  /** Those that it was looked up by. It tells of them, but they do not follow from it. */
  keys: Version[];
  /** All that it takes to compute it. */
  needs: Version[];
}

const versionFrom = (name: string, parents: Version[] = [], more: Partial<Version> = {}): Version => ({
  name,
  line: Symbol(),
  parents,
  keys: [],
  needs: parents,
  ...more,
});

function reach(start: readonly Version[], next: (version: Version) => Version[]): Set<Version> {
  const found = new Set(start);
  for (const version of found) next(version).forEach((other) => found.add(other));
  return found;
}

function trace(steps: readonly Step[], rawNames: readonly string[]) {
  const all = rawNames.map((name) => versionFrom(name));
  const current = new Map(all.map((version) => [version.name, version]));
  const lines = new Map(all.map(({ name, line }) => [name, line]));
  const lastGroup = steps.findLastIndex((step) => lineageOf(step).rows === "grouped");
  /** What decides which rows the next group is made of. */
  let conditions: Version[] = [];
  const foreign = new Map<string, Version>();

  function versionOf(name: string): Version {
    const version = current.get(name);
    if (version) return version;
    throw new InputError(`There is no column ${quote(name)}.${suggestion(name, [...current.keys()])}`);
  }

  function add(version: Version): void {
    all.push(version);
    current.set(version.name, version);
    lines.set(version.name, version.line);
  }

  function join(step: Step, { reads, gathers }: Lineage): void {
    const [keys, needs] = [gathers!.keys.map(versionOf), reads.map(versionOf)];
    for (const summary of gathers!.columns) {
      const source = JSON.stringify([gathers!.table, summary.of]);
      if (!foreign.has(source)) foreign.set(source, versionFrom(source));
      add(versionFrom(summary.name, [foreign.get(source)!], { keys, needs, gathering: { step, summary } }));
    }
  }

  function group(step: Step, { keys, columns }: NonNullable<Lineage["gathers"]>): void {
    const carried = columns.flatMap(({ summary, of }) => (summary === "value" ? of! : []));
    const steady = new Set([...keys, ...carried].map(versionOf));
    // One that takes or leaves whole groups, as a test for a label does, changes no summary.
    const within = conditions.filter(({ needs }) => !needs.every((version) => steady.has(version)));
    const needs = [...keys.map(versionOf), ...within];
    const made = [
      ...keys.map((name) => versionFrom(name, [versionOf(name)], { needs, gathering: { step } })),
      ...columns.map((summary) => {
        const parents = summary.of === undefined ? [] : [versionOf(summary.of)];
        const more = { needs: [...needs, ...parents], gathering: { step, summary } };
        return versionFrom(summary.name, parents, more);
      }),
    ];
    current.clear();
    made.forEach(add);
    conditions = [];
  }

  function follow(step: Step, index: number): void {
    const names = [...current.keys()];
    const lineage = lineageOf(step, names);
    const { rows, reads, makes, renames, drops, gathers } = lineage;
    if (gathers) return rows === "grouped" ? group(step, gathers) : join(step, lineage);
    const definition = definitionOf(step);
    for (const where of (index < lastGroup && definition.conditions?.(step, names)) || []) {
      const gathering = { step: { step: "filter", where } as const };
      conditions.push(versionFrom("", namesIn(where, names).map(versionOf), { gathering }));
      all.push(conditions.at(-1)!);
    }
    const kept = definition.inModel?.(step, names);
    const lineOf = (name: string) => lines.get(name) ?? Symbol();
    const sources = makes.length > 0 ? reads.map(versionOf) : [];
    for (const name of makes) add(versionFrom(name, sources, { kept, line: lineOf(name) }));
    for (const { from, to } of renames) {
      add(versionFrom(to, [versionOf(from)], { kept, line: lineOf(from) }));
      current.delete(from);
      lines.delete(from);
    }
    for (const name of drops) current.delete(name);
  }

  for (const [index, step] of steps.entries()) {
    try {
      if (step.enabled !== false) follow(step, index);
    } catch (error) {
      throw errorAtStep(step, index, error);
    }
  }

  /** These prepared columns' versions, and all that went into them. */
  const sourcesOf = (columns: readonly string[]) => reach(columns.map(versionOf), ({ parents }) => parents);
  return { all, current, versionOf, sourcesOf };
}

/**
 * The prepared table's columns that `column` was derived from, directly or not. An ancestor that was replaced
 * later still counts if its new values come from the old (`tip` = `round(tip)`), and not if they are unrelated.
 */
export function ancestorsOf(
  column: string,
  steps: readonly Step[],
  rawNames: readonly string[],
): Set<string> {
  const { current, sourcesOf } = trace(steps, rawNames);
  const sources = sourcesOf([column]);
  const isAncestor = (name: string) =>
    [...sourcesOf([name])].some(
      (version) => version.line === current.get(name)?.line && sources.has(version),
    );
  return new Set([...current.keys()].filter((name) => name !== column && isAncestor(name)));
}

/** The prepared table's other columns that share any source with `column`, even one that was dropped since. */
export function relativesOf(column: string, steps: readonly Step[], rawNames: readonly string[]): string[] {
  const { current, sourcesOf } = trace(steps, rawNames);
  const sources = sourcesOf([column]);
  const isRelative = (version: Version) =>
    [...reach([version], ({ parents, keys }) => [...parents, ...keys])].some((one) => sources.has(one));
  return [...current].flatMap(([name, version]) => (name !== column && isRelative(version) ? name : []));
}

/**
 * The steps as a model keeps them, and the inputs, that these prepared columns need; each in its first order.
 * An input is a column of the file, or one that is gathered.
 */
export function stepsFor(
  columns: readonly string[],
  steps: readonly Step[],
  rawNames: readonly string[],
): { steps: KeptStep[]; inputs: string[] } {
  const { all, versionOf } = trace(steps, rawNames);
  const sources = reach(columns.map(versionOf), ({ kept, needs }) => (kept ? needs : []));
  const needed = all.filter((version) => sources.has(version));
  return {
    steps: [...new Set(needed.flatMap(({ kept }) => kept ?? []))],
    inputs: needed.filter(({ kept }) => !kept).map(({ name }) => name),
  };
}

/** The inputs that joins make, or after a group all of them. */
export function gatheredNames(steps: readonly Step[]): string[] {
  return steps.reduce((names: string[], step) => {
    const { rows, gathers } = lineageOf(step);
    const made = gathers?.columns.map(({ name }) => name) ?? [];
    return rows === "grouped" ? [...gathers!.keys, ...made] : [...names, ...made];
  }, []);
}

/** The steps, with no summary to spare, and the file's columns that it takes to make these versions. */
function replayOf(wanted: Version[], all: Version[]): { steps: Step[]; inputs: string[] } {
  const sources = reach(wanted, ({ needs }) => needs);
  const needed = all.filter((version) => sources.has(version));
  const summaries = new Set<unknown>(needed.map(({ gathering }) => gathering?.summary));
  const taken = new Set(needed.flatMap(({ kept, gathering }): Step | [] => kept ?? gathering?.step ?? []));
  return {
    steps: [...taken].map((step) =>
      step.step === "join" || step.step === "group"
        ? { ...step, columns: step.columns?.filter((summary) => summaries.has(summary)) }
        : step,
    ),
    inputs: needed.filter(({ kept, gathering }) => !kept && !gathering).map(({ name }) => name),
  };
}

/** All that makes these inputs, which are gathered, from raw files. */
export function gatheringFor(inputs: readonly string[], steps: readonly Step[], rawNames: readonly string[]) {
  const { all } = trace(steps, rawNames);
  const latest = new Map(all.flatMap((version) => (version.gathering ? [[version.name, version]] : [])));
  return replayOf(
    inputs.map((name) => latest.get(name)!),
    all,
  );
}

/** All that makes these prepared columns from raw files. */
export function replayFor(columns: readonly string[], steps: readonly Step[], rawNames: readonly string[]) {
  const { all, versionOf } = trace(steps, rawNames);
  return replayOf(columns.map(versionOf), all);
}
