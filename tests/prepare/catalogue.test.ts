/** What every step must do. A new one fails here until it has an example. */
import { describe, expect, test } from "vitest";
import { applySteps } from "../../src/prepare/apply.ts";
import { definitionOf, lineageOf, STEPS } from "../../src/prepare/catalogue.ts";
import { cellsByName } from "../support/cells.ts";
import { tableOf } from "../support/tables.ts";

const related = new Map([["tolls", tableOf({ fare: [5, 5, 9], toll: [1, 2, 3] })]]);
const raw = tableOf({ tip: [0, 2, NaN, 4, 5, 1], fare: [5, 8, 9, 20, 31, 5] }).withRelated(related);
const after = async (step) => (await applySteps(raw, [step], { seed: 1 })).table;

const EXAMPLES = [
  { step: "filter", where: "TIP > 1" },
  { step: "derive", column: "share", expression: "tip / FARE" },
  { step: "drop", columns: ["tip"] },
  { step: "rename", column: "tip", to: "the tip" },
  { step: "dropMissing" },
  { step: "sample", fraction: 0.3 },
  { step: "sample", fraction: 3, withReplacement: true },
  { step: "join", table: "tolls", on: ["fare"], columns: [{ summary: "sum", of: "toll", name: "tolls" }] },
  { step: "group", by: ["fare"], columns: [{ summary: "mean", of: "tip", name: "usual" }] },
];

test("every step has an example", () => {
  expect(new Set(EXAMPLES.map(({ step }) => step))).toEqual(new Set(Object.keys(STEPS)));
});

describe.each(EXAMPLES)("%j", (step) => {
  const { rows, reads, makes, renames, drops, gathers } = lineageOf(step, raw.names);
  const added = [...makes, ...renames.map(({ to }) => to)];

  test("its lineage says what it does", async () => {
    const table = await after(step);
    const gone = [...drops, ...renames.map(({ from }) => from)];
    const stay = rows === "grouped" ? gathers!.keys : raw.names;
    const gathered = gathers?.columns.map(({ name }) => name) ?? [];
    expect(new Set(table.names)).toEqual(
      new Set([...stay, ...added, ...gathered].filter((name) => !gone.includes(name))),
    );
    const change = ["fewer", "same", "copied"][1 + Math.sign(table.rowCount - raw.rowCount)];
    expect(change).toBe(rows === "grouped" ? "fewer" : rows);
    expect(raw.names).toEqual(expect.arrayContaining(reads));
  });

  test("a model keeps it if it adds a column, and gets the same values", async () => {
    const kept = definitionOf(step).inModel?.(step, raw.names);
    expect(kept !== undefined).toBe(added.length > 0);
    if (!kept) return;
    const [own, scored] = await Promise.all([step, kept].map(after));
    expect(cellsByName(scored.select(added))).toEqual(cellsByName(own.select(added)));
  });
});
