import { describe, expect, test, vi } from "vitest";
import { indices, total } from "../../src/base/arrays.ts";
import { cpuBackend } from "../../src/compute/cpu/backend.ts";
import { errorsBy } from "../../src/experiment/results/error-rows.ts";
import { whatIf } from "../../src/explain/what-if.ts";
import { exportOnnx } from "../../src/export/onnx/export.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { textScores } from "../../src/models/text-scores.ts";
import { modelFromText, modelToText } from "../../src/pipeline/model-file.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { seeded } from "../support/random.ts";
import { ALL_ROWS, hostOf, planOf, runner, scoreWith } from "../support/runs.ts";
import { BAD, GOOD, reviewRows, tableCsv } from "../support/text.ts";

const pool = poolOnThisThread(POOL_TASKS);
const hardware = new Hardware(hostOf(pool));
const run = runner(hardware);

const rows = reviewRows(400);
const csv = tableCsv(rows);
const LINEAR = { name: "linear", kind: "linear", params: { regParam: 0.002 } };
const BOOSTING = { name: "boosting", kind: "boosting", params: { maxIter: 25, maxDepth: 2, stepSize: 0.3 } };
const BOTH = { features: ["review", "x"], validation: "none", models: [LINEAR, BOOSTING] };

describe.each([
  ["y", "r2"],
  ["liked", "areaUnderROC"],
  ["grade", "areaUnderROC"],
])("predicting %s", async (target, metric) => {
  const result = await run(csv, { target, ...BOTH });
  const alone = await Promise.all(
    BOTH.features.map((name) => run(csv, { target, ...BOTH, features: [name] })),
  );
  const least = Math.max(...alone.flatMap(({ report }) => report.models.map(({ test }) => test[metric])));

  test.each(["linear", "boosting"])("%s learns from the words and the number, and is saved", async (name) => {
    const report = result.report.models.find((model) => model.name === name);
    expect(report.test[metric]).toBeGreaterThan(least);
    const { words } = report.words.find((list) => (list.class ?? "A") === "A");
    expect(
      words
        .slice(0, 3)
        .map(({ word }) => word)
        .sort(),
    ).toEqual(GOOD.toSorted());
    expect(
      words
        .slice(-3)
        .map(({ word }) => word)
        .sort(),
    ).toEqual(BAD.toSorted());

    const { predicted } = result.trained.get(name);
    const scored = await scoreWith(result, tableCsv(Array.from(predicted.rows, (row) => rows[row])), name);
    const column = { y: "prediction", liked: "probability_yes", grade: "probability_A" }[target];
    const width = predicted.predictions.length / predicted.rows.length;
    scored.rows.forEach((row, at) =>
      expect(Number(row[column])).toBeCloseTo(predicted.predictions[at * width], 9),
    );
    expect(scored.notices.filter(({ column }) => column === "review")).toEqual([]);
  });
});

test("the weights minimise the documented objective, worked out the plain way", async () => {
  const few = rows.slice(0, 60);
  const regParam = 0.01;
  const models = [{ ...LINEAR, params: { regParam, tol: 1e-9, maxIter: 500 } }];
  const { trained } = await run(tableCsv(few), {
    target: "liked",
    features: ["review"],
    ...ALL_ROWS,
    models,
  });
  const { pipeline, predicted } = trained.get("linear");
  const { terms, weights } = pipeline.model.columns[0];

  const hasPiece = (term, word) => term[0] === "#" && `_${word}_`.includes(term.slice(1));
  const texts = few.map(({ review }) => {
    const words = review.split(" ");
    const all = [...words, ...words.slice(1).map((word, at) => `${words[at]} ${word}`)];
    const frequency = (own) => Math.sqrt(all.filter((other) => other === own).length / all.length);
    const matches = (term) =>
      [...new Set(term[0] === "#" ? words : all)].filter((own) => own === term || hasPiece(term, own));
    return {
      counts: terms.map((term) => matches(term).length),
      values: terms.map((term) => total(matches(term).map(frequency))),
    };
  });
  const countsOf = (label) =>
    terms.map((_, at) => total(texts.map(({ counts }, row) => (few[row].liked === label ? counts[at] : 0))));
  const sides = ["yes", "no"].map(countsOf);
  terms.forEach((term, at) => {
    const count = sides[0][at] + sides[1][at];
    const [a, b] = sides.map((own) => (own[at] + 1) / ((count * total(own)) / total(sides.flat()) + 1));
    const idf = 1 + Math.log(61 / (1 + Math.min(count, 60)));
    const scale = (idf * Math.sqrt(0.1 + Math.abs(Math.log(a / b))) * (term[0] === "#" ? 0.5 : 1)) / 3;
    const slope =
      total(
        texts.map(
          ({ values }, row) => values[at] * (predicted.predictions[row] - Number(few[row].liked === "yes")),
        ),
      ) / 60;
    expect(weights[0][at], term).toBeCloseTo((-slope * scale ** 2) / regParam, 3);
  });
  expect(terms).toEqual(expect.arrayContaining(["stale", "#tale"]));
});

