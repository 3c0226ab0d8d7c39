/** What the walkthroughs lack, against Tabfit's own results on the same synthetic rows. */
import { mkdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sparkScript } from "../../src/export/spark/script.ts";
import { seeded } from "../support/random.ts";
import { csvOf, mixedCsv, planOf, scoreWith } from "../support/runs.ts";
import { lacksShared, sharedPath } from "../support/shared.ts";
import { reviewRows, tableCsv } from "../support/text.ts";
import { both, scoredRows } from "./both.ts";
import { workspace } from "./submit.ts";

const ODD = ['dose [mg], "daily"', "a.b`c", "__proto__", "label", "Label", "größe ${x}\\", "när"];
const KINDS = ['"); import os #', "süß", "O'Neil"];

/** Semicolons, decimal commas, padded cells and days first. */
function awkwardRows(rowCount) {
  const random = seeded(3);
  const gap = (cell, spelling) => (random.uniform() < 0.08 ? spelling : cell);
  const comma = (value) => value.toFixed(3).replace(".", ",");
  return Array.from({ length: rowCount }, (_, row) => {
    const [a, b, colour] = [random.normal(), random.normal(), random.pick(["red", "grün", "a;b", "red"])];
    const amount = 2 * a - b + Number(colour === "red") + random.normal();
    return [
      gap(comma(a), "NA"),
      gap(comma(100 * b), ""),
      gap(` ${colour} `, "?"),
      gap(random.pick(["yes", "no"]), ""),
      String(row),
      comma(0.5 + random.uniform()),
      `${1 + (row % 28)}.0${1 + (row % 3)}.2024 1${row % 7}:30`,
      gap(KINDS[amount < -1 ? 0 : amount < 1.5 ? 1 : 2], ""),
    ];
  });
}

const semicolons = (rows) =>
  Buffer.from(
    rows
      .map(
        (row) =>
          `${row.map((cell) => (/[";]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(";")}\r\n`,
      )
      .join(""),
    "latin1",
  );

function expectSameLinear(spark, tabfit) {
  for (const [metric, value] of Object.entries(tabfit.test))
    expect.soft(spark.test[metric], metric).toBeCloseTo(value, 3);
  expect(spark.coefficients).toHaveLength(tabfit.coefficients.length);
  for (const { value, deviation, ...slot } of tabfit.coefficients) {
    const twin = spark.coefficients.find((own) =>
      ["column", "level", "class"].every((key) => own[key] === slot[key]),
    );
    expect.soft(twin?.value * deviation, JSON.stringify(slot)).toBeCloseTo(value * deviation, 2);
  }
}

test("quick: awkward names, missing values and several classes, saved and scored", async () => {
  const space = workspace();
  const rows = [[...ODD, "kind\\'"], ...awkwardRows(600)];
  const { run, script, spark, tabfit } = await both(
    space,
    semicolons(rows),
    {
      name: '"""\nraise SystemExit',
      prepare: [
        { step: "rename", column: "a.b`c", to: "x.y" },
        { step: "derive", column: "x.y", expression: "`x.y` / 100 + length('${spark.app.name}')" },
        { step: "derive", column: "fold", expression: "if(`Label` % 2 = 0, 'even', 'odd')" },
        { step: "filter", where: "`Label` <> 7" },
      ],
      target: "kind\\'",
      features: [ODD[0], "x.y", "__proto__", "label", "när"],
      weightColumn: ODD[5],
      split: { testWhere: "`Label` % 5 = 0" },
      validation: { foldColumn: "fold" },
      encoding: { scale: "standard", dropLast: true },
      models: [
        {
          name: "it's\nlinear",
          kind: "linear",
          params: { standardization: false, tol: 1e-9 },
          grid: { regParam: [0.01, 1] },
        },
        { name: "newton", kind: "boosting", params: { maxIter: 10, maxDepth: 2 } },
      ],
    },
    ["--save", "model"],
  );
  const { rows: counts, classes, winner } = tabfit;
  expect(spark).toMatchObject({ rows: counts, classes, winner, task: "multiclass", metric: "logLoss" });
  expect(spark.features.toSorted()).toEqual(tabfit.features.toSorted());
  expect(spark.baseline.test.logLoss).toBeCloseTo(tabfit.baseline.test.logLoss, 6);
  const near = (folds) => folds.map((score) => expect.closeTo(score, 3));
  expect(spark.models[0].grid).toMatchObject(
    tabfit.models[0].grid.map(({ params, folds }) => ({ params, folds: near(folds) })),
  );
  expectSameLinear(spark.models[0], tabfit.models[0]);
  expect(spark.models[0].intercept).toEqual(
    tabfit.models[0].intercept.map((value) => expect.closeTo(value, 1)),
  );
  expect(spark.models[1].test.logLoss).toBeCloseTo(tabfit.models[1].test.logLoss, 1);

  // No target, other column order, an unseen level, and the row that the filter leaves out.
  const fresh = rows.slice(0, 21).map((row) => row.slice(0, -1).reverse());
  fresh[1][4] = "unseen";
  space.write("new.csv", semicolons(fresh));
  await space.submit(script, ["--load", "model", "--score", "new.csv", "--out", "scored.csv"]);
  const [scored, wanted] = [await scoredRows(space, "scored.csv"), await scoreWith(run, semicolons(fresh))];
  expect(scored.map(({ prediction }) => prediction)).toEqual(wanted.rows.map(({ prediction }) => prediction));
  const chances = (row) => KINDS.map((kind) => Number(row[`probability_${kind}`]));
  expect(scored.map(chances)).toEqual(wanted.rows.map((row) => near(chances(row))));
});

