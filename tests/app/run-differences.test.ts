import { describe, expect, it } from "vitest";
import { differences, summarise } from "../../app/screens/results/history/settings.ts";
import { experimentSchema } from "../../src/experiment/spec/schema.ts";

const FILE = { name: "a.csv", size: 10, lastModified: 1 };

function runOf(number, { report, dataFile = FILE, testFile, ...experiment }) {
  return {
    number,
    key: `run ${number}`,
    dataFile,
    testFile,
    experiment,
    report: {
      target: "y",
      task: "binary",
      classes: ["no", "yes"],
      metric: "areaUnderROC",
      features: ["x", "z"],
      split: { kind: "random", folds: "random" },
      refit: true,
      winner: "m",
      models: [{ name: "m", backend: "cpu" }],
      ...report,
    },
  };
}

const changes = (before, after, thresholds = []) =>
  differences(runOf(1, before), runOf(2, after), [{ key: "run 2", thresholds }]).map((one) =>
    summarise(one).replaceAll("\u00a0", " "),
  );

const tree = (settings = {}) => ({ models: [{ name: "m", kind: "tree", ...settings }] });
const sample = (settings = {}) => ({ prepare: [{ step: "sample", fraction: 0.5, ...settings }] });

const CASES = [
  [{ name: "Second" }, "Title: Second"],
  [{ data: "b.csv", dataFile: { ...FILE, name: "b.csv" } }, "Data: a.csv → b.csv"],
  [{ dataFile: { ...FILE, lastModified: 2 } }, "Data: a.csv → another version of a.csv"],
  [{ seed: 7 }, "Seed: 1234 → 7"],
  [{ read: { delimiter: "\t", types: { seed: "text" } } }, 'Reading: delimiter "tab", types (seed text)'],
  [{ prepare: [{ step: "derive", column: "a", expression: "x + 1" }] }, "Steps: Derive a column: a as x + 1"],
  [{ target: "w", report: { target: "w" } }, "Predicts: y → w"],
  [{ task: "multiclass", report: { task: "multiclass" } }, [/^Task: /, "Positive class: − yes"]],
  [{ positive: "no", report: { classes: ["yes", "no"] } }, "Positive class: yes → no"],
  [{ features: ["x"], report: { features: ["x"] } }, "Features: − z"],
  [{ exclude: ["x"], report: { features: ["z"] } }, "Features: − x"],
  [{ formula: "y ~ x + z - 1" }, "Formula: y ~ x + z - 1"],
  [{ categorical: ["x"] }, "As categories: x"],
  [{ numeric: ["x"] }, "As amounts: x"],
  [{ text: ["x"] }, "As free text: x"],
  [{ keepOutliers: true }, "Keep wild values: no → yes"],
  [{ weightColumn: "w" }, "Weight column: w"],
  [{ loss: { quantile: 0.9 } }, "Loss: quantile 0.9"],
  [{ exposureColumn: "years" }, "Exposure column: years"],
  [{ monotone: { x: -1 } }, "Constraints: never rises as x grows"],
  [{ targetTransform: "log" }, "Target transform: log"],
  [{ nonNegative: false }, "Stop at 0: no"],
  [{ balanceClasses: true }, "Balance the classes: no → yes"],
  [{ dropDuplicates: true }, "Keep one of each row: no → yes"],
  [{ encoding: { buckets: { x: 5 } } }, "Encoding: buckets of x 5"],
  [{ predictFor: { new: "z" } }, "The model is for: more rows like these → new z values"],
  [{ report: { split: { kind: "time", column: "z", folds: "time" } } }, /→ later z values$/],
  [{ split: { testFraction: 0 } }, "Test rows: share 0.25 → share 0"],
  [{ testFile: FILE }, "Test rows: share 0.25 → a.csv"],
  [{ validation: { repeats: 2 } }, "Validation: + repeats 2"],
  [{ metric: "logLoss", report: { metric: "logLoss" } }, /^Metric: /],
  [{ threshold: "f1" }, "Threshold: 0.5 → the best F1"],
  [{ threshold: { share: 0.05 } }, "Threshold: 0.5 → share to flag 0.05"],
  [{ calibrate: false }, "Calibrate the probabilities: yes → no"],
  [{ refit: false, report: { refit: false } }, "Fit again on all rows: yes → no"],
  [{ ...tree(), calibrate: true, keepOutliers: false }, "Models: chosen by Tabfit → m"],
  [{ effort: "quick" }, "Effort: normal → quick"],
  [{ timeLimit: 30 }, "Time limit: 30 s"],
];

describe("the differences between two runs", () => {
  it.each(CASES)("name %j", (after, words) => {
    const lines = [words]
      .flat()
      .map((line) => (typeof line === "string" ? line : expect.stringMatching(line)));
    expect(changes({}, after)).toEqual(lines);
  });

  it("are tried above for every key of the experiment", () => {
    // No run has a forecast, or groups.
    const tried = [
      "format",
      "version",
      "forecast",
      "clusters",
      ...CASES.flatMap(([after]) => Object.keys(after)),
    ];
    expect(Object.keys(experimentSchema.shape).filter((key) => !tried.includes(key))).toEqual([]);
  });

  it("reach into steps and models", () => {
    expect(changes(sample(), sample({ withReplacement: true }))).toHaveLength(1);
    expect(changes(sample(), sample({ fraction: 0.50001 }))).toHaveLength(1);
    expect(changes(tree(), tree({ grid: { maxDepth: [2, 3] } }))).toEqual([
      expect.stringMatching(/^Settings of m: [a-z ]+ 5 → [a-z ]+ 2, 3$/),
    ]);
    expect(changes(tree(), tree({ params: { "encoding.minLevelCount": 9 } }))).toEqual([
      "Settings of m: pool rare levels 9",
    ]);
    const greedy = (grid) => tree({ grid, search: { method: "greedy" } });
    const [maxDepth, maxBins] = [
      [2, 3],
      [8, 16],
    ];
    expect(changes(greedy({ maxDepth, maxBins }), greedy({ maxBins, maxDepth }))).toHaveLength(1);
  });

  it("include a threshold that was set afterwards", () => {
    expect(changes({}, {}, [{ model: "m", value: 0.3 }])).toEqual(["Threshold: 0.5 → 0.3 set for m"]);
  });

  it("are none where defaults are spelt out, or keys come in another order", () => {
    const spelt = {
      seed: 1234,
      effort: "normal",
      threshold: 0.5,
      calibrate: true,
      keepOutliers: false,
      balanceClasses: false,
      predictFor: "similar",
      categorical: [],
      split: { testFraction: 0.25, seed: 1234 },
      validation: { folds: 5, repeats: 1 },
      encoding: { scale: "none", buckets: {} },
      ...sample({ enabled: false }),
    };
    expect(changes({}, spelt)).toEqual([]);
    expect(changes(tree(), tree({ params: { maxDepth: 5 }, search: { method: "grid" } }))).toEqual([]);
    expect(
      changes({ read: { header: true, titleLines: 1 } }, { read: { titleLines: 1, header: true } }),
    ).toEqual([]);
  });
});
