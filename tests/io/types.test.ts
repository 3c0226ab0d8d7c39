import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Cells } from "../../src/io/cells/cells.ts";
import { readTable } from "../../src/io/read-table.ts";
import { seeded } from "../support/random.ts";
import { read } from "./support.ts";

const column = (cells, options?) =>
  read(["v", ...cells].join("\n"), { delimiter: "\t", header: true, ...options });
const day = (date) => `${date}T00:00:00`;

test.each([
  [["0", "1"], "integer", [0, 1], []],
  [["41.0", "1e3", "+2"], "integer", [41, 1000, 2], []],
  [[".5", "-1.25e-2", "1e300"], "number", [0.5, -0.0125, 1e300], []],
  [["00501", "10001"], "text", ["00501", "10001"], ["codes-as-text"]],
  [
    ["9007199254740993", "9007199254740992"],
    "text",
    ["9007199254740993", "9007199254740992"],
    ["codes-as-text"],
  ],
  [["ZA", "NA", "BW"], "text", ["ZA", "NA", "BW"], ["missing-kept"]],
  [["red", "NA", "None", "-"], "text", ["red", null, "None", "-"], ["missing-spellings"]],
  [["4.1", "?", "9.7", "NA"], "number", [4.1, null, 9.7, null], ["missing-spellings"]],
  [["1.5", "inf", "-Infinity", "1e999"], "number", [1.5, null, null, null], ["infinite-values"]],
  [["1", "2", "3", "0x10"], "text", ["1", "2", "3", "0x10"], ["mixed-column"]],
  [["$1,234.50", "-$2", "($3.00)"], "number", [1234.5, -2, -3], ["number-format"]],
  [["1.234,5 €", "2 €"], "number", [1234.5, 2], ["number-format"]],
  [["3.50-", "−1", "１２．５"], "number", [-3.5, -1, 12.5], ["number-format"]],
  [["(200)", "3-", "5"], "integer", [-200, -3, 5], ["number-format"]],
  [["(1)", "(2)"], "text", ["(1)", "(2)"], []],
  [["$1", "€2"], "text", ["$1", "€2"], ["mixed-column"]],
  [["1,234", "5"], "integer", [1234, 5], ["ambiguous-decimal", "number-format"]],
  [["1,234", "0,5"], "number", [1.234, 0.5], []],
  [["1.5", "2,5"], "text", ["1.5", "2,5"], ["mixed-column"]],
  [["TRUE", "false"], "boolean", [true, false], []],
  [["F", "F"], "text", ["F", "F"], []],
  [["25/03/2024", "04/03/2024"], "datetime", [day("2024-03-25"), day("2024-03-04")], []],
  [["04/03/2024", "03/25/2024"], "datetime", [day("2024-04-03"), day("2024-03-25")], []],
  [["04/03/2024"], "datetime", [day("2024-04-03")], ["ambiguous-dates"]],
  [["04.03.2024"], "datetime", [day("2024-03-04")], ["ambiguous-dates"]],
  [["25/03/2024", "03/25/2024"], "text", ["25/03/2024", "03/25/2024"], ["mixed-column"]],
  [["5-Mar-99", "March 5, 2024"], "datetime", [day("1999-03-05"), day("2024-03-05")], []],
  [
    ["3/25/17 12:05 AM", "2024-01-01T01:00:00.25+02:00"],
    "datetime",
    ["2017-03-25T00:05:00", "2024-01-01T01:00:00.250"],
    ["local-times"],
  ],
  [["2023-02-29"], "text", ["2023-02-29"], []],
])("%j is %s", async (spelt, type, values, notices) => {
  const { types, cells, codes } = await column(spelt);
  expect([types[0], cells.v, codes]).toEqual([type, values, notices]);
});

test.each([
  [["ZA", "NA"], { missing: { v: ["NA"] } }, ["ZA", null]],
  [["red", "NA"], { missing: [] }, ["red", "NA"]],
  [["-200", "-200.0", "3"], { missing: ["-200"] }, [null, null, 3]],
  [["1,234"], { decimal: "," }, [1.234]],
  [["04/03/2024"], { dayFirst: { v: true } }, [day("2024-03-04")]],
  [["007"], { types: { v: "integer" } }, [7]],
  [["1", "0"], { types: { v: "boolean" } }, [true, false]],
  [["1,234"], { decimal: { v: "," } }, [1.234]],
  [
    ["45376", "45376,75", "59", "60", "61", "20240325", "2024-03-25"],
    { types: { v: "datetime" } },
    [
      day("2024-03-25"),
      "2024-03-25T18:00:00",
      day("1900-02-28"),
      null,
      day("1900-03-01"),
      day("2024-03-25"),
      day("2024-03-25"),
    ],
  ],
  [["1.0"], { types: { v: "text" } }, ["1.0"]],
])("%j with %j", async (spelt, options, values) => {
  expect((await column(spelt, options)).cells.v).toEqual(values);
});

test("cells that do not fit a chosen type become missing, and are counted", async () => {
  const { cells, said } = await column(["1", "2.5", "x", "x"], { types: { v: "integer" } });
  expect(cells.v).toEqual([1, null, null, null]);
  expect(said).toContain("3 cells not readable as a whole number");
});