test("cells are read as Tabfit reads them", async () => {
  const columns = {
    amount: ["$1,234.50", "(3.50)", "12%", "7-", "1 000", " 2e3 ", "-200.0", "inf"],
    comma: ["1.234,5", "0,25", "-3", "1 000,5", "2,5 €", "NA", "", "1,5"],
    flag: ["Y", "n", "y", "", "N", "?", "y", "n"],
    us: [
      "3/14/2024",
      "12/1/99 1:05 PM",
      "1/2/03 13:05:09",
      "",
      "2024-03-05T10:00:00+02:00",
      "2024/3/5",
      "5 Mar 2024",
      "March 5, 2024 9:30",
    ],
    period: ["2024-03", "Mar-24", "March 2024", "2024M03", "03.2024", "2024Q3", "Q4 2024", "2024 Nov"],
    zoned: [
      "25MAR2024",
      "25MAR2024:14:05:00",
      "Mon, 25 Mar 2024 14:05:00 GMT",
      "Mon Mar 25 2024 14:05:00 GMT+0100 (Central European Standard Time)",
      "2024/03/25 2:15:09 PM GMT+1",
      "2024-03-25T10:00:00.25-05:00",
      "March 25th, 2024",
      "2024-03-25 10:00 EST",
    ],
    born: ["14/03/29", "25/06/48", "30-Jan-55", "17.11.68", "19-09-69", "21/02/85", "", "1/2/1999"],
    ymd: ["24-03-25", "24-04-02", "24-05-12", "", "24-05-13 10:00", "24-05-14", "24-05-15", "24-05-16"],
    took: [
      "09:41",
      "9:41:05\u202fPM",
      "1680:00:00",
      "1:02:03,5",
      "-1 days +23:00:00",
      "PT1H30M",
      "",
      "1h 5min",
    ],
    serial: ["45376", "45376.5", "20240325", "", "2024-03-25", "45000", "45001", "45002"],
    word: [" a ", "NULL", "b", "", 'say "hi"', "two\nlines", "None", "c"],
  };
  const names = Object.keys(columns);
  const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
  const lines = columns.word.map((_, row) =>
    [...names.map((name) => quoted(columns[name][row])), row / 2].join("\t"),
  );
  const data = Buffer.from(`\ufeff${[[...names, "y"].join("\t"), ...lines].join("\n")}\n`, "utf16le");
  const plan = await planOf(data, {
    read: {
      types: { amount: "number", comma: "number", us: "datetime", serial: "datetime", period: "datetime" },
      localTime: { us: false },
      decimal: { amount: ".", comma: "," },
      missing: { amount: ["-200"] },
    },
    target: "y",
    features: names,
    validation: "none",
  });
  const dump = `raw, typed = read("data", ${JSON.stringify(names)})
rows = prepare(raw.select(*typed))
cells = [col(name) if kind == "string" else amount(name) for name, kind in rows.dtypes]
print(json.dumps(list(zip(*rows.select(*cells).collect()))))`;
  const space = workspace();
  space.write("data", data);
  const read = await space.submit(sparkScript(plan).script.replace(/main\(\)\n$/, dump), ["data"]);
  const wanted = plan.data.features.map((feature) =>
    feature.kind === "number"
      ? [...feature.values].map((value) => (Number.isNaN(value) ? null : value))
      : [...feature.codes].map((code) => feature.levels[code] ?? null),
  );
  expect(read).toEqual(wanted);
});

