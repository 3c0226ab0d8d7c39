import { expect, test } from "vitest";
import { applySteps } from "../../src/prepare/apply.ts";
import { ancestorsOf, stepsFor } from "../../src/prepare/lineage.ts";
import { cellsByName } from "../support/cells.ts";
import { tableOf } from "../support/tables.ts";

const raw = tableOf({ tip: [0, 2], fare: [5, 8] });
const rename = (column, to) => ({ step: "rename", column, to });
const derive = (column, expression) => ({ step: "derive", column, expression });

test("a rename never overwrites a column", async () => {
  await expect(applySteps(raw, [rename("tip", "fare")], { seed: 1 })).rejects.toThrow(
    'Step 1 (rename): There is already a column "fare".',
  );
});

test("a renamed column is still the target's source, and its old name is free", () => {
  const steps = [derive("tipped", "tip > 0"), rename("tip", "gratuity"), rename("fare", "tip")];
  expect([...ancestorsOf("tipped", steps, raw.names)]).toEqual(["gratuity"]);
});

test.each([
  [
    [rename("tip", "x"), rename("fare", "tip"), rename("x", "fare"), derive("out", "tip - fare")],
    [5, 6],
  ],
  [
    [rename("tip", "Tip"), derive("Tip", "Tip + 1"), derive("out", "tip * 2")],
    [2, 6],
  ],
])("scoring gives the same values from derive steps alone: %j", async (steps, out) => {
  const needed = stepsFor(["out"], steps, raw.names);
  expect(needed.steps.every(({ step }) => step === "derive")).toBe(true);
  for (const [table, used] of [
    [raw, steps],
    [raw.select(needed.inputs), needed.steps],
  ])
    expect(cellsByName((await applySteps(table, used, { seed: 1 })).table).out).toEqual(out);
});
