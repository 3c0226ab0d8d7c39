import { expect, test } from "vitest";
import { parseExperiment } from "../../src/experiment/spec/parse.ts";
import { inPageWords } from "../../src/present/page-words.ts";
import { experimentOf, mixedCsv, planOf, sourceOf } from "../support/runs.ts";

test.each([
  [{ seed: null }, "seed must be a number"],
  [{ seed: 1.5 }, "seed must be a whole number"],
  [{ features: "a" }, "features must be a list"],
  [{ effort: "most" }, 'effort must be "quick", "normal" or "thorough"'],
  [{ validation: { folds: 1 } }, "validation.folds must be at least 2"],
  [{ read: { sample: { fraction: 0 } } }, "read.sample.fraction must be above 0"],
  [{ read: { localTime: { day: 1 } } }, "read.localTime.day must be true or false"],
  [{ prepare: [{ step: "filter" }] }, "prepare[0].where must be given"],
  [{ prepare: [{ step: "sieve" }] }, 'prepare[0].step must be "'],
])("the fault in %j is put in plain words", (keys, words) => {
  expect(() => parseExperiment(JSON.stringify(experimentOf(keys)))).toThrow(words);
});

test("broken JSON is named by its line, without the parser's words", () => {
  expect(() => parseExperiment('{\n"a": 1\n"b": 2}')).toThrow(/it is not JSON from line 3\.$/);
});

test.each([
  [{ split: { testWhere: "b < 99" } }, /^The condition for the test rows is true in every row/],
  [{ validation: { foldColumn: "a" } }, /^The fold column: "a" has missing/],
  [{ read: { types: { gone: "text" } } }, /^A reading option names "gone"/],
])("the page names a control where the engine names the key of %j", async (keys, words) => {
  const { message } = await planOf(mixedCsv(60), { target: "won", ...keys }).catch((error) => error);
  expect(inPageWords(message)).toMatch(words);
});

test("the reader's advice loses its key on the page", async () => {
  const [{ message }] = (await sourceOf("region\nNA\nEMEA\nAPAC\n")).notices;
  expect(message).toContain("read.missing");
  expect(inPageWords(message)).toMatch(/in the reading options\.$/);
});
