import { expect, test } from "vitest";
import { applySteps } from "../../src/prepare/apply.ts";
import { ancestorsOf, stepsFor } from "../../src/prepare/lineage.ts";
import { cellsByName } from "../support/cells.ts";
import { tableOf } from "../support/tables.ts";

const trips = tableOf({ fare: [10, 20, -1, 40], tip: [1, null, 0, 0], zone: ["a", "b", "c", null] });
const derive = (column, expression) => ({ step: "derive", column, expression });
const apply = (steps, table = trips, seed = 1) => applySteps(table, steps, { seed });

test("steps run in order, and count their rows", async () => {
  const { table, steps } = await apply([
    { step: "filter", where: "fare > 0" },
    { step: "filter", where: "nonsense(", enabled: false },
    derive("fare", "fare + tip"),
    derive("tipped", "tip > 0"),
    { step: "dropMissing", columns: ["fare"] },
    { step: "drop", columns: ["tip"] },
  ]);
  expect(cellsByName(table)).toEqual({ fare: [11, 40], zone: ["a", null], tipped: [true, false] });
  expect([...table.sourceRows]).toEqual([0, 3]);
  expect(steps.map(({ rowsIn, rowsOut }) => `${rowsIn}>${rowsOut}`).join()).toBe("4>3,3>3,3>3,3>3,3>2,2>2");
  expect([...(await apply([{ step: "dropMissing" }])).table.sourceRows]).toEqual([0, 2]);
});

test("errors and notices say which step", async () => {
  await expect(apply([derive("x", "1"), derive("y", "x + fair")])).rejects.toMatchObject({
    message: expect.stringMatching(/^Step 2 \(derive "y"\): There is no column "fair"/),
    start: 4,
  });
  await expect(apply([{ step: "drop", columns: ["tips"] }])).rejects.toThrow(/Step 1 \(drop\).*"tip"\?/);
  await expect(apply([{ step: "sample", fraction: 2 }])).rejects.toThrow("withReplacement");
  expect((await apply([{ step: "filter", where: "fare > 99" }])).notices).toEqual([
    { code: "no-rows-left", message: "Step 1 (filter): It leaves no rows." },
  ]);
});

test("samples are seeded, and near their fraction", async () => {
  const many = tableOf({ x: Array(20_000).fill(0) });
  const sample = async (settings, seed?) => [
    ...(await apply([{ step: "sample", fraction: 0.3, ...settings }], many, seed)).table.sourceRows,
  ];
  expect((await sample({})).length / 20_000).toBeCloseTo(0.3, 1);
  expect(await sample({ seed: 5 }, 1)).toEqual(await sample({ seed: 5 }, 2));
  expect(await sample({}, 1)).not.toEqual(await sample({}, 2));
  const repeated = await sample({ fraction: 2, withReplacement: true });
  expect(repeated.length / 20_000).toBeCloseTo(2, 1);
  expect(new Set(repeated).size / 20_000).toBeCloseTo(1 - Math.exp(-2), 1);
});

test("random columns are independent, and the same without the other steps", async () => {
  const { a, b } = cellsByName((await apply([derive("a", "rand()"), derive("b", "rand()")])).table);
  expect(a).not.toEqual(b);
  expect(cellsByName((await apply([derive("b", "rand()")])).table).b).toEqual(b);
});

const steps = [
  derive("share", "TIP / fare"),
  { step: "filter", where: "zone != 'c'" },
  derive("generous", "share > 0.2"),
  derive("tip", "round(tip)"),
  derive("fare", "length(zone)"),
  { ...derive("zone", "tip"), enabled: false },
];

test("ancestors are transitive, and mind replaced and dropped columns", () => {
  expect(ancestorsOf("generous", steps, trips.names)).toEqual(new Set(["share", "tip"]));
  expect(ancestorsOf("fare", steps, trips.names)).toEqual(new Set(["zone"]));
  expect(ancestorsOf("tip", steps, trips.names)).toEqual(new Set());
  const dropping = [...steps, { step: "drop", columns: ["share"] }];
  expect(ancestorsOf("generous", dropping, trips.names)).toEqual(new Set(["tip"]));
});

test("scoring needs only its columns' own steps and inputs", () => {
  expect(stepsFor(["fare"], steps, trips.names)).toEqual({ steps: [steps[4]], inputs: ["zone"] });
  expect(stepsFor(["zone", "generous"], steps, trips.names)).toEqual({
    steps: [{ ...steps[0], expression: "tip / fare" }, steps[2]],
    inputs: ["fare", "tip", "zone"],
  });
  expect(() => stepsFor(["shar"], steps, trips.names)).toThrow('Did you mean "share"?');
});
