import { expect, test } from "vitest";
import { byCost, isRoutine, routineLine } from "../../src/present/notices.ts";

const notice = (code: string, more = {}) => ({ code, message: code, ...more });

test("notices are ordered by what they cost", () => {
  const wanted = [
    notice("single-leak", { serious: true }),
    notice("no-better-than-baseline", { serious: true }),
    notice("identifier", { serious: true }),
    notice("duplicate-rows"),
    notice("ambiguous-dates", { remedies: [{ label: "Day first" }] }),
    notice("a-code-of-a-later-release"),
    notice("close-cells"),
    notice("spaces-trimmed"),
  ];
  expect(byCost(wanted.toReversed())).toEqual(wanted);
  expect(wanted.filter(isRoutine)).toEqual([notice("spaces-trimmed")]);
});

test("routine notices make one line that names their topics", () => {
  expect(
    routineLine(["identifier", "missing-spellings", "constant-column"].map((code) => notice(code))),
  ).toBe("3 routine notes: columns left out, missing values");
});