test.each([0.1, 0.5])("SGD on batches of %f nears the exact fit", async (miniBatchFraction) => {
  const params = { ...LINEAR.params, solver: "sgd", miniBatchFraction, maxIter: 400, stepSize: 1.5 };
  const { report } = await run(csv, { target: "y", ...BOTH, models: [{ ...LINEAR, params }] });
  expect(report.models[0].test.r2).toBeGreaterThan(0.8);
});

test("automatic mode's linear model stays precise where numbers tell nearly all", async () => {
  const random = seeded(5);
  const table = rows.map(({ review, x }) => {
    const near = x + 0.3 * random.normal();
    return { review, x, near, y: 100 * (x - near) + 30 * x + random.normal() };
  });
  const plan = await planOf(tableCsv(table), { target: "y", validation: { folds: 2 } });
  const [tried] = plan.models.find(({ kind }) => kind === "linear").strategy.stages[0]();
  const models = [tried, { ...tried, tol: 1e-8 }].map((params, at) => ({
    name: `${at}`,
    kind: "linear",
    params,
  }));
  const { report } = await run(tableCsv(table), { target: "y", validation: "none", models });
  expect(report.models[0].test.rmse / report.models[1].test.rmse).toBeLessThan(1.05);
});

test("a blank text is not taken far from the lengths that training saw", async () => {
  const table = rows.map(({ review }) => ({ review, x: 0, y: review.length }));
  const result = await run(tableCsv(table), { target: "y", ...BOTH, models: [LINEAR] });
  const blank = await scoreWith(result, "review,x\n,0\n");
  expect(Number(blank.rows[0].prediction)).toBeGreaterThan(Math.min(...table.map(({ y }) => y)) / 2);
});

test("much text is fitted with fewer penalties", async () => {
  const triedWith = async (copies) => {
    const table = rows.map(({ review, grade }) => ({ review: `${review} `.repeat(copies), grade }));
    return (await planOf(tableCsv(table), { target: "grade" })).models[0].strategy.trialCount;
  };
  expect(await triedWith(300)).toBeLessThan(await triedWith(1));
});

describe("no leak", () => {
  test("the test rows' words and labels do not reach a model", async () => {
    const others = reviewRows(100, 9).map((row) => ({ ...row, review: `unheard ${row.review}` }));
    const modelsWith = async (held) => {
      const all = [...held, ...rows.slice(100)].map((row, at) => ({ ...row, at }));
      const { trained } = await run(tableCsv(all), {
        target: "y",
        ...BOTH,
        split: { testWhere: "at < 100" },
      });
      return [...trained.values()].map(({ pipeline }) => [pipeline.encoders, pipeline.model]);
    };
    expect(await modelsWith(others)).toEqual(await modelsWith(rows.slice(0, 100)));
  });

  /** Of scores and labels that only the rows of one block share, along with a word of their own. */
  async function correlation(textOf, dependence) {
    const random = seeded(4);
    const ofBlock = Array.from({ length: 150 }, () => random.normal());
    const train = indices(600);
    const labels = Float64Array.from(train, (row) => ofBlock[row >> 2]);
    const texts = Array.from(train, textOf);
    const levels = [...new Set(texts)];
    const feature = {
      kind: "category",
      name: "t",
      isText: true,
      levels,
      codes: Int32Array.from(texts, (text) => levels.indexOf(text)),
    };
    const data = {
      rowCount: 600,
      features: [feature],
      target: { task: "regression", classes: [], labels },
      weights: null,
      dependence,
    };
    const control = { backend: cpuBackend(pool), signal: new AbortController().signal, onProgress() {} };
    const [{ values }] = await textScores({ data, input: 0, train, key: 1 }, control);
    return (
      total(values.map((value, row) => value * labels[row])) / Math.hypot(...values) / Math.hypot(...labels)
    );
  }
  const alike = (row) => `w${row >> 2}x r${row}`;
  const copied = (row) => `w${row >> 2}x again`;

  test("scores do learn a block's word where rows are independent", async () =>
    expect(await correlation(alike)).toBeGreaterThan(0.7));

  test.each([
    ["copies", copied, undefined],
    ["groups", alike, { column: "g", groups: indices(600).map((row) => row >> 2) }],
    ["times", alike, { column: "when", times: Float64Array.from(indices(600), (row) => row >> 2) }],
    ["copies across groups", copied, { column: "g", groups: indices(600).map((row) => row % 50) }],
  ])("a row's score learns nothing from its %s", async (_, textOf, dependence) =>
    expect(await correlation(textOf, dependence)).toBeLessThan(0.15),
  );

  test("a text that spells out the target is warned of, and one that only tells it is not", async () => {
    const leaksOf = async (table) =>
      (await planOf(tableCsv(table), { target: "liked", ...BOTH })).notices.filter(
        ({ code }) => code === "single-leak",
      );
    const spelt = rows.map((row) => ({
      ...row,
      review: `${row.review}. Verdict: ${row.liked.toUpperCase()}`,
    }));
    expect(await leaksOf(spelt)).toMatchObject([{ column: "review", serious: true }]);
    expect(await leaksOf(rows)).toEqual([]);
  });

  const random = seeded(6);
  const noisy = rows.map(({ review }) => ({ review, liked: random.pick(["yes", "no"]) }));
  const beside = (table) => table.map((row) => ({ ...row, x: random.normal() }));
  const blanks = noisy.map(({ liked }) => ({ review: "", liked }));

  test.each([
    ["alone", [...noisy, ...noisy, ...noisy]],
    ["beside a number", beside([...noisy, ...noisy, ...noisy])],
    ["among single ones", beside([...noisy, ...noisy.slice(0, 100), ...noisy.slice(0, 100)])],
    [
      "beside a stock phrase",
      beside([...noisy, ...noisy, ...Array(40).fill({ review: "a great product", liked: "yes" })]),
    ],
    ["among blanks", beside([...noisy, ...noisy, ...blanks])],
  ])("copied reviews stay on one side of the split: %s", async (_, table) => {
    const { split, notices } = await planOf(tableCsv(table), { target: "liked", models: [LINEAR] });
    const trained = new Set(Array.from(split.train, (row) => table[row].review));
    expect([...split.holdout].filter((row) => table[row].review && trained.has(table[row].review))).toEqual(
      [],
    );
    expect(notices.map(({ code }) => code)).toEqual(["dependent-split", "free-text"]);
  });

  test("a stock phrase alone is no reason to split by the text", async () => {
    const table = beside([...noisy, ...Array(100).fill({ review: "a great product", liked: "yes" })]);
    expect((await planOf(tableCsv(table), { target: "liked", models: [LINEAR] })).use.answer).toBe("similar");
  });

  test("copies that a random split parts are warned of", async () => {
    const keys = { target: "liked", features: ["review"], predictFor: "similar", models: [LINEAR] };
    const { notices } = await planOf(tableCsv([...rows, ...rows]), keys);
    expect(notices.map(({ code }) => code)).toContain("duplicate-rows");
  });
});

