import { expect, test } from "vitest";
import { rowsOf, sourceOf } from "../support/runs.ts";

test("further spellings of a missing value leave the usual ones as they are", async () => {
  const csv = "level;garage\n-200,0;None\nNA;unknown\n0;NA\n-;yard\n1,5;yard\n";
  const rows = rowsOf((await sourceOf(csv, {}, { alsoMissing: ["-200,0", "unknown"] })).table);
  expect(rows.map(({ level }) => level)).toEqual([null, null, "0", null, "1.5"]);
  expect(rows.map(({ garage }) => garage)).toEqual(["None", null, null, "yard", "yard"]);
});
