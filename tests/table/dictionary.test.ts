import { expect, test } from "vitest";
import { Dictionary } from "../../src/table/levels.ts";

test("a dictionary codes texts by first appearance, as it grows and when hashes collide", () => {
  // Each pair has one FNV-1a hash.
  const colliding = ["costarring", "liquid", "declinate", "macallums"];
  const many = Array.from({ length: 6000 }, (_, row) => `é${(row * row) % 4099}`);
  const texts = ["", "__proto__", ...colliding, ...many, ...colliding, ""];
  const levels = [...new Set(texts)];
  const codes = new Map(levels.map((level, code) => [level, code]));
  const dictionary = new Dictionary();
  expect(texts.map((text) => dictionary.codeOf(text))).toEqual(texts.map((text) => codes.get(text)));
  expect(dictionary.codeOf(null)).toBe(-1);
  expect(dictionary.levels).toEqual(levels);
});