test("a second model reuses the first one's scores", async () => {
  const solve = vi.spyOn(hardware.cpu.linear, "solve");
  await run(csv, {
    target: "y",
    ...BOTH,
    validation: { folds: 2 },
    models: [BOOSTING, { name: "tree", kind: "tree" }],
  });
  expect(solve).toHaveBeenCalledTimes(3);
  solve.mockRestore();
});

describe("a model of text alone", async () => {
  const result = await run(csv, { target: "y", ...BOTH, features: ["review"] });
  const { pipeline } = result.trained.get("linear");

  test("marks a row's words with values that add up to its score", async () => {
    const cell = "Tasty, tasty but STALE 很好吃 wonderfull";
    const [{ prediction, texts, notices }, nonsense] = await Promise.all(
      [cell, "z".repeat(cell.length)].map((text) => whatIf(pipeline, { cells: [text] })),
    );
    const { parts } = texts[0];
    expect(parts.map(({ text }) => text).join("")).toBe(cell);
    expect(total(parts.map(({ value }) => value))).toBeCloseTo(prediction[0] - nonsense.prediction[0], 9);
    const signOf = (word) => Math.sign(parts.find(({ text }) => text === word).value);
    expect(["Tasty", "STALE", "wonderfull"].map(signOf)).toEqual([1, -1, 1]);
    expect(notices).toEqual([]);
  });

  test("groups its errors by length, and says that ONNX cannot hold it", async () => {
    expect(errorsBy(result.plan, result.trained.get("linear"), "review").title).toMatch(
      /^Characters in review/,
    );
    await expect(exportOnnx(pipeline)).rejects.toThrow(/Free text stays outside ONNX/);
  });

  test.each([
    ["linear", (file) => file.model.columns[0].weights[0].pop()],
    ["linear", (file) => file.model.columns[0].weights.pop()],
    ["linear", (file) => file.model.columns[0].terms.fill("twice", 0, 2)],
    ["linear", (file) => (file.features[0].kind = "category")],
    ["boosting", (file) => file.encoders[0].counts.pop()],
    ["boosting", (file) => (file.encoders[0].weights[0] = null)],
    ["boosting", (file) => (file.encoders[0] = { kind: "text", input: 0 })],
    ["boosting", (file) => (file.encoders[0].input = 1)],
  ])("a damaged file of the %s model is refused (%#)", (name, damage) => {
    const file = JSON.parse(modelToText(result.trained.get(name).pipeline));
    damage(file);
    expect(() => modelFromText(JSON.stringify(file))).toThrow(/The model file is not valid/);
  });
});
