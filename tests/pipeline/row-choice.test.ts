import { expect, test } from "vitest";
import { LIMITS } from "../../src/base/limits.ts";
import { chosenColumns, rowWriter } from "../../src/pipeline/row-choice.ts";
import { Table } from "../../src/table/table.ts";
import { seeded } from "../support/random.ts";
import { rowsOf } from "../support/runs.ts";

const NUMBER = { task: "regression", classes: [] };
const random = seeded(5);
const scores = Array.from({ length: 500 }, () => Math.round(4 * random.normal()));

function batchOf(first, length) {
  const values = Float64Array.from(scores.slice(first, first + length));
  const levels = Array.from(values, (_, row) => `name ${first + row}`);
  const name = { type: "text", codes: Int32Array.from(levels.keys()), levels };
  return Table.of(values.length, Object.entries({ name, prediction: { type: "number", values } }));
}

test.each([1, 7, 130, 500, 9000])("the top %i of a stream are those of a stable sort", async (top) => {
  const written = [];
  const columns = (table) => chosenColumns(table, [{ name: "name" }, { name: "row", heading: "line" }]);
  const writer = rowWriter(NUMBER, { top, columns }, async (table) => void written.push(table));
  for (let first = 0; first < scores.length; first += 37)
    await writer.take({ table: batchOf(first, 37) }, first);
  await writer.end();
  const best = [...scores.keys()].sort((a, b) => scores[b] - scores[a]).slice(0, top);
  expect(written.flatMap(rowsOf)).toEqual(
    best.map((row) => ({ name: `name ${row}`, line: String(row + 1) })),
  );
  expect(written[0].column("name").levels).toHaveLength(best.length);
});

test("a choice that cannot be followed is refused", async () => {
  const write = async () => {};
  expect(() => rowWriter({ task: "multiclass", classes: ["a", "b", "c"] }, { top: 1 }, write)).toThrow(
    /3 classes/,
  );
  expect(() => chosenColumns(batchOf(0, 1), [{ name: "name" }, { name: "name" }])).toThrow(/twice/);
  const column = { type: "number", values: new Float64Array(LIMITS.heldCells / 1000) };
  const names = ["prediction", ...Array.from({ length: 1000 }, (_, at) => `c${at}`)];
  const table = Table.of(
    column.values.length,
    names.map((name) => [name, column]),
  );
  await expect(rowWriter(NUMBER, { top: 1e9 }, write).take({ table }, 0)).rejects.toThrow(
    /At most 19,980 rows/,
  );
});