test("a formula's interactions, without a header, under TrainValidationSplit", async () => {
  const { spark, tabfit } = await both(workspace(), mixedCsv(500).replace(/.*\n/, ""), {
    formula: "c6 ~ c1 + c2:c3 + c2:c4 + c4",
    balanceClasses: true,
    dropDuplicates: true,
    split: { testWhere: "c3 > 0.7" },
    validation: { trainRatio: 0.7 },
    encoding: { scale: "minMax" },
    models: [
      { name: "linear", kind: "linear", params: { regParam: 0.05, tol: 1e-9 } },
      {
        name: "buckets",
        kind: "linear",
        params: { regParam: 0.05 },
        grid: { "encoding.buckets.c1": [2, 6] },
      },
      {
        name: "gbt",
        kind: "boosting",
        params: { update: "gradient", maxIter: 5, maxDepth: 3, earlyStoppingRounds: 3 },
      },
    ],
  });
  expect(spark).toMatchObject({ rows: tabfit.rows, classes: ["no", "yes"] });
  expect(spark.models[0].validation.folds).toHaveLength(1);
  for (const [metric, value] of Object.entries(tabfit.models[0].test))
    expect.soft(spark.models[0].test[metric], metric).toBeCloseTo(value, 3);
  expect(spark.models[1].best).toEqual(tabfit.models[1].best);
  expect(spark.models[1].test.areaUnderROC).toBeCloseTo(tabfit.models[1].test.areaUnderROC, 2);
  expect(spark.models[2].test.areaUnderROC).toBeGreaterThan(0.7);
});

test("scaled least squares with look-alike names, and a threshold in scoring", async () => {
  const data = mixedCsv(300).replace(/^[^\n]*/, (header) => header.replace("a,b", "a b,a-b"));
  const keys = { split: { testWhere: "`a-b` > 0.7" }, validation: "none", encoding: { scale: "minMax" } };
  const models = [{ name: "linear", kind: "linear", params: { regParam: 0.05, tol: 1e-9 } }];
  const features = ["a b", "a-b", "colour"];
  const numbers = await both(workspace(), data, { ...keys, target: "amount", features, models });
  expectSameLinear(numbers.spark.models[0], numbers.tabfit.models[0]);
  expect(numbers.spark.models[0].intercept).toBeCloseTo(numbers.tabfit.models[0].intercept, 3);

  const space = workspace();
  const experiment = { ...keys, target: "won", features, models, threshold: 0.8 };
  const { run } = await both(space, data, experiment, ["--score", "data", "--out", "scored.csv"]);
  // Read back, "yes" and "no" are booleans.
  const wins = (await scoredRows(space, "scored.csv")).map(({ prediction }) => prediction === "true");
  expect(wins).toEqual((await scoreWith(run, data)).rows.map(({ prediction }) => prediction === "yes"));
});

test("a mistake stops the script before training, and a failing model does not", async () => {
  const space = workspace();
  const data = mixedCsv(100);
  const { script } = sparkScript(
    await planOf(data, {
      target: "won",
      features: ["a", "b"],
      validation: "none",
      models: [
        { name: "bad", kind: "tree", params: { maxDepth: 7 } },
        { name: "good", kind: "linear" },
      ],
    }),
  );
  mkdirSync(space.path("parts"));
  space.write("parts/1.csv", data);
  space.write("other.csv", "a\n1\n");
  const refusal = (args) => space.submit(script, ["parts", ...args]).catch(({ message }) => message);
  for (const [args, words] of [
    [["--save", "parts"], "parts exists already"],
    [["--score", "other.csv", "--out", "new"], "other.csv lacks the columns ['b']"],
  ]) {
    const message = await refusal(args);
    expect(message).toContain(words);
    expect(message).not.toContain("Training");
  }

  space.write("parts/2.csv", data);
  const report = await space.submit(script.replace("maxDepth=7", "maxDepth=-7"), ["parts"]);
  expect(report).toMatchObject({
    winner: "good",
    rows: { read: 200 },
    models: [{ status: "failed", error: expect.stringContaining("maxDepth") }, { status: "done" }],
  });

  space.write("parts/2.csv", data.replace("a,b", "b,a"));
  expect(await refusal([])).toContain("CSV header does not conform");
});

