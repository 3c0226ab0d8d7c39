/** The tables that the SQL console sees, and their names. */
import { keyOf } from "../../../src/storage/client.ts";
import type { ProjectFile } from "../../../src/storage/project.ts";
import type { SqlSource } from "../../../src/worker/api.ts";
import { fileStem, tableName } from "../project/names.ts";
import { relatedOf } from "../project/related.ts";

export type Source = SqlSource & { entry: ProjectFile };

/** Names follow the order of the files, so that none changes with the file that is `open`. That one is listed first. */
export function sqlSources(files: readonly ProjectFile[], open: number, table: string | undefined): Source[] {
  const sources: Source[] = [];
  const isTaken = (name: string) => sources.some((other) => other.name === name);
  function add(stem: string, source: Omit<Source, "name">): string {
    let name = stem;
    for (let copy = 2; isTaken(name); copy++) name = `${stem}_${copy}`;
    sources.push({ ...source, name });
    return name;
  }
  for (const entry of files) {
    const { file, sheet = "", experiment } = entry;
    const { read, prepare, seed } = experiment;
    const raw = { entry, file, content: keyOf(file), read, table: entry.id === open ? table : undefined };
    const stem = tableName(fileStem(file.name));
    const name = add(isTaken(stem) ? tableName(`${stem} ${sheet}`) : stem, raw);
    const related = relatedOf(entry)?.map((table) => ({ ...table, content: keyOf(table.file) }));
    if (prepare?.length) add(`${name}_prepared`, { ...raw, prepare, seed, related });
  }
  return sources.sort((a, b) => Number(b.entry.id === open) - Number(a.entry.id === open));
}

/** Changes whenever a query could give other rows. */
export const sourcesKey = (sources: readonly SqlSource[]) =>
  sources
    .map(({ name, content, read, prepare, seed, related }) =>
      JSON.stringify([name, content, read, prepare, seed, related]),
    )
    .sort()
    .join();
