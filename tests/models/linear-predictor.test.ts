import { describe, expect, it } from "vitest";
import { linearPredictor } from "../../src/models/linear/predictor.ts";
import { featuresOf } from "../support/linear-fits.ts";

const features = [
  { name: "time", kind: "number" },
  { name: "__proto__", kind: "category" },
];
const shape = { task: "regression", classes: [], features };
const time = { kind: "number", mean: 1_700_000_030, deviation: 30, weights: [0.1] };
const colour = {
  kind: "category",
  levels: ["red", "blue", "grey"],
  deviations: [0.5, 0.25],
  weights: [[2], [0]],
};
const model = { link: "identity", base: [5], columns: [time, colour] };

describe("a linear model", () => {
  it("adds nothing for a missing value, or for an unseen or dropped level", () => {
    const rows = featuresOf({
      time: [1_700_000_000, null, 1_700_000_060, null],
      c: ["teal", "red", "grey", null],
    });
    expect([...linearPredictor.predict(model, shape, rows, 4)]).toEqual([2, 7, 8, 5]);
    expect(linearPredictor.knownLevels(model, 1)).toEqual(["red", "blue", "grey"]);
  });

  it("gives probabilities for margins of any size", () => {
    const classes = { task: "multiclass", classes: ["a", "b", "c"], features: features.slice(0, 1) };
    const steep = {
      link: "softmax",
      base: [0, Math.log(3), 0],
      columns: [{ ...time, mean: 0, weights: [-2, 0, 2] }],
    };
    const found = [...linearPredictor.predict(steep, classes, featuresOf({ time: [0, 1e308, -1e6] }), 3)];
    expect(found).toEqual([0.2, 0.6, 0.2, 0, 0, 1, 1, 0, 0].map((share) => expect.closeTo(share, 12)));
  });

  it("is described in its columns' own units", () => {
    expect(linearPredictor.details(model, shape)).toEqual({
      coefficients: [
        { column: "time", value: 0.1, deviation: 30 },
        { column: "__proto__", level: "red", value: 2, deviation: 0.5 },
        { column: "__proto__", level: "blue", value: 0, deviation: 0.25 },
      ],
      intercept: -169_999_998,
      importances: [
        { column: "time", value: 0.75 },
        { column: "__proto__", value: 0.25 },
      ],
    });
  });

  it("passes its schema only when it fits its shape", () => {
    const accepts = (columns, base = [5]) =>
      linearPredictor.schema(shape).safeParse({ base, columns }).success;
    expect(accepts([time, colour])).toBe(true);
    expect(accepts([colour, time])).toBe(false);
    expect(accepts([time])).toBe(false);
    expect(accepts([time, colour], [5, 6])).toBe(false);
    expect(accepts([{ ...time, weights: [NaN] }, colour])).toBe(false);
    expect(accepts([time, { ...colour, levels: ["red"] }])).toBe(false);
  });
});
