/** Which columns are taken for free text. */
import { describe, expect, test } from "vitest";
import { withSteps } from "../../src/experiment/spec/rename.ts";
import { runFromFile, runToFile } from "../../src/experiment/stored/run-file.ts";
import { planAgain } from "../../src/experiment/stored/stored-plan.ts";
import { withItsReading } from "../../src/experiment/stored/stored-set-up.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { seeded } from "../support/random.ts";
import { experimentOf, hostOf, planOf, runner } from "../support/runs.ts";
import { reviewRows, tableCsv } from "../support/text.ts";

const pool = poolOnThisThread(POOL_TASKS);
const hardware = new Hardware(hostOf(pool));
const run = runner(hardware);

const rows = reviewRows(400);
const csv = tableCsv(rows);
const LINEAR = { name: "linear", kind: "linear", params: { regParam: 0.002 } };
const BOOSTING = { name: "boosting", kind: "boosting", params: { maxIter: 25, maxDepth: 2, stepSize: 0.3 } };
const BOTH = { features: ["review", "x"], validation: "none", models: [LINEAR, BOOSTING] };

describe("detection", () => {
  const random = seeded(2);
  const of = (words) => random.pick(words.split(" "));
  const hex = (length) => Array.from({ length }, () => random.integer(16).toString(16)).join("");
  const first = () => of("Ann Bo Carl Dina Eve Finn Gus Hal Ida Jo Kim Lars Mia Ned Olga Per");
  const last = () => of("Berg Chen Diaz Eze Fox Gray Holt Ito Jones Kahn Lund Moss Novak O'Neil");
  const letters = (all, length) => Array.from({ length }, () => random.pick([...all])).join("");

  const PROSE = {
    reviews: (row) => rows[row].review,
    "mostly blank": (row) => (row % 8 ? "" : rows[row].review),
    "often repeated": (row) => rows[row % 60].review,
    titles: () =>
      `${of("Red Blue Steel Oak")} ${of("Mini Large Travel Kids")} ${of("Water Lunch Tea")} ${of("Bottle Box Cup")} ${random.integer(9)}00ml`,
    "lists of tags": () => Array.from({ length: 4 }, () => of("action drama war crime music")).join("|"),
    Chinese: () => `${letters("这家店很好吃不太贵服务差", 12)}。`,
    Japanese: () => letters("とてもおいしい店員高安", 14),
    Thai: () => letters("อรยมากบแพงส", 20),
    Russian: () => Array.from({ length: 5 }, () => of("очень плохо хорошо товар не доставка")).join(" "),
  };
  const OTHERS = {
    UUIDs: () => [8, 4, 4, 4, 12].map(hex).join("-"),
    hashes: () => hex(40),
    codes: () => `${letters("ABC", 2)} ${random.integer(9999)} ${hex(4)}1`,
    "e-mail addresses": () => `${first()}.${last()}@example.com`.toLowerCase(),
    URLs: () => `https://example.com/${of("shop news")}/how-to-${of("cook run")}-well?id=${hex(6)}`,
    names: () => `${first()} ${random.pick(["", "", "van ", "J. "])}${last()}`,
    "names with titles": () => `${last()}, ${of("Mr. Mrs. Miss.")} ${first()} ${first()}`,
    "Chinese names": () => letters("王李张伟芳娜敏静", 3),
    labels: () => `${of("Married Single")} with ${of("no one two")} dependent children at home`,
    "many short labels": () =>
      `${of("Upper Lower Old New")} ${of("East West North South")} ${of("Side End Park Hill")}`,
  };
  const kindOf = async (cell, keys = {}, heading = "c") => {
    const table = rows.map(({ x, y }, row) => ({ [heading]: cell(row), x, y }));
    return (await planOf(tableCsv(table), { target: "y", models: [LINEAR], ...keys })).roles[0].kind;
  };

  test.each(Object.entries(PROSE))("%s are text", async (_, cell) => expect(await kindOf(cell)).toBe("text"));
  test.each(Object.entries(OTHERS))("%s are not", async (_, cell) =>
    expect(await kindOf(cell)).toBe("category"),
  );

  test.each(["reviewer", "reviewerName", "reviewed_by", "product_owner"])(
    "a %s is a person",
    async (heading) => expect(await kindOf(OTHERS.names, {}, heading)).toBe("category"),
  );

  test("the titles of products that are sold again and again name the series", async () => {
    const titles = [...new Set(Array.from({ length: 100 }, PROSE.titles))];
    const table = Array.from({ length: 1200 }, (_, row) => ({
      day: `2024-01-${10 + Math.floor(row / 60)}`,
      product: titles[row % 60],
      sales: ((row % 60) % 7) * 10 + row / 60 + random.normal(),
    }));
    const { choices } = await planOf(tableCsv(table), { target: "sales", predictFor: { later: "day" } });
    expect(choices).toMatchObject({ text: [], series: ["product"] });
  });

  test("the experiment has the last word", async () => {
    expect(await kindOf(PROSE.reviews, { text: [] })).toBe("category");
    expect(await kindOf(PROSE.reviews, { categorical: ["c"] })).toBe("category");
    expect(await kindOf(OTHERS.URLs, { text: ["c"] })).toBe("text");
  });

  test("its notice's remedy undoes it, and a rename follows it", async () => {
    const { notices } = await planOf(csv, { target: "y", ...BOTH });
    expect(notices.find(({ code }) => code === "free-text").remedies[0].set).toEqual({ text: [] });
    const rename = { step: "rename", column: "review", to: "words" };
    expect(withSteps(experimentOf({ text: ["review"] }), [rename], ["review"]).text).toEqual(["words"]);
  });

  test.each([
    [{ text: ["x"] }, /"x" has no words/],
    [{ text: ["liked"] }, /is the target/],
    [{ text: ["revue"] }, /text: .*"review"/],
    [{ text: ["review"], categorical: ["review"] }, /also listed as categorical/],
    [{ text: ["review"], formula: "liked ~ review:x" }, /cannot be part of an interaction/],
  ])("%j is refused", (keys, message) =>
    expect(planOf(csv, { target: "liked", ...keys })).rejects.toThrow(message),
  );

  test.each([
    ["liked ~ review:x", { used: true, kind: "category" }],
    ["liked ~ .^2", { used: false }],
    ["liked ~ . + x:y", { used: true, kind: "text" }],
  ])("only a column that %s does not cross is found to be text", async (formula, role) => {
    const { roles } = await planOf(csv, { formula, models: [LINEAR] });
    expect(roles.find(({ name }) => name === "review")).toMatchObject(role);
  });

  test("a run or a set-up from before it keeps its features", async () => {
    const keys = { target: "y", exclude: ["liked", "grade"], validation: "none", models: [LINEAR] };
    const before = await run(csv, { ...keys, features: ["review", "x"], text: [] });
    const stored = await runFromFile(await runToFile(before));
    const plan = await planAgain(before.plan.source, { ...stored, experiment: experimentOf(keys) }, {});
    expect(plan.roles[0]).toMatchObject({ name: "review", used: true, kind: "category" });
    expect((await withItsReading(new File([csv], "a.csv"), experimentOf(keys), {})).text).toEqual([]);
  });
});
