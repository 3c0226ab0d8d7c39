import { InputError } from "../base/errors.ts";
import { quote, suggestion } from "../base/words.ts";
import { columnsOf } from "../expression/columns.ts";
import type { DeriveStep, Step } from "./step.ts";
import { atStep } from "./step-errors.ts";

/** A column as it was at one time: deriving a name again makes a new version of it. */
interface Version {
  name: string;
  /** Absent for a column of the file. */
  step?: DeriveStep;
  parents: Version[];
}

function trace(steps: readonly Step[], rawNames: readonly string[]) {
  const all = rawNames.map((name): Version => ({ name, parents: [] }));
  const current = new Map(all.map((version) => [version.name, version]));
  for (const [index, step] of steps.entries()) {
    if (step.enabled === false) continue;
    if (step.step === "drop") step.columns.forEach((name) => current.delete(name));
    if (step.step !== "derive") continue;
    const used = atStep(step, index, () => columnsOf(step.expression, [...current.keys()]));
    all.push({ name: step.column, step, parents: used.map((name) => current.get(name)!) });
    current.set(step.column, all[all.length - 1]);
  }

  /** These prepared columns' versions, and all that went into them. */
  function sourcesOf(columns: readonly string[]): Set<Version> {
    const found = new Set<Version>();
    for (const name of columns) {
      const version = current.get(name);
      if (!version)
        throw new InputError(`There is no column ${quote(name)}.${suggestion(name, [...current.keys()])}`);
      found.add(version);
    }
    for (const version of found) version.parents.forEach((parent) => found.add(parent));
    return found;
  }
  return { all, current, sourcesOf };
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
    [...sourcesOf([name])].some((version) => version.name === name && sources.has(version));
  return new Set([...current.keys()].filter((name) => name !== column && isAncestor(name)));
}

/** The derive steps, and the file's columns, that these prepared columns need; each in its first order. */
export function stepsFor(
  columns: readonly string[],
  steps: readonly Step[],
  rawNames: readonly string[],
): { steps: DeriveStep[]; inputs: string[] } {
  const { all, sourcesOf } = trace(steps, rawNames);
  const sources = sourcesOf(columns);
  const needed = all.filter((version) => sources.has(version));
  return {
    steps: needed.flatMap(({ step }) => step ?? []),
    inputs: needed.filter(({ step }) => !step).map(({ name }) => name),
  };
}