test("booleans keep their spellings", async () => {
  expect((await column(["Yes", "No"])).table.column("v").spellings).toEqual(["No", "Yes"]);
});

test.each([
  ["1.50", "oops", "number", 1.5, null],
  ["1", "2.5", "number", 1, 2.5],
  ["1", "007", "text", "1", "007"],
  ["1", "2,5", "number", 1, 2.5],
  ["", "x", "text", null, "x"],
  ["04/03/2024", "25/03/2024", "datetime", day("2024-03-04"), day("2024-03-25")],
])("many of %j, then %j, are %s", async (early, late, type, first, last) => {
  const { types, cells } = await read(`v\tw\n${`${early}\tsome padding\n`.repeat(6000)}${late}\tz\n`);
  expect([types[0], cells.v[0], cells.v.at(-1)]).toEqual([type, first, last]);
});

test("the time zone moves no date", async () => {
  vi.stubEnv("TZ", "America/Los_Angeles");
  onTestFinished(() => void vi.unstubAllEnvs());
  const { table } = await column(["2022-01-01", "Jan 1, 2022"]);
  expect([...table.column("v").values]).toEqual([1_640_995_200_000, 1_640_995_200_000]);
});

function parsed(cells) {
  const values = new Float64Array(cells.length);
  Cells.of(
    cells.map((cell) => [cell]),
    1,
  ).decimals(0, values, ".");
  return values;
}

test("the fast number parser rounds exactly as Number does", () => {
  const random = seeded(3);
  const digits = (length) => Array.from({ length }, () => random.integer(10)).join("");
  const cells = Array.from({ length: 50_000 }, () => {
    const whole = random.integer(10 ** random.integer(10));
    return `${random.pick(["", "-"])}${whole}.${digits(1 + random.integer(13))}`;
  });
  // The first two lie exactly between neighbouring doubles, and are left to the slow parser.
  cells.unshift("9007199254740993.0", "4503599627370497.5");
  const values = parsed(cells);
  expect(cells.filter((cell, row) => values[row] !== Number(cell))).toEqual(cells.slice(0, 2));
  expect([values[0], values[1]]).toEqual([NaN, NaN]);
});

test("so do long numbers with leading zeros, and it reads nothing that is not a plain decimal", () => {
  const random = seeded(5);
  const digits = (length) => Array.from({ length }, () => random.integer(10)).join("");
  const cells = Array.from({ length: 50_000 }, () => `0.${digits(9 + random.integer(13)).padStart(21, "0")}`);
  cells.push("9007199254740991", "-0.0", ".5");
  const values = parsed(cells);
  expect(cells.filter((cell, row) => !Object.is(values[row], Number(cell)))).toEqual([]);
  const others = ["", "-", ".", "1.", "1.2.3", "1-2", "1:2", "9007199254740993", "0.123456789012345678x"];
  expect([...parsed(others)]).toEqual(others.map(() => NaN));
});

test("memory follows the table: one long cell inflates nothing, and levels pin no chunks", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  // Buffers that one collection finds dead are sure to be freed only by the next.
  const heldAfter = (work) => (work(), collect(), collect(), process.memoryUsage());
  const padding = "constant ".repeat(200);
  const notes = Array.from({ length: 10_000 }, (_, row) => `a note of some length ${row},${padding}\n`);
  const file = new Blob(["note,other\n", ...notes, `${"x".repeat(1e6)},y\n`]);
  let { table } = await readTable(file);
  expect(table.column("note").levels.at(-1)).toHaveLength(1e6);
  const withTable = heldAfter(() => {});
  const without = heldAfter(() => (table = null));
  const held = withTable.heapUsed + withTable.external - without.heapUsed - without.external;
  expect(held).toBeLessThan(file.size / 4);
});

describe("amounts that are parsed as they come", () => {
  const amounts = (spell) => Array.from({ length: 12_000 }, (_, row) => spell(`${row}.25`));
  const readAmounts = (cells) => read(`amount\tother\n${cells.map((cell) => `${cell}\tx\n`).join("")}`);

  test.each([
    [(number) => `$${number}`, ["-$3", "$-3", "($1,200.50)", "7$", "8", "NA"], [-3, -3, -1200.5, 7, 8, null]],
    [(number) => `${number}%`, ["-3%", "007%", "4 %"], [-3, 7, 4]],
  ])("keep their values", async (spell, late, expected) => {
    const { cells, said } = await readAmounts([...amounts(spell), ...late]);
    expect(cells.amount).toEqual([...amounts(Number), ...expected]);
    expect(said).toContain(`"${spell("0.25")}" is 0.25`);
  });

  test.each(["$", "$5$x"])("are numbers beside a late %s", async (late) => {
    const { cells, codes } = await readAmounts([...amounts((number) => `$${number}`), late]);
    expect([cells.amount, codes.at(-1)]).toEqual([[...amounts(Number), null], "stray-words"]);
  });

  test.each(["€5", "5%", "007"])("are text after a late %s", async (late) => {
    expect((await readAmounts([...amounts((number) => `$${number}`), late])).types[0]).toBe("text");
  });
});
