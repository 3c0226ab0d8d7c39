/** The part of the script that reads the file. */
import { quoteList } from "../../base/words.ts";
import { parserFor } from "../../io/cells/cell-reader.ts";
import { SPACES } from "../../io/csv/aligned.ts";
import type { ReadResult } from "../../io/read-table.ts";
import type { ColumnReading, Dialect } from "../../io/reading.ts";
import type { Differences } from "./differences.ts";
import type { FeatureColumns } from "./feature-columns.ts";
import { define, dictionary, enclosed, keywords, list, literal } from "./python.ts";

const PLAIN_CSV: Dialect = { delimiter: ",", decimal: ".", encoding: "utf-8", header: true };

const UNREAD_FORMATS: Record<string, string> = { excel: "Excel workbooks", arrow: "Arrow or Feather files" };

/** What Spark cannot do, by the code of the reader's notice. */
const UNREADABLE: Record<string, string> = {
  "title-lines": "Spark cannot skip the lines above the table. Remove them from the file first.",
  "header-rows": "Spark takes one line as the header. Remove the others, or join them, first.",
  "inner-lines":
    "Spark would take the comments and repeated headers among the rows for data. Remove them first.",
  "closing-lines": "Spark would take the lines below the table for data. Remove them first.",
  "row-names": "Spark needs a heading over every column. Add the first one to the file.",
  "extra-cells": "Spark needs a heading over every column. Add the last ones to the file.",
  "skipped-rows": "Spark cannot skip a file's first or last rows (read.skipRows). Remove them first.",
  "sum-rows": "Tabfit left out rows that sum others, which the script would train on. Remove them first.",
  "tidied-text": "Spark keeps invisible padding, and tells the Unicode forms of a text apart.",
  "text-as-dates":
    "The script reads months, quarters and English dates with the time last. It counts dates in other spellings as unreadable.",
  "json-records":
    "Spark reads JSON Lines or an array of records. Take the records out of their wrapper first.",
  "files-read": "Spark reads a folder or a pattern of files with the same columns, and no zip archive.",
};

const QUOTING: Record<string, Record<string, string>> = {
  single: { quote: "'" },
  backslash: { escape: "\\" },
};

function parserOf(reading: ColumnReading, isWhole: boolean, sharedMissing: string): string {
  const { type, decimal, dayFirst, dateNumbers, yearFirst, earliestYear, localTime } = reading;
  const withOptions = (name: string, options: string[]) =>
    options.length > 0 ? `partial(${name}, ${options.join(", ")})` : name;
  if (type === "text") {
    const spellings = literal(reading.missing.map((spelling) => spelling.trim()));
    return withOptions("text", [`missing=${spellings === sharedMissing ? "MISSING" : spellings}`]);
  }
  // A spelling that is no value of the type is missing anyway.
  const parse = parserFor(reading);
  const spellings = reading.missing.map((text) => text.trim()).filter((text) => Number.isFinite(parse(text)));
  const missing = spellings.length > 0 ? spellings : undefined;
  if (type === "boolean") return withOptions("boolean", keywords({ missing }));
  if (type === "datetime")
    return withOptions(
      dateNumbers ? "numbered_moment" : "moment",
      keywords({
        day_first: dayFirst,
        year_first: yearFirst,
        earliest_year: earliestYear,
        utc: !localTime || undefined,
        missing,
      }),
    );
  return withOptions(
    type === "integer" && isWhole ? "whole" : "number",
    keywords({ decimal: decimal === "," ? decimal : undefined, missing: missing?.map(parse) }),
  );
}

function noteLimits(source: ReadResult, isConverted: boolean, differences: Differences): void {
  const note = (message: string) => differences.add("reading", message);
  if (isConverted) {
    const what = UNREAD_FORMATS[source.format ?? ""] ?? "columns that are aligned with spaces";
    note(
      `Spark does not read ${what}. Give it the table as Parquet, or as UTF-8 CSV with commas and a header.`,
    );
  }
  for (const { code } of source.notices) {
    if (Object.hasOwn(UNREADABLE, code)) note(UNREADABLE[code]);
    if (code === "sampled") note("Tabfit read a sample of the rows. The script reads them all.");
    if (code === "stray-quote-rows")
      note("Some rows have stray quotes, which Spark may split in other places.");
  }
  if (source.origin?.options.file !== undefined)
    note("read.file is not used: give the script that file itself.");
}