test("groups stay whole, so a model cannot learn them", async () => {
  const random = seeded(5);
  const effects = Array.from({ length: 20 }, () => random.normal());
  const rows = Array.from({ length: 200 }, (_, row) => `g${row % 20},${effects[row % 20]}\n`);
  const { spark, tabfit } = await both(workspace(), `who,y\n${rows.join("")}`, {
    target: "y",
    features: ["who"],
    metric: "r2",
    validation: { folds: 2, repeats: 2, groupColumn: "who" },
    models: [{ name: "tree", kind: "tree", params: { maxBins: 4, maxDepth: 8 } }],
  });
  expect(spark.rows).toMatchObject({ train: 150, test: 50 });
  expect(spark.models[0].validation.folds).toHaveLength(4);
  expect(spark.baseline.validation.folds).toEqual(
    tabfit.baseline.validation.folds.map((score) => expect.closeTo(score, 8)),
  );
  expect(Math.max(spark.models[0].test.r2, ...spark.models[0].validation.folds)).toBeLessThanOrEqual(0);
});

test("empty columns, one level, a level of empty text, a decimal target and tiny weights", async () => {
  const { spark, tabfit } = await both(workspace(), mixedCsv(300), {
    prepare: Object.entries({
      y: "if(won, 1.0, 0.0)",
      part: "regexp_extract(colour, 'gr.', 0)",
      flag: "if(b > 0, 'x', NULL)",
      no_number: "double(NULL)",
      no_text: "string(NULL)",
      share: "(abs(noise) + 1) / 1000",
    }).map(([column, expression]) => ({ step: "derive", column, expression })),
    target: "y",
    features: ["a", "part", "flag", "no_number", "no_text"],
    weightColumn: "share",
    // No test row is positive.
    split: { testWhere: "NOT won AND noise > 0.5" },
    validation: "none",
    models: [
      ...[false, true].map((dropLast) => ({
        name: `dropLast ${dropLast}`,
        kind: "linear",
        params: { regParam: 0.05, tol: 1e-9, "encoding.dropLast": dropLast },
      })),
      { name: "newton", kind: "boosting", params: { maxIter: 20, maxDepth: 2 } },
    ],
  });
  const losses = ({ models }) => models.map(({ test }) => test?.logLoss);
  expect(losses(spark)).toEqual(losses(tabfit).map((loss, at) => expect.closeTo(loss, at < 2 ? 3 : 1)));
  expect(spark.models[0].test.recall).toBeNull();
});

test("hundreds of columns, and cells that the sample lacked", async () => {
  const random = seeded(7);
  const names = Array.from({ length: 300 }, (_, at) => `v${at}`);
  const rows = Array.from({ length: 30 }, () => names.map(() => random.normal().toFixed(2)));
  const { script } = sparkScript(
    await planOf(csvOf(names, rows), {
      prepare: [{ step: "dropMissing" }],
      target: "v0",
      features: ["v1"],
      validation: "none",
      models: [{ name: "linear", kind: "linear" }],
    }),
  );
  const space = workspace();
  space.write("data", csvOf(names, [...rows, rows[0].with(5, "<0.1"), rows[0].with(6, "")]));
  const report = await space.submit(script, ["data"]);
  expect(report.rows).toMatchObject({ read: 32, prepared: 30 });
  expect(report.notices.at(-1).message).toContain("{'v5': 1}");
});

