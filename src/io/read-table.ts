import { ownValue } from "../base/by-name.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { isKeyed, withOptions } from "../base/plain-data.ts";
import { count, quote, suggestion } from "../base/words.ts";
import { Table } from "../table/table.ts";
import { trimmingNotices } from "./cells/cell-reader.ts";
import type { ReadColumn } from "./column-draft.ts";
import { COLUMN_OPTIONS } from "./column-options.ts";
import { draftColumns } from "./draft-columns.ts";
import { openSource } from "./open-source.ts";
import { renamingNotices } from "./column-names.ts";
import { readingRemedy, whereToSet } from "./option-hint.ts";
import type { ReadOptions } from "./read-options.ts";
import {
  onlyForwards,
  type ColumnChoices,
  type ColumnReading,
  type Dialect,
  type ReadControl,
} from "./reading.ts";
import type { Contents, Source } from "./source.ts";

export type { ColumnReading, Dialect, ReadControl };

export interface ReadResult {
  table: Table;
  notices: Notice[];
  dialect: Dialect;
  /** One for each of the table's columns, in order. */
  readings: ColumnReading[];
  format?: Source["format"];
  contents?: Contents[];
  /** What `readTable` was given, to read it again. */
  origin?: { file: Blob; options: ReadOptions };
  /** By name: how the table's `related` ones were read. */
  related?: ReadonlyMap<string, ReadResult>;
}

function choicesFor(names: readonly string[], options: ReadOptions): ColumnChoices[] {
  const known = new Set(names);
  for (const [key] of COLUMN_OPTIONS) {
    const byColumn = options[key];
    if (!isKeyed(byColumn)) continue;
    const unknown = Object.keys(byColumn).find((name) => !known.has(name));
    if (unknown === undefined) continue;
    throw new InputError(
      `read.${key} names ${quote(unknown)}, but the file has no such column.${suggestion(unknown, names)}`,
    );
  }
  const choiceOf = (chosen: unknown, name: string) => (isKeyed(chosen) ? ownValue(chosen, name) : chosen);
  return names.map((name) => ({
    name,
    ...Object.fromEntries(COLUMN_OPTIONS.map(([option, key]) => [key, choiceOf(options[option], name)])),
  }));
}

function isEmpty({ column }: ReadColumn): boolean {
  return column.type === "text" && column.levels.length === 0;
}

/** Reads a file of any format, which its bytes show. Whatever `options` leaves open is detected. */
export async function readTable(
  file: Blob,
  options: ReadOptions = {},
  control: ReadControl = {},
): Promise<ReadResult> {
  const source = await openSource(file, { options, signal: control.signal });
  const { header, names, format, contents } = source;
  const choices = choicesFor(names, withOptions(source.presets ?? {}, options));
  const job = { source, options, choices, control: onlyForwards(control) };
  const { drafts, rowCount, conventions, notices } = await draftColumns(job);
  const hasSums = notices.some(({ code }) => code === "sum-rows");
  notices.unshift(...source.notices().filter(({ code }) => !hasSums || code !== "total-row"));

  const columns: ReadColumn[] = [];
  for (const draft of drafts) {
    columns.push(draft.finish(conventions));
    await pause(control.signal);
  }
  // Delimiters at the ends of lines leave columns with neither a heading nor a value.
  const width =
    1 +
    Math.max(
      0,
      columns.findLastIndex((read, at) => header?.[at].trim() || !isEmpty(read)),
    );
  const spare = header ? columns.splice(width).length : 0;
  if (spare > 0) {
    notices.push({
      code: "empty-columns",
      message: `Left out ${count(spare, "empty column")} at the right.`,
    });
  }
  if (header) {
    notices.push(...renamingNotices(names.slice(0, width).filter((name, at) => name !== header[at].trim())));
  } else if (options.header === undefined) {
    const message = `The first line looks like data, so the columns are named c1, c2 and so on. If it is a header, say so ${whereToSet("header")}.`;
    notices.push({
      code: "no-header",
      message,
      remedies: [readingRemedy("Use it as the header", { header: true })],
    });
  }

  return {
    table: Table.of(
      rowCount,
      columns.map(({ reading, column }) => [reading.name, column]),
    ),
    notices: [
      ...notices,
      ...conventions.notices,
      ...trimmingNotices(columns.map(({ reader }) => reader)),
      ...columns.flatMap((read) => read.notices),
    ],
    dialect: { ...source.dialect(), decimal: conventions.decimal },
    readings: columns.map(({ reading }) => reading),
    ...(format && { format }),
    ...(contents && { contents }),
    origin: { file, options },
  };
}
