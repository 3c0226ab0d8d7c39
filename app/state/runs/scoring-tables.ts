/** Which file each table that a model joins is taken from. */
import { tableName } from "../project/names.ts";
import { fileFor, nameOf, relatedOf } from "../project/related.ts";
import { currentEntry, currentProject } from "../project/store.ts";
import { view } from "../view/view.ts";
import { shownRun } from "./run.ts";

export const givenTable = (name: string) => fileFor(name, view().tablesAhead ?? view().scored?.given);

/** The project's as it is now, or else as the run had it. */
export function projectTable(name: string): File | undefined {
  const [entry, { files }] = [currentEntry(), currentProject()];
  const joined = [...(entry ? [entry] : []), ...files].flatMap((one) => relatedOf(one) ?? []);
  return (
    fileFor(name, [...joined, ...(shownRun()?.related ?? [])]) ??
    files.find((one) => nameOf(one) === tableName(name))?.file
  );
}