interface Wanted {
  /** The columns to read. */
  needed: Set<string>;
  /** Those that are also spelt or computed with, so that their type matters. */
  exact: Set<string>;
  columns: Pick<FeatureColumns, "titlesCode">;
  /** Of a table that is joined: what tells its functions' names from the main table's. */
  suffix?: string;
}

export function readingCode(
  source: ReadResult,
  { needed, exact, columns, suffix = "" }: Wanted,
  differences: Differences,
) {
  const { table, format, readings, notices } = source;
  const isConverted = (format ?? "") in UNREAD_FORMATS || source.dialect.delimiter === SPACES;
  const dialect = isConverted || format ? PLAIN_CSV : source.dialect;
  noteLimits(source, isConverted, differences);

  const spanning = table.names.filter((name) => {
    const column = table.column(name);
    return (
      /[\r\n]/.test(name) || (column.type === "text" && column.levels.some((cell) => /[\r\n]/.test(cell)))
    );
  });
  const isUnsplittable = /^utf-16|^iso-2022/.test(dialect.encoding);
  if ((spanning.length > 0 || isUnsplittable) && !format) {
    const cause =
      spanning.length > 0 ? `line breaks in ${quoteList(spanning)}` : `its ${dialect.encoding} text`;
    differences.add("reading", `Because of ${cause}, Spark cannot share one CSV file between tasks.`);
  }
  const byPosition = !dialect.header || notices.some(({ code }) => code === "renamed-columns");
  if (byPosition)
    differences.add(
      "reading",
      suffix
        ? `A table that is joined needs a header with the names ${quoteList(table.names)}.`
        : "CSV columns are named by their position, so every file needs the same order.",
    );

  const used = readings.filter(({ name }) => needed.has(name));
  const firstText = used.find(({ type }) => type === "text");
  const missing = literal(firstText?.missing.map((spelling) => spelling.trim()) ?? []);
  const options = {
    sep: dialect.delimiter.replaceAll("\\", "\\\\"),
    header: dialect.header,
    encoding: dialect.encoding,
    ...(dialect.quotes === false ? { quote: "" } : (QUOTING[String(dialect.quotes)] ?? { escape: '"' })),
  };
  const multiLine =
    isUnsplittable || dialect.quotes === false ? literal(isUnsplittable) : "has_line_breaks(path)";
  const namesByParser = new Map<string, string[]>();
  for (const reading of used) {
    const own = isConverted ? { ...reading, decimal: undefined } : reading;
    const parser = parserOf(own, exact.has(reading.name), suffix ? "" : missing);
    namesByParser.set(parser, [...(namesByParser.get(parser) ?? []), reading.name]);
  }
  const groups = [...namesByParser].map(
    ([parser, names]) => `**dict.fromkeys(${columns.titlesCode(names)}, ${parser})`,
  );
  const usualFormat = literal(format && !isConverted ? format : "csv");
  return {
    /** The arguments with which the script reads a table that is joined. */
    how: `${usualFormat}, csv_options${suffix}, parsers${suffix}`,
    constants: [
      `FORMAT = ${usualFormat}`,
      ...(byPosition ? [`HEADINGS = ${list(table.names.map(literal))}`] : []),
      ...(firstText ? [`MISSING = ${missing}`] : []),
    ],
    code: [
      define(`csv_options${suffix}(path)`, [
        `return ${enclosed("dict(", [...keywords(options), `multiLine=${multiLine}`], ")")}`,
      ]),
      define(`parsers${suffix}()`, [`return ${dictionary([], groups)}`]),
    ],
  };
}
