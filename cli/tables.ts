/** `--table NAME=FILE`: the further tables that steps join. */
import { InputError } from "../src/base/errors.ts";
import { quote } from "../src/base/words.ts";
import type { Experiment } from "../src/experiment/spec/schema.ts";
import type { ReadResult } from "../src/io/read-table.ts";
import type { GivenTables } from "../src/pipeline/gathering.ts";
import { tableInFile } from "../src/pipeline/read-inputs.ts";
import { inTableNamed, joinedTables, unusedTable, withRelated } from "../src/prepare/related/tables.ts";
import type { Arguments, Flag } from "./command.ts";
import { openFile, readData } from "./files.ts";
import { hostWith } from "./threads.ts";

export const TABLE_FLAGS: Record<string, Flag> = {
  table: { value: "NAME=FILE", help: "A table that a step joins; give it once for each", repeats: true },
};

/** By name. */
export function tablePaths({ texts }: Arguments): Map<string, string> {
  const paths = new Map<string, string>();
  for (const given of texts("table")) {
    const [, name, path] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
    if (name === undefined)
      throw new InputError(`--table must be NAME=FILE, such as orders=orders.csv, not ${quote(given)}.`);
    if (paths.has(name)) throw new InputError(`--table gives ${quote(name)} twice.`);
    paths.set(name, path);
  }
  return paths;
}

/** The data with the tables that the experiment joins, each read as its step says. */
export async function withTables(
  source: ReadResult,
  args: Arguments,
  { prepare }: Pick<Experiment, "prepare"> = {},
  host = hostWith(),
): Promise<ReadResult> {
  const [joined, paths] = [joinedTables(prepare), tablePaths(args)];
  const related = new Map<string, ReadResult>();
  for (const [name, path] of paths)
    related.set(name, await inTableNamed(name, readData(path, joined.get(name) ?? {}, host)));
  const unused = [...paths.keys()].filter((name) => !joined.has(name)).map(unusedTable);
  return withRelated({ ...source, notices: [...source.notices, ...unused] }, related);
}

/** For a model, which says how they are read. */
export async function tablesToScore(args: Arguments): Promise<GivenTables> {
  const opened = [...tablePaths(args)].map(
    async ([name, path]) => [name, tableInFile(await openFile(path), hostWith().pool)] as const,
  );
  return new Map(await Promise.all(opened));
}
