/** The script's text. `npm run test:spark` runs scripts for real. */
import { expect, onTestFinished, test } from "vitest";
import { SPARK_LEARNERS } from "../../src/export/spark/learners.ts";
import { literal } from "../../src/export/spark/python.ts";
import { sparkScript } from "../../src/export/spark/script.ts";
import { MIXED_FEATURES, mixedCsv, planOf } from "../support/runs.ts";

const csv = mixedCsv(120);
const linear = { name: "m", kind: "linear" };
const keysOf = (keys) => ({ target: "won", features: MIXED_FEATURES, models: [linear], ...keys });
const exported = async (keys, data = csv) => sparkScript(await planOf(data, keysOf(keys)));
const model = (kind, rest) => ({ models: [{ name: "m", kind, ...rest }] });
const withoutStrings = (script) => script.replace(/"""[^]*?"""|"(?:[^"\\\n]|\\.)*"/g, "");

test("a literal escapes what could end a string or hide in it", () => {
  expect(literal(['a"\\\n\u2028\u202e\u{e0041}é', true, 1e-7])).toBe(
    String.raw`["a\"\\\n\u2028\u202e\U000e0041é", True, 1e-7]`,
  );
});

test("users' text is only ever inside strings", async () => {
  const name = '"""); MARK\n# \\';
  const { script } = await exported({
    name,
    prepare: [
      { step: "rename", column: "a", to: name },
      { step: "derive", column: `${name}y`, expression: `if(won, 'MARK"', 'MARK\\n')` },
    ],
    target: `${name}y`,
    features: [name, "colour"],
    encoding: { buckets: { [name]: 3 } },
    models: [
      { name, kind: "boosting", params: { minInfoGain: 1 }, grid: { [`encoding.buckets.${name}`]: [2, 3] } },
    ],
  });
  expect(script).toContain(literal(name));
  expect(withoutStrings(script)).not.toContain("MARK");
});

