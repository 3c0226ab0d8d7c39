/** A set-up of the first release goes on meaning what it meant, though its file may read otherwise today. */
import { InputError, orNothing } from "../../base/errors.ts";
import { isKeyed, isSame, withOptions } from "../../base/plain-data.ts";
import type { Stoppable } from "../../expression/stoppable.ts";
import type { ReadOptions } from "../../io/read-options.ts";
import { readTable, type ReadControl, type ReadResult } from "../../io/read-table.ts";
import { lineageOf } from "../../prepare/catalogue.ts";
import { proseColumns } from "../guesses/prose.ts";
import { preparedTable } from "../plan/prepared.ts";
import { columnsInSettings } from "../spec/rename.ts";
import type { Experiment } from "../spec/schema.ts";
import { AS_WRITTEN, earlierReadings, undone } from "./stored-reading.ts";

export type Reader = ReadControl & Stoppable;

/** Without the options that name columns where they fail, and in the encoding that the failure offers. */
async function readSomehow(file: File, options: ReadOptions, reader: Reader) {
  try {
    return await readTable(file, options, reader);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const general = Object.entries(options).filter(([key, value]) => key === "skipRows" || !isKeyed(value));
    const { encoding = options.encoding }: ReadOptions = error.remedies?.[0]?.read ?? {};
    return readTable(file, { ...Object.fromEntries(general), encoding }, reader).catch(orNothing);
  }
}

/** A line above today's table may have been the header, and today's header a row. */
function otherLayouts({ notices, origin }: ReadResult, names: readonly string[]): ReadOptions[] {
  const told = (...codes: string[]) => notices.find(({ code }) => codes.includes(code));
  const above = told("title-lines", "header-rows");
  const naming = above?.leftOut?.lines.findLast(({ text }) => names.some((name) => text.includes(name)));
  const layouts = [
    naming && { titleLines: naming.line - 1 },
    above && { titleLines: 0 },
    told("number-headings") && { header: false },
  ].flatMap((layout) => layout ?? []);
  return layouts.map((layout) => withOptions({ ...AS_WRITTEN, ...layout }, origin!.options));
}

/** The table as it was read then, unless the set-up fits today's and no later guess touches a column that it names. */
export async function withItsReading(file: File, stored: Experiment, reader: Reader): Promise<Experiment> {
  const [chosen, steps, settings] = [stored.read ?? {}, stored.prepare ?? [], columnsInSettings(stored)];
  const isUntouched = steps.length + settings.length === 0 && !stored.read;
  const source = isUntouched ? undefined : await readSomehow(file, chosen, reader);
  if (!source) return stored;
  // No column was read as free text then.
  const own = (await proseColumns(source.table)).length > 0 ? { ...stored, text: [] } : stored;

  async function fits(read: ReadResult | undefined): Promise<boolean> {
    const prepared = read && (await preparedTable(read.table, own, reader).catch(orNothing));
    return prepared !== undefined && settings.every((name) => prepared.table.has(name));
  }
  /** The experiment with these options under its own, if it fits the table that they give. */
  async function fitted(read: ReadResult, changed = read.origin!.options) {
    const options = withOptions(changed, chosen);
    const isRead = isSame(options, read.origin!.options);
    if (!(await fits(isRead ? read : await readTable(file, options, reader).catch(orNothing))))
      return undefined;
    return isSame(options, chosen) ? own : { ...own, read: options };
  }
  // A step such as `rate > 0.3` or `hour(at) = 9` does not fail where the values have changed.
  const { names } = source.table;
  const named = [...settings, ...steps.flatMap((step) => lineageOf(step, names).reads)];
  const forNamed = (read: ReadResult) =>
    undone(read, ({ code, column }) =>
      column === undefined ? ["shown-cells", "encoding"].includes(code) : named.includes(column),
    );
  if (isSame(forNamed(source), source.origin!.options)) {
    const asToday = await fitted(source);
    if (asToday) return asToday;
  }
  const byColumn = Object.values(chosen).flatMap((option) => (isKeyed(option) ? Object.keys(option) : []));
  for await (const earlier of earlierReadings(
    source,
    [],
    reader,
    otherLayouts(source, [...named, ...byColumn]),
  )) {
    const found = await fitted(earlier, forNamed(earlier));
    if (found) return found;
  }
  return own;
}
