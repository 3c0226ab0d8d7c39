/** Keeps later steps on the same columns when an edit changes what those columns are called. */
import { meantBy, renameInExpression } from "../expression/columns.ts";
import { definitionOf, lineageOf } from "./catalogue.ts";
import type { Renamer } from "./definition.ts";
import type { Step } from "./step.ts";

/** The columns at one place in the steps. Each is known by what wrote it, the latest first, down to the file. */
type Scope = ReadonlyMap<string, readonly string[]>;

function scopeAfter(step: Step, id: string, before: Scope): Scope {
  const { rows, makes, renames, drops, gathers } = lineageOf(step);
  const scope = new Map(
    rows === "grouped" ? [...before].filter(([name]) => gathers!.keys.includes(name)) : before,
  );
  for (const { name, summary, of } of gathers?.columns ?? []) {
    const carried = rows === "grouped" && summary === "value" && before.get(of!);
    scope.set(name, carried || [`${id} ${summary} ${of}`]);
  }
  makes.forEach((name, at) => scope.set(name, [`${id} ${at}`, ...(before.get(name) ?? [])]));
  for (const { from, to } of renames) {
    const writers = before.get(from);
    // A rename that fails renames nothing.
    if (!writers || before.has(to)) continue;
    scope.delete(from);
    scope.set(to, writers);
  }
  for (const name of drops) scope.delete(name);
  return scope;
}

const namesByWriter = (scope: Scope) =>
  new Map([...scope].flatMap(([name, writers]) => writers.map((writer) => [writer, name])));

/** A name that meant nothing, or whose column is gone, stays as it is. */
function renamerBetween(old: Scope, now: Scope, usedNames: Set<string>): Renamer {
  const [oldNames, newNames] = [namesByWriter(old), namesByWriter(now)];
  const nameIn = (names: Map<string, string>, writers: readonly string[] = []) =>
    writers.flatMap((writer) => names.get(writer) ?? []).at(0);
  const column = (name: string) => nameIn(newNames, old.get(name)) ?? name;
  function added(name: string): string {
    if ((nameIn(oldNames, now.get(name)) ?? name) === name) return name;
    let number = 2;
    while (usedNames.has(`${name}_${number}`)) number++;
    usedNames.add(`${name}_${number}`);
    return `${name}_${number}`;
  }
  return {
    column,
    columns: (names) => [...new Set(names.map(column))],
    expression: (source) =>
      renameInExpression(source, (spelt) => {
        const meant = meantBy(spelt, [...old.keys()]);
        const name = column(meant);
        return name === meant && meantBy(spelt, [...now.keys()]) === name ? spelt : name;
      }),
    added,
    written: (name) => (old.has(name) ? column(name) : added(name)),
  };
}

/** Filling `b` in place of `a` does not rename `a`. */
function hasTurnedToOthers(old: Step, step: Step, scope: Scope): boolean {
  const [was, is] = [old, step].map((version) => lineageOf(version, [...scope.keys()]));
  return was.makes.some((name) => scope.has(name)) && `${was.reads.toSorted()}` !== `${is.reads.toSorted()}`;
}

/**
 * `edited` is `old` with a step added, removed, moved or replaced; the others are the same objects.
 * Gives those steps in the new names, and the renamer for whatever comes after them.
 */
export function followNames(
  old: readonly Step[],
  edited: readonly Step[],
  rawNames: readonly string[],
): { steps: Step[]; renamer: Renamer } {
  let scope: Scope = new Map(rawNames.map((name) => [name, [`file ${name}`]]));
  const scopes = [scope];
  old.forEach((step, at) => scopes.push(scopeAfter(step, `step ${at}`, scopes[at])));
  const usedNames = new Set(scopes.flatMap((names) => [...names.keys()]));

  const steps = edited.map((step, at) => {
    const from = old.indexOf(step);
    if (from >= 0) {
      const followed = definitionOf(step).renamed(step, renamerBetween(scopes[from], scope, usedNames));
      scope = scopeAfter(followed, `step ${from}`, scope);
      return followed;
    }
    const isSame = at in old && !edited.includes(old[at]) && !hasTurnedToOthers(old[at], step, scope);
    scope = scopeAfter(step, `${isSame ? "step" : "new"} ${at}`, scope);
    for (const name of scope.keys()) usedNames.add(name);
    return step;
  });
  return { steps, renamer: renamerBetween(scopes[old.length], scope, usedNames) };
}
