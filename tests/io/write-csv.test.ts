import fc from "fast-check";
import { expect, test } from "vitest";
import { csvChunks } from "../../src/io/write-csv.ts";
import { Table } from "../../src/table/table.ts";
import { cellsByName } from "../support/cells.ts";
import { tableOf } from "../support/tables.ts";
import { inChunks, read } from "./support.ts";

const written = (table, options?) => [...csvChunks(table, options)].join("");

test("cells are written in one clean spelling", async () => {
  const { table } = await read(
    'a;b;c;d;e\nYes;30.05.2018 18:28:14;1,50;"x,""y""";9007199254740993\nNo;;NA;;1\n',
  );
  expect(written(table)).toBe(
    'a,b,c,d,e\ntrue,2018-05-30T18:28:14,1.5,"x,""y""",9007199254740993\nfalse,,,,1\n',
  );
});

test("text that would run as a formula is guarded, in headings too", () => {
  const table = tableOf({ "=h": ["=1+1", "@x", "+a", "-1-1", " =x", "-5", "+1,5", "a=b", null] });
  expect(written(table)).toBe(`'=h\n'=1+1\n'@x\n'+a\n'-1-1\n' =x\n-5\n"+1,5"\na=b\n""\n`);
  expect(written(table, { raw: true })).not.toContain("'");
});

test("so are full-width signs, and values that are no text", () => {
  const table = Table.of(2, [
    ["＝h", { type: "number", values: Float64Array.of(-Infinity, -2) }],
    ["\td", { type: "datetime", values: Float64Array.of(Date.UTC(10000, 0), 0) }],
  ]);
  expect(written(table)).toBe(`'＝h,"'\td"\n'-Infinity,'+010000-01-01T00:00:00\n-2,1970-01-01T00:00:00\n`);
});

test("a random table comes back, at any chunk size", async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a ,;|\t"\n\ré😀') }).map((inner) => `<${inner}>`);
  const number = fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((value) => value + 0);
  const rows = fc.array(fc.tuple(fc.integer(), fc.option(text), fc.option(number), fc.option(fc.boolean())), {
    minLength: 1,
  });
  const roundTrip = async (records, size) => {
    const names = ["id", "note", "amount", "flag"];
    const table = tableOf(
      Object.fromEntries(names.map((name, at) => [name, records.map((record) => record[at])])),
    );
    expect((await read(inChunks(written(table), size))).cells).toEqual(cellsByName(table));
  };
  await fc.assert(fc.asyncProperty(rows, fc.integer({ min: 1, max: 60 }), roundTrip), {
    seed: 5,
    numRuns: 150,
  });
});
