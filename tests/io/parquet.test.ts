import fc from "fast-check";
import { expect, test } from "vitest";
import { readForScoring } from "../../src/pipeline/read-inputs.ts";
import { shortestDecimal } from "../../src/io/stored-values.ts";
import { cellsByName } from "../support/cells.ts";
import { bytesOf, formatFixture, picked } from "./format-files.ts";
import { read } from "./support.ts";

test.each(["pages-1.0.parquet", "pages-2.0.parquet"])(
  "reads the pages that pyarrow wrote in %s",
  async (name) => {
    const rows = Array.from({ length: 700 }, (_, row) => row);
    expect((await read(formatFixture(name))).cells).toEqual({
      n: rows.map((row) => (row % 7 === 3 ? null : row * row - 2 ** 40)),
      word: rows.map((row) => (row > 90 && row < 300 ? null : `w${(row * row) % 211}`)),
      odd: rows.map((row) => row % 2 === 1),
    });
  },
);

test("one changed value fails its page's checksum", async () => {
  const bytes = await bytesOf(formatFixture("pages-1.0.parquet"));
  bytes.write("w999", bytes.indexOf("w100"));
  await expect(read(bytes)).rejects.toThrow('the column "word" has the wrong checksum');
});

test.each(["pandas.parquet", "pandas.feather"])("%s reads as pandas shows it", async (name) => {
  const { cells, notices } = await read(formatFixture(name));
  expect(cells).toEqual({
    month: ["1969-12-01T00:00:00", null, "2024-03-01T00:00:00"],
    quarter: ["1969-10-01T00:00:00", null, "2024-01-01T00:00:00"],
    wait: ["00:00:01.5", null, "4800:00:00"],
    york: ["2024-01-15T10:00:00", null, "2024-07-15T10:00:00"],
    delhi: ["2024-01-15T10:00:00", null, "2024-07-15T23:00:00"],
    version: ["1.10", null, "1.1"],
    zip: ["10001", null, "94103"],
  });
  const { remedies } = notices.find(({ code, column }) => code === "declared-text" && column === "zip");
  expect((await read(formatFixture(name), remedies[0].read)).cells.zip).toEqual([10001, null, 94103]);
});

test("a model that learnt the stored numbers, and times in UTC, still gets them", async () => {
  const readings = [
    { name: "month", type: "integer", missing: [], decimal: "." },
    { name: "york", type: "datetime", missing: [] },
    { name: "zip", type: "integer", missing: [], decimal: "." },
  ];
  const dialect = { delimiter: ",", decimal: ".", encoding: "utf-8", header: true };
  const { typed } = await readForScoring(formatFixture("pandas.parquet"), readings, dialect);
  expect(cellsByName(typed)).toEqual({
    month: [-1, null, 650],
    york: ["2024-01-15T15:00:00", null, "2024-07-15T14:00:00"],
    zip: [10001, null, 94103],
  });
  const chosen = await read(formatFixture("pandas.parquet"), { types: { month: "integer" } });
  expect(chosen.cells.month).toEqual([-1, null, 650]);
});

test("a folder's name gives its accents, and a bare percent sign", async () => {
  const { cells } = await read(
    picked({ "town=M%C3%A1laga/a.csv": "n,m\n1,2\n", "town=5%/a.csv": "n,m\n3,4\n" }),
  );
  expect(cells.town).toEqual(["5%", "Málaga"]);
});

test("a float's shortest decimal is the first spelling that gives it back", () => {
  const floats = fc.oneof(
    fc.float({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((n) => Math.fround(n / 1e4)),
  );
  const agrees = (float) => {
    const spellings = [6, 7, 8, 9].map((digits) => Number(float.toPrecision(digits)));
    const expected =
      Number.isInteger(float) && Math.abs(float) <= 2 ** 24
        ? float
        : spellings.find((short) => Math.fround(short) === float);
    expect(shortestDecimal(float)).toBe(expected);
  };
  fc.assert(fc.property(floats, agrees), { seed: 1, numRuns: 3000 });
});
