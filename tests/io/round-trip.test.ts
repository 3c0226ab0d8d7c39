import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTable } from "../../src/io/read-table.ts";
import { cellsByName } from "../support/cells.ts";
import { inChunks } from "./support.ts";

const WORDS = ["red", "Zürich", "€ sign", "a,b", "c;d", "e|f", 'say "hi"', "two\nlines", "x y z"];
const NAMES = ["size", "dose [mg], daily", "__proto__", "naïve", "a b", "kind"];

/** Each has a first value that settles its column's type and order, the others, and its spelling in a dialect. */
const KINDS = [
  { first: 7, values: fc.integer(), spell: String },
  {
    first: 0.25,
    values: fc.integer({ min: -1e7, max: 1e7 }).map((hundredths) => hundredths / 100),
    spell: (value, { decimal }) => String(value).replace(".", decimal),
  },
  { first: "blue", values: fc.constantFrom(...WORDS), spell: String },
  { first: true, values: fc.boolean(), spell: (value, { booleans }) => booleans[Number(value)] },
  {
    first: "2024-03-25T18:30:15",
    values: fc
      .integer({ min: 0, max: 2e9 })
      .map((second) => new Date(second * 1000).toISOString().slice(0, 19)),
    spell: (value, { date }) => value.replace(/(\d+)-(\d+)-(\d+)T/, date),
  },
];

const tables = fc
  .tuple(fc.array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 5 }), fc.integer({ min: 1, max: 20 }))
  .chain(([kinds, rows]) =>
    fc.tuple(
      ...[KINDS[0], ...kinds].map((kind, at) =>
        fc
          // The first column is never missing, as a row with nothing in it is no row.
          .array(at === 0 ? kind.values : fc.option(kind.values), { minLength: rows, maxLength: rows })
          .map((values) => ({ name: NAMES[at], spell: kind.spell, values: [kind.first, ...values] })),
      ),
    ),
  );

const ENCODERS = {
  plain: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  windows: (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
  gzip: (text) => gzipSync(text),
};

const dialects = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|", "aligned"),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  decimal: fc.constantFrom(".", ","),
  date: fc.constantFrom("$1-$2-$3T", "$1/$2/$3 ", "$3.$2.$1 ", "$2/$3/$1 "),
  booleans: fc.constantFrom(["false", "true"], ["No", "Yes"]),
  missing: fc.constantFrom("", "NA", "null"),
  title: fc.constantFrom([], ["Report", ""]),
  quotesAll: fc.boolean(),
  lastLineEnds: fc.boolean(),
  encoding: fc.constantFrom(...Object.keys(ENCODERS)),
});

function written(columns, dialect) {
  const { delimiter, newline } = dialect;
  const field = (text) =>
    dialect.quotesAll || text.includes(delimiter) || /["\n]/.test(text)
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  const fields = columns.map(({ name, spell, values }) => {
    const cells = [
      name,
      ...values.map((value) => (value === null ? dialect.missing : spell(value, dialect))),
    ].map(field);
    // A heading's space straight above its cells' spaces would be a gap between columns.
    if (delimiter === "aligned" && name.includes(" ")) cells[0] = `"${name}"`;
    const width = Math.max(...cells.map((cell) => cell.length));
    return delimiter === "aligned" ? cells.map((cell) => cell.padEnd(width + 2)) : cells;
  });
  const rows = fields[0].map((_, row) =>
    fields.map((cells) => cells[row]).join(delimiter === "aligned" ? "" : delimiter),
  );
  return ENCODERS[dialect.encoding](
    [...dialect.title, ...rows].join(newline) + (dialect.lastLineEnds ? newline : ""),
  );
}

test("a random table in a random dialect, read at a random chunk size with no options, comes back", async () => {
  const sizes = fc.integer({ min: 1, max: 300 });
  const comesBack = async (columns, dialect, chunkBytes, pieceBytes) => {
    // An aligned cell cannot hold a line end.
    fc.pre(dialect.delimiter !== "aligned" || !columns.some(({ values }) => values.includes("two\nlines")));
    const { table } = await readTable(inChunks(written(columns, dialect), chunkBytes), {}, { pieceBytes });
    expect(cellsByName(table)).toEqual(Object.fromEntries(columns.map(({ name, values }) => [name, values])));
  };
  await fc.assert(fc.asyncProperty(tables, dialects, sizes, sizes, comesBack), { seed: 5, numRuns: 150 });
});