test("a sample's copies are groups, and equal features are not", async () => {
  const rows = Array.from({ length: 200 }, (_, row) => `${"pq"[row % 2]},${(row % 2) + row / 1000}\n`);
  const { spark } = await both(workspace(), `kind,y\n${rows.join("")}`, {
    prepare: [{ step: "sample", fraction: 1, withReplacement: true }],
    target: "y",
    validation: "none",
    models: [{ name: "linear", kind: "linear" }],
  });
  expect(spark.models[0].test.r2).toBeGreaterThan(0.9);
});

test.each(["an array", "lines"])("nested JSON records, as %s", async (shape) => {
  const random = seeded(5);
  const records = Array.from({ length: 200 }, (_, row) => {
    const [x, kind] = [random.normal(), random.pick(["a", "b"])];
    return { at: { x, in: { kind } }, tags: [row], y: 2 * x + (kind === "a" ? 3 : 0) + random.normal() / 10 };
  });
  const text =
    shape === "lines"
      ? records.map((each) => JSON.stringify(each)).join("\n")
      : JSON.stringify(records, null, 1);
  const { spark, tabfit } = await both(workspace(), text, {
    target: "y",
    features: ["at.x", "at.in.kind"],
    validation: "none",
    models: [{ name: "linear", kind: "linear" }],
  });
  expect(spark.rows.prepared).toBe(tabfit.rows.prepared);
  expect(spark.models[0].test.r2).toBeGreaterThan(0.99);
});

test.skipIf(lacksShared("Parquet on Spark"))(
  "Parquet in order of time, with XGBoost saved and scored",
  async () => {
    const space = workspace();
    const { script, spark, tabfit } = await both(
      space,
      readFileSync(sharedPath("data/taxi-2025.parquet")),
      {
        prepare: [{ step: "filter", where: "fare_amount BETWEEN 3 AND 100 AND trip_distance > 0" }],
        target: "fare_amount",
        features: ["trip_distance", "passenger_count", "store_and_fwd_flag", "tpep_pickup_datetime"],
        validation: { folds: 2, timeColumn: "tpep_pickup_datetime" },
        models: [
          { name: "newton", kind: "boosting", params: { maxIter: 40, maxDepth: 3, earlyStoppingRounds: 5 } },
        ],
      },
      ["--save", "model"],
    );
    expect(spark.rows.prepared).toBe(tabfit.rows.prepared);
    expect(spark.rows.test).toBe(tabfit.rows.test);
    expect(spark.models[0].test.r2).toBeCloseTo(tabfit.models[0].test.r2, 1);
    expect(spark.models[0].validation.mean / tabfit.models[0].validation.mean).toBeCloseTo(1, 1);
    await space.submit(script, ["--load", "model", "--score", "data", "--out", "scored.csv"]);
    const scored = await scoredRows(space, "scored.csv");
    expect(scored.filter(({ prediction }) => prediction !== null)).toHaveLength(tabfit.rows.read);
  },
);

test("free text beside a number, saved and scored", async () => {
  const space = workspace();
  const rows = reviewRows(800).map((row, at) => ({
    ...row,
    review: at % 40 ? row.review.replaceAll("tasty", "很好吃") : "",
  }));
  const { script, spark, tabfit } = await both(
    space,
    tableCsv(rows),
    {
      target: "liked",
      features: ["review", "x"],
      encoding: { scale: "standard" },
      split: { testWhere: "CAST(abs(x) * 1000 AS INT) % 4 = 0" },
      validation: { folds: 2 },
      models: [
        { name: "linear", kind: "linear", params: { regParam: 0.001, standardization: false } },
        { name: "forest", kind: "forest", params: { numTrees: 20, maxDepth: 8 } },
        { name: "newton", kind: "boosting", params: { maxIter: 60, maxDepth: 3, stepSize: 0.3 } },
      ],
    },
    ["--save", "model"],
  );
  expect(spark.models[0].test.areaUnderROC).toBeCloseTo(tabfit.models[0].test.areaUnderROC, 1);
  expect(spark.models[0].coefficients.map(({ column }) => column).sort()).toEqual([
    "review (log length)",
    "x",
  ]);
  // The number alone gives about 0.75.
  for (const { test } of spark.models) expect(test.areaUnderROC).toBeGreaterThan(0.85);
  await space.submit(script, ["--load", "model", "--score", "data", "--out", "scored.csv"]);
  expect((await scoredRows(space, "scored.csv")).filter(({ prediction }) => prediction)).toHaveLength(800);
});
