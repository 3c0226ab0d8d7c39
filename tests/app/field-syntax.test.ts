import { expect, it } from "vitest";
import { numberIn, SPELLINGS } from "../../app/components/syntax.ts";
import { sweepSyntax } from "../../app/screens/train/form-values.ts";

it.each([
  ["25%", 0.25],
  [" 7 % ", 0.07],
  ["0,25", 0.25],
  ["0,250", 0.25],
  ["10,000", 10_000],
  ["1e-3", 0.001],
  [".5", 0.5],
  ["−2", -2],
  ...["", "%", "0x10", "Infinity", "1e99", "1,2,3", "1 2", "-", "5%%"].map((text) => [text, NaN]),
])("reads %j as the share %s", (text, value) => expect(numberIn(text, true)).toBe(value));

it("takes a percentage only for a share", () => expect(numberIn("25%")).toBeNaN());

it.each([
  ["0.01, 0.1 1,2,2", { value: [0.01, 0.1, 1, 2] }],
  ["0,01; 0,1", { value: [0.01, 0.1] }],
  ...["0,01, 0,1", "1, -1", "1, x", " , "].map((text) => [text, { problem: expect.any(String) }]),
])("reads the sweep %j", (text, parsed) => {
  expect(sweepSyntax({ name: "penalty", type: "number", min: 0 }).parse(text)).toEqual(parsed);
});

it.each([
  ["-200,0", ["-200,0"]],
  ["NA,-200, 0; not known,", ["NA", "-200", "0", "not known"]],
])("reads the spellings %j", (text, value) => expect(SPELLINGS.parse(text)).toEqual({ value }));
