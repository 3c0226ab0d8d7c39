import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Cells } from "../../src/io/cells/cells.ts";
import { guessFrom, readerFor } from "../../src/io/cells/guess.ts";
import { readTable } from "../../src/io/read-table.ts";
import { commonIso } from "../../src/table/datetime-text.ts";
import { seeded } from "../support/random.ts";

const quickWay = vi.hoisted(() => ({ isOpen: true, rows: 0 }));
vi.mock(import("../../src/io/csv/plain-rows.ts"), async (original) => {
  const { plainRows } = await original();
  return {
    plainRows(bytes, format) {
      const found = quickWay.isOpen ? plainRows(bytes, format) : undefined;
      quickWay.rows += found?.cells.rowCount ?? 0;
      return found;
    },
  };
});

function outcome(content, options, pieceBytes, isOpen) {
  quickWay.isOpen = isOpen;
  return readTable(new Blob([content]), options, { pieceBytes }).then(
    ({ table, ...rest }) => ({ columns: table.names.map((name) => [name, table.column(name)]), ...rest }),
    (error) => error.message,
  );
}

test("the quick way through plain rows gives the general way's table, notices and lines", async () => {
  const mostly = (usual, odd) =>
    fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 25 }, fc.constantFrom(...odd));
  const kinds = [
    mostly(["1", "-2", "30.5", '"4"', "1e-3"], ["", "-", "NA", " 3", "007", "# 4", "Total", '""', "a"]),
    mostly(["2024-03-25", "2023-01-02 10:00:00"], ["", "?", "2023-02-29", "b"]),
    mostly(
      ["a", "Ann Lee", "Ċ😀", "Яр", '"1\n2,3"', '"say ""hi"""', '","', "", '""""'],
      ['"', '"e"f', '5" nail', ' "b, c"', '"x" ', '"y\r"', "z\r", "\0", "g,h", "Note: one two", "---"],
    ),
  ];
  const odd = fc.constantFrom("", ",,", "9", "Total,,", "# off,,", "a,b,c", "a,b", "---,---,---");
  const file = fc.array(fc.constantFrom(...kinds), { minLength: 1, maxLength: 4 }).chain((columns) =>
    fc.record({
      head: fc.constantFrom(["a", "b", "c", "d"].slice(0, columns.length).join(), "Title"),
      lines: fc.array(fc.oneof({ arbitrary: fc.tuple(...columns).map(String), weight: 25 }, odd), {
        minLength: 10,
        maxLength: 40,
        size: "max",
      }),
      delimiter: fc.constantFrom(",", ";", "\t"),
      newline: fc.constantFrom("\n", "\r\n", "\r"),
      end: fc.constantFrom("", "\n", "\n1,\xc3", "\n\xa9,\xc3\n"),
    }),
  );
  const options = fc.constantFrom(
    {},
    { quotes: false },
    { skipRows: { last: 1 } },
    { sample: { fraction: 0.5, seed: 1 } },
    { encoding: "utf-8" },
  );
  const property = fc.asyncProperty(file, options, fc.constantFrom(40, 1e6), async (parts, chosen, size) => {
    const text = [parts.head, ...parts.lines].join(parts.newline).replaceAll(",", parts.delimiter);
    const content = Buffer.concat([Buffer.from(text), Buffer.from(parts.end, "latin1")]);
    expect(await outcome(content, chosen, size, true)).toEqual(await outcome(content, chosen, size, false));
  });
  await fc.assert(property, { seed: 16, numRuns: 250 });
  expect(quickWay.rows).toBeGreaterThan(1000);
});

/** Each cell that the kernel reads must have the value of the parser for strings. Gives how many it read. */
function agreeing(cells, read, parse) {
  const values = new Float64Array(cells.length);
  const batch = Cells.of(
    cells.map((cell) => [cell]),
    1,
  );
  expect(read(batch, values)).toBe(true);
  const rest = batch.coded(0, values);
  const isWrong = (cell, row) =>
    Number.isNaN(values[row])
      ? (rest.levels[rest.codes[row]] ?? "") !== cell
      : !Object.is(values[row], parse(cell));
  expect(cells.filter(isWrong)).toEqual([]);
  return values.filter(Number.isFinite).length;
}

function mutated(random, cell, characters) {
  const at = random.integer(cell.length + 1);
  return random.integer(2)
    ? cell
    : cell.slice(0, at) + random.pick(characters) + cell.slice(at + random.integer(2));
}

test.each([
  [".", undefined, false],
  [",", undefined, true],
  [".", "%", false],
  [",", "€", false],
  [".", "$", true],
])("decimals with %s and the unit %s are those of the parser for strings", (decimal, unit, parts) => {
  const random = seeded(7);
  const digits = (most) => Array.from({ length: random.integer(most) }, () => random.integer(10)).join("");
  const cells = Array.from({ length: 10_000 }, () => {
    const exponent = random.integer(4) ? "" : random.pick(["e-", "E+", "e", "E"]) + random.integer(30);
    const number = digits(8) + (random.integer(4) ? decimal + digits(19) : "") + exponent;
    const dressed = random.pick([number, number + (unit ?? ""), (unit ?? "") + number]);
    return mutated(random, random.pick(["", "-"]) + dressed, [..."-+.,eE %$€0", ""]);
  });
  const guess = { ...guessFrom(["-1"], { name: "x" }, { decimal, notices: [] }), unit, parts };
  const reader = readerFor(guess);
  const read = (batch, values) => batch.decimals(0, values, decimal, guess);
  expect(agreeing(cells, read, (cell) => reader.value(cell, 1))).toBeGreaterThan(1000);
});

test("ISO dates are those of the parser for strings", () => {
  const random = seeded(8);
  const cells = Array.from({ length: 20_000 }, () => {
    const iso = new Date((random.uniform() - 0.2) * 3e14).toISOString();
    const cell = iso.slice(0, random.pick([10, 19, 23])) + random.pick(["", "", "Z", "456"]);
    return mutated(random, random.integer(9) ? cell : `${cell.slice(0, 5)}02-29`, [..."01239-:T Z.x", ""]);
  });
  expect(agreeing(cells, (batch, values) => batch.dates(0, values), commonIso)).toBeGreaterThan(5000);
});
