/** The reader's guesses improve, but a stored run or set-up needs its table as it was read then. */
import { orNothing } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { isSame, withOptions, type Keyed } from "../../base/plain-data.ts";
import { quote } from "../../base/words.ts";
import { looksLikeValue } from "../../io/cells/infer.ts";
import { isMissingSpelling } from "../../io/cells/missing.ts";
import { COLUMN_OPTIONS } from "../../io/column-options.ts";
import type { ReadOptions } from "../../io/read-options.ts";
import { readTable, type ColumnReading, type ReadControl, type ReadResult } from "../../io/read-table.ts";
import { POSIX_EARLIEST_YEAR } from "../../table/datetime-text.ts";
import type { StoredRun } from "./run-file.ts";

/** Notices of guesses that an earlier reader did not make, and whose first remedy undoes them. */
const LATER_GUESSES = [
  "encoding",
  "later-sheet",
  "shown-cells",
  "single-quotes",
  "header-rows",
  "extra-cells",
  "inner-lines",
  "closing-lines",
  "sum-rows",
  "tidied-text",
  "text-as-dates",
  "kept-as-text",
  "stray-words",
  "missing-kept",
  "declared-text",
  "past-century",
  "local-times",
];

/** The earlier reader took every line below the header for a row, and every cell as it was stored. */
export const AS_WRITTEN = { skipRows: { first: 0, last: 0 }, asStored: true };

/** What a reading means by leaving these out. */
const UNSAID = { yearFirst: false, earliestYear: POSIX_EARLIEST_YEAR, localTime: false, tidyText: false };

/** The options that make a column read as a model says that it did. */
function optionsFor(stored: ColumnReading, { readings }: ReadResult): Keyed[] {
  const found = readings.find(({ name }) => name === stored.name);
  if (!found) return [];
  const [then, now] = [stored, found].map((reading) => ({ ...UNSAID, alsoMissing: undefined, ...reading }));
  return COLUMN_OPTIONS.filter(([, key]) => then[key] !== undefined && !isSame(then[key], now[key])).map(
    ([option, key]) => ({ [option]: { [then.name]: then[key] } }),
  );
}

/** A guess's first remedy, but for where that goes further than the earlier reader did. */
function undoingOf({ code, column: name, remedies }: Notice, { table }: ReadResult): Keyed {
  const remedy = remedies?.[0]?.read ?? {};
  // It took one cell too many for a row name, but not two.
  if (code === "extra-cells" && table.names.at(-2) === `c${table.names.length - 1}`) return {};
  const column = code === "declared-text" && table.column(name!);
  if (!column || column.type !== "text") return remedy;
  // It typed declared text by its cells, but never as months or despite stray words.
  const cells = column.levels.filter((cell) => !isMissingSpelling(cell));
  if (cells.every((cell) => /^-?\d+$/.test(cell))) return { types: { [name!]: "integer" } };
  return cells.every(looksLikeValue) ? remedy : {};
}

/** The options with those later guesses undone that `matter`. What was chosen stays. */
export function undone(read: ReadResult, matter: (guess: Notice) => boolean): ReadOptions {
  const guesses = read.notices.filter((notice) => LATER_GUESSES.includes(notice.code) && matter(notice));
  return [...guesses.map((guess) => undoingOf(guess, read)), read.origin!.options].reduce(withOptions);
}

/** Columns wait until the table is the old one, as their names and cells depend on it. */
function olderOptions(read: ReadResult, inputs: readonly ColumnReading[]): ReadOptions {
  const ofTable = undone(read, ({ column }) => column === undefined);
  if (!isSame(ofTable, read.origin!.options)) return ofTable;
  const ofOthers = undone(read, ({ column }) => !inputs.some(({ name }) => name === column));
  return inputs.flatMap((input) => optionsFor(input, read)).reduce(withOptions, ofOthers);
}

/**
 * The file of `source` read in ever older ways, for the caller to try: with the later guesses undone, and then
 * likewise from each of `layouts`. `inputs` are the readings that are known.
 */
export async function* earlierReadings(
  source: ReadResult,
  inputs: readonly ColumnReading[],
  control: ReadControl,
  layouts: readonly ReadOptions[] = [],
) {
  if (!source.origin) return;
  const tried = [source.origin.options];
  for (let options of [olderOptions(source, inputs), ...layouts]) {
    // To undo one guess may bring up another.
    while (!tried.some((other) => isSame(other, options))) {
      tried.push(options);
      const read = await readTable(source.origin.file, options, control).catch(orNothing);
      if (!read) break;
      yield { ...read, table: read.table.withRelated(source.table.related), related: source.related };
      options = olderOptions(read, inputs);
    }
  }
}

/** Where a run's table lay in its file, as its models and its notices tell. */
export function layoutOf({ experiment, report, trained }: StoredRun, { contents }: ReadResult): ReadOptions {
  const said = (code: string) => report.notices.find((notice) => notice.code === code)?.message ?? "";
  const { delimiter, encoding, header } = [...trained.values()].at(0)?.pipeline.dialect ?? {};
  const titleLines = Number(/^Left out (\d+)/.exec(said("title-lines"))?.[1] ?? 0);
  const sheets = contents?.find(({ option }) => option === "sheet")?.names;
  const sheet = sheets?.find((name) => said("other-sheets").startsWith(`Read the sheet ${quote(name)}`));
  const layout = { ...AS_WRITTEN, quotes: true, delimiter, encoding, header, titleLines, sheet };
  return withOptions(layout, experiment.read ?? {});
}