test("an experiment that Spark can repeat exactly has no differences, and only the parts it needs", async () => {
  const { script, differences } = await exported({ split: { testWhere: "b > 1" }, validation: "none" });
  expect(differences).toEqual([]);
  expect(script).toContain("LogisticRegression(regParam=0, elasticNetParam=0)");
  expect(script).not.toMatch(/xgboost|CrossValidator|def moment|"size": |\.collect\(|toPandas/);
});

test("columns are listed once, but for those whose plain name would clash", async () => {
  const data = csv.replace("a,b", "a b,a-b");
  const { script } = await exported({ features: ["a-b", "a b", "colour"] }, data);
  expect(script).toContain('NUMBERS = ["a-b"]\nCATEGORIES = ["colour"]\nTITLES = {"a_b_1": "a b"}');
  expect(script).toContain('inputCols=named(NUMBERS) + ["a_b_1"]');
  expect(script).toContain('outputCols=named(NUMBERS, "filled") + ["a_b_1__filled"]');
  expect(script).not.toMatch(/# (if|unless|%%) /);
});

test("a grid is a loop where Spark takes its values as they are, and else a list of cells", async () => {
  const { script } = await exported(model("boosting", { grid: { stepSize: [0.1, 0.3] } }));
  expect(script).toContain('learning_rate=cell["stepSize"]');
  expect(script).toContain('for cell in grid({"stepSize": [0.1, 0.3]})');
  const mixed = await exported(model("boosting", { grid: { update: ["newton", "gradient"] } }));
  expect(mixed.script).toMatch(
    /"newton"\}, [^]*?SparkXGBClassifier[^]*?"gradient"\}, [^]*?GBTClassifier\(maxIter=20/,
  );
});

test.for([
  ["does not stratify", {}],
  ["no leave-one-out", { validation: { leaveOneOut: true } }],
  ["no SGD", model("linear", { params: { solver: "sgd" } })],
  ["no greedy search", model("tree", { grid: { maxDepth: [1, 2] }, search: { method: "greedy" } })],
  ["no minInstancesPerNode", model("boosting", { params: { minInstancesPerNode: 5 } })],
  ["no colsampleByTree", model("boosting", { params: { update: "gradient", colsampleByTree: 0.5 } })],
  ["only two classes", { target: "size", ...model("boosting", { params: { update: "gradient" } }) }],
  ["meanAbove", { encoding: { meanAbove: 2 } }],
  ["minLevelCount", { encoding: { minLevelCount: 2 } }],
  ["threshold by a rule", { threshold: "f1" }],
  ["other random numbers", { prepare: [{ step: "filter", where: "rand(1) < 0.9" }] }],
  ["does not calibrate", { calibrate: true }],
  [
    "whatever their group",
    {
      predictFor: { new: "size" },
      validation: "none",
      ...model("boosting", { params: { earlyStoppingRounds: 2 } }),
    },
  ],
  ["skipRows", { read: { skipRows: { last: 1 } } }],
  ["however many", { encoding: { meanAbove: 50 } }],
  ["timeLimit", { timeLimit: 60 }],
  ["at most 256 bins", model("tree", { params: { maxBins: 1000 } })],
  [
    'whatever other data holds: "same"',
    { features: undefined, prepare: [{ step: "derive", column: "same", expression: "1" }] },
  ],
  ["reads them all", { read: { sample: { rows: 100 } } }],
])("names what differs: %s", async ([words, keys]) => {
  const { script, differences } = await exported(keys);
  const { message } = differences.find((notice) => notice.message.includes(words));
  expect(script.split("# The experiment")[0]).toContain(literal(message));
});

test("names the lines that Spark would take for data", async () => {
  const [header, ...rows] = csv.trimEnd().split("\n");
  const lines = [
    header,
    header.replace(/[^,]+/g, "($&)"),
    ...rows.toSpliced(9, 0, header),
    "Source: our own",
  ];
  const { differences } = await exported({}, lines.join("\n"));
  const said = differences.map(({ message }) => message).join("\n");
  expect(said).toMatch(/one line as the header.*\n.*repeated headers.*\n.*below the table/);
});

/** The differences of an expression over `whole` numbers, `code`s as text, a `day`, its `dated` and the yes-or-no `agreed`. */
async function quirks(expression) {
  const prepare = [
    { step: "rename", column: "won", to: "agreed" },
    ...Object.entries({
      whole: "bigint(b)",
      code: "string(b)",
      day: "timestamp_seconds(b)",
      dated: "to_date(day)",
      result: expression,
    }).map(([column, expression]) => ({ step: "derive", column, expression })),
  ];
  const { differences } = await exported({ target: "amount", prepare });
  return differences.filter(({ code }) => code === "spark-steps").map(({ message }) => message);
}

test.for([
  ["ucase(agreed)", "type to text"],
  ["agreed || colour", "type to text"],
  ["CAST(agreed AS STRING)", "type to text"],
  ["agreed IN ('yes')", "type to text"],
  ["code = 2", "double()"],
  ["whole % 0.1", "decimals"],
  ["year(day) * 100000000", "overflow"],
  ["if(b > 0, agreed, colour)", "type to text"],
  ["b div 2", "bigint(a / b)"],
  ["round(b, whole)", "not a constant"],
  ["to_date(day) + whole", "int()"],
  ["date_add(day, whole)", "int()"],
  ["unix_timestamp(code)", "timestamp()"],
  ["Dated || 'x'", "without a time"],
  ["int(dated)", "without a time"],
  ["coalesce(dated, code)", "without a time"],
  ["code IN (day)", "as text"],
  ["CAST(agreed AS TIMESTAMP)", "microsecond"],
  ["boolean(to_date(day))", "NULL"],
  ["locate('0', code, whole)", "gives 0"],
])("names the part of an expression that differs: %s", async ([part, words]) => {
  const messages = await quirks(`isnull(${part})`);
  expect(messages).toEqual([expect.stringContaining(words)]);
  expect(messages[0]).toContain(part);
});

test.for([
  "if(agreed AND agreed = 'yes', 'rand()', upper(colour))",
  "string(b > 0)",
  "string(day) || string(timestamp(dated)) || year(dated) || locate('0', code, 2)",
  "b * 0.1 + whole div 2 + round(b, -1)",
  "date_add(day, 7) < day + INTERVAL 2 HOURS",
  "timestampdiff(HOUR, day, day) IN (1, 2) OR whole = '2'",
])("finds no difference in %s", async (expression) => {
  expect(await quirks(expression)).toEqual([]);
});

test("classes that differ only in case can each name a column", async () => {
  const prepare = [{ step: "derive", column: "y", expression: "if(won, 'a', 'A')" }];
  expect((await exported({ prepare, target: "y" })).script).toContain('"spark.sql.caseSensitive": "true"');
});

test("groups are not ranked in one partition", async () => {
  const { script } = await exported({ validation: { folds: 2, groupColumn: "noise" } });
  expect(script).toContain("def cut_by_group");
  expect(script).not.toContain("Window");
});

test("after an automatic run it exports the best single model, though the blend won", async () => {
  const plan = await planOf(csv, keysOf({ models: undefined }));
  const done = (name, kind, mean, best = {}) => ({ name, kind, status: "done", validation: { mean }, best });
  const models = [
    done("Logistic", "linear", 0.8),
    done("Forest", "forest", 0.85, { numTrees: 77 }),
    done("Blend", "blend", 0.9),
  ];
  const { script, differences } = sparkScript(plan, { winner: "Blend", models } as never);
  expect(script).toMatch(/RandomForestClassifier\(\s*numTrees=77/);
  expect(script).not.toContain("LogisticRegression");
  expect(differences.map(({ message }) => message).join()).toContain("The blend that won has no equivalent");
  expect(() => sparkScript(plan)).toThrow("No model finished");
});

test("a model with a trend gives way to the best without one, and is named", async () => {
  const prepare = [{ step: "derive", column: "day", expression: "timestamp_seconds(bigint(b * 1e7))" }];
  const keys = { prepare, target: "amount", features: ["a", "day"], predictFor: { later: "day" } };
  const plan = await planOf(csv, keys);
  const models = [
    { name: "Trend", kind: "boosting", validation: { mean: 1 }, best: { "encoding.trend": "add" } },
    { name: "Forest", kind: "forest", validation: { mean: 2 }, best: {} },
  ].map((one) => ({ ...one, status: "done" }));
  const { script, differences } = sparkScript(plan, { winner: "Trend", models } as never);
  expect(script).toContain('("Forest", "forest"');
  const said = differences.map(({ message }) => message).join();
  expect([said.includes('"Trend" did better'), said.includes("blend")]).toEqual([true, false]);
});

test("the threshold is the run's, as a number", async () => {
  const plan = await planOf(csv, keysOf({ threshold: "f1" }));
  const report = { winner: "m", models: [{ name: "m", threshold: { value: 0.125, rule: "f1" } }] };
  expect(sparkScript(plan, report as never).script).toContain("\nTHRESHOLD = 0.125\n");
});

test("sum rows and wild values that Tabfit left out are named", async () => {
  const rows = Array.from({ length: 60 }, (_, row) => [row % 7, row === 5 ? 1e6 : row]);
  const sums = [0, 1].map((at) => rows.reduce((sum, row) => sum + row[at], 0));
  const data = `shop,a,y\n${rows.map((row) => `s,${row}\n`).join("")}Total,${sums}\n`;
  const { script, differences } = await exported({ target: "y", features: ["a"], keepOutliers: false }, data);
  expect(differences.map(({ message }) => message).join()).toMatch(
    /1 wild value of "y".*rows that sum others/,
  );
  expect(script).toContain("isin([1000000])");
});

test("a family that Spark lacks gives way to the next best, or is refused by name", async () => {
  const { linear } = SPARK_LEARNERS;
  onTestFinished(() => void (SPARK_LEARNERS.linear = linear));
  SPARK_LEARNERS.linear = "unsupported";
  const csv = mixedCsv(200);
  const plan = await planOf(csv, { target: "won", features: MIXED_FEATURES });
  const models = plan.models.map(({ name, kind }, place) => ({
    name,
    kind,
    status: "done",
    best: {},
    validation: { mean: 0.9 - place / 10 },
  }));
  const { script, differences } = sparkScript(plan, { models, winner: "Logistic" });
  expect(differences.map(({ message }) => message)).toContain(
    '"Logistic" did better, but Spark has no such learner. Its validation ROC AUC was 0.9000, against 0.8000 for "Boosting".',
  );
  expect(script).toContain("SparkXGBClassifier(");
  expect(() => sparkScript(plan, { models: models.slice(0, 1), winner: "Logistic" })).toThrow(
    '"Logistic" cannot be exported to Spark',
  );
});

test("a network is left out of the listed models, and alone it is refused", async () => {
  const network = { name: "net", kind: "neural", grid: { dropout: [0, 0.2] } };
  const [own, without] = [await exported({ models: [network, linear] }), await exported({})];
  expect(own.differences.map(({ message }) => message)).toContain(
    '"net" is left out, as Spark has no such learner.',
  );
  const afterDifferences = ({ script }) => script.split("# The experiment")[1];
  expect(afterDifferences(own)).toBe(afterDifferences(without));
  await expect(exported({ models: [network] })).rejects.toThrow('"net" cannot be exported to Spark');
});

test("an amount's loss and constraints reach the learners that have them, and the others say what they do", async () => {
  const prepare = [{ step: "derive", column: "count", expression: "floor(abs(amount))" }];
  const models = [
    { name: "line", kind: "linear", grid: { loss: ["poisson", "tweedie", "absolute"] } },
    { name: "trees", kind: "boosting", params: { loss: "quantile", quantile: 0.9 } },
  ];
  const keys = { prepare, target: "count", task: "regression", monotone: { b: -1 }, models };
  const { script, differences } = await exported({ ...keys, features: ["colour", "a", "b"] });
  const code = script.replace(/\s+/g, " ");
  for (const part of [
    'family="poisson", link="log"',
    "variancePower=1.5, linkPower=0",
    "InUnits(shift_to=0.5)",
  ])
    expect(code).toContain(part);
  expect(code).toMatch(/quantile_alpha=0.9, monotone_constraints="\(0,-1\)"/);
  const notes = differences.map(({ message }) => message).join("\n");
  expect(notes).toContain('"line": The script fits it without the monotone constraints');
  expect(notes).toContain('"line": Spark has no linear model with the absolute loss');
  // A helper that is named only inside a string would be left out.
  for (const name of ["quantile_of", "average", "non_negative", "predicting"])
    expect(script).toContain(`def ${name}(`);
});
