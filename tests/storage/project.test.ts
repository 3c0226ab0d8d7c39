import { readFileSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { parseExperiment } from "../../src/experiment/spec/parse.ts";
import { runFromFile } from "../../src/experiment/stored/run-file.ts";
import { discoveryFromFile } from "../../src/discover/file.ts";
import { discoveredRows } from "../../src/discover/output.ts";
import { readTable } from "../../src/io/read-table.ts";
import { forecastFromFile } from "../../src/forecast/file.ts";
import { forecastTable } from "../../src/forecast/output.ts";
import { readArchive, writeArchive } from "../../src/storage/archive.ts";
import { isProjectFile } from "../../src/storage/recognise.ts";
import { openProject, parseProject } from "../../src/storage/record.ts";
import { keepKeys, writeRecord } from "../../src/storage/write-record.ts";
import { csvBlob } from "../../src/worker/calls/tables.ts";
import { lacksShared, sharedPath } from "../support/shared.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const zip = fixture("v1.tabfit-project.zip");
const stored = JSON.parse(fixture("v1-stored.json"));
const parts = new Map(
  Object.entries(stored.parts).map(([key, text]) => [key, new Blob([Buffer.from(text, "base64")])]),
);
const v1 = JSON.parse(stored.row.text);

async function imported(bytes) {
  const { text, parts } = await readArchive(new Blob([bytes]));
  return { text, ...(await openProject(text, parts, {})) };
}

function edited(edit) {
  const record = JSON.parse(stored.row.text);
  edit(record);
  return JSON.stringify(record);
}

describe("version 1", () => {
  it("of an experiment opens whole", () => {
    const text = fixture("v1.tabfit-experiment.json").toString();
    expect(parseExperiment(text)).toEqual(JSON.parse(text));
  });

  it.each([
    ["stored", () => openProject(stored.row.text, parts, {})],
    ["exported", () => imported(zip)],
  ])("of a project, %s, opens whole", async (_, open) => {
    const { project, unread, best } = await open();
    expect([project.name, project.sql, project.runCount, best, unread]).toEqual([
      "synthetic",
      "select 42",
      2,
      v1.best,
      [],
    ]);
    const [entry] = project.files;
    expect(project.files).toMatchObject([
      { id: project.open, experiment: v1.experiment, explore: v1.explore },
    ]);
    expect(await entry.file.text()).toBe(await parts.get(v1.dataFile).text());
    expect([entry.file.name, entry.testFile.name]).toEqual(["synthetic.csv", "synthetic-test.csv"]);
    expect(project.runs).toMatchObject(
      v1.runs.map(({ number, started, experiment }) => ({ number, started, experiment })),
    );
    // Its one threshold was that of the shown run's best model.
    const model = project.runs[0].results.report.winner;
    expect(project.runs.map(({ thresholds }) => thresholds)).toEqual([[{ model, value: 0.3 }], []]);
    for (const { packed } of project.runs)
      expect([...(await runFromFile(packed)).trained.keys()]).toEqual(["Linear", "Forest"]);
  });

  it.skipIf(lacksShared("the released project"))("of the first release opens whole", async () => {
    const { project, unread } = await imported(
      readFileSync(sharedPath("released/9881052.tabfit-project.zip")),
    );
    expect(project).toMatchObject({
      name: 'Q3/2026: "chür" <b>x</b> 日本',
      files: [{ file: { size: 61194 }, experiment: { data: "titanic.csv", target: "Survived" } }],
      runs: [{ number: 1, thresholds: [{ model: "Forest", value: 0.6 }] }],
      picked: "Forest",
    });
    expect(unread).toEqual([]);
    const [{ packed, results }] = project.runs;
    const models = new Set(["Logistic", "Boosting", "Forest", "Shallow boosting", "Blend"]);
    for (const byName of [results.evaluations, (await runFromFile(packed)).trained])
      expect(new Set(byName.keys())).toEqual(models);
  });

  it("gets the reading that its steps were written for", async () => {
    const { project } = await imported(fixture("v1-misread.tabfit-project.zip"));
    expect(project.files[0].experiment.read.types.dose).toBe("text");
  });

  it("keeps its other files, its interrupted run, and an experiment that was waiting", async () => {
    const { dataFile, testFile, experiment, read } = v1;
    const text = edited((record) => {
      record.otherFiles = [{ file: testFile, experiment }];
      record.unfinished = { dataFile, experiment, backend: "cpu", checkpoints: [v1.runs[0].packed] };
      record.experiment.data = "elsewhere.csv";
      Object.assign(record, { picked: "Forest", threshold: 0.7 });
    });
    const { project } = await parseProject(text, parts);
    expect(project.files.map((entry) => entry.experiment)).toEqual([
      { format: "tabfit-experiment", version: 1, data: "synthetic.csv", read },
      experiment,
    ]);
    expect(project).toMatchObject({
      waiting: { ...experiment, data: "elsewhere.csv" },
      unfinished: [{ experiment, backend: "cpu", checkpoints: [{ size: 6467 }] }],
      runs: [{ thresholds: [{ model: "Forest", value: 0.7 }] }, { thresholds: [] }],
    });
  });

  const linear = { name: "a", kind: "linear" };
  it.each([
    [{ validation: { folds: 1, groupColumn: "plan" } }, { validation: { groupColumn: "plan" } }],
    [{ validation: { folds: 2.5, repeats: NaN } }, { validation: {} }],
    [{ validation: { foldColumn: "" } }, { validation: {} }],
    [{ validation: { trainRatio: NaN } }, { validation: {} }],
    [{ split: { testFraction: NaN, seed: 3 } }, { split: { seed: 3 } }],
    [{ split: { testFraction: 7, seed: 1e99 } }, { split: {} }],
    [
      { encoding: { buckets: { fee: 1, age: 4 }, maxCategories: NaN } },
      { encoding: { buckets: { age: 4 } } },
    ],
    [
      {
        models: [
          { name: "", kind: "linear", params: { regParam: NaN }, grid: { maxIter: [], tol: [1, NaN] } },
        ],
      },
      { models: [{ name: "linear", kind: "linear", params: {}, grid: { tol: [1] } }] },
    ],
    [{ models: [{ ...linear, search: { method: "random", cells: NaN } }] }, { models: [linear] }],
    [
      { models: [], prepare: [{ step: "sample", fraction: NaN }] },
      { models: undefined, prepare: [] },
    ],
  ])("drops only what was half-typed in %j", async (draft, mended) => {
    const { project } = await parseProject(
      edited((record) => Object.assign(record.experiment, draft)),
      parts,
    );
    expect(project.files[0].experiment).toEqual({ ...v1.experiment, ...mended });
  });
});

it("version 2 opens whole, and is written again as it was", async () => {
  const { text, project, parts, best, unread } = await imported(fixture("v2.tabfit-project.zip"));
  expect(project.files.map(({ file, sheet }) => sheet ?? file.name)).toEqual([
    "synthetic.csv",
    "May",
    "June",
  ]);
  expect([project.runs[0].thresholds[0].value, unread]).toEqual([0.3, []]);
  keepKeys(parts);
  const byKey = ({ parts, ...record }) => ({ ...record, parts: new Set(parts) });
  expect(byKey(JSON.parse(writeRecord(project, best).text))).toEqual(byKey(JSON.parse(text)));
});

it("a forecast opens with its future values, and gives the rows that it gave", async () => {
  const { project, unread } = await imported(fixture("v2-forecast.tabfit-project.zip"));
  const [{ futureFile, forecast }] = project.files;
  expect([futureFile.name, forecast.futureFile.name, unread]).toEqual(["plans.csv", "plans.csv", []]);
  const table = forecastTable(await forecastFromFile(forecast.packed), {});
  expect(await (await csvBlob(table)).text()).toBe(await new Blob([fixture("v2-forecast.csv")]).text());
});

it("groups and unusual rows open with their names and models", async () => {
  const { project, unread } = await imported(fixture("v2-groups.tabfit-project.zip"));
  const [{ file, experiment, clusters, outliers }] = project.files;
  const [groups, odd] = await Promise.all(
    [clusters, outliers].map(({ packed }) => discoveryFromFile(packed)),
  );
  const { table } = await readTable(file, {});
  const scored = async ({ model }, name) => [...(await discoveredRows(model, table)).column(name).values];
  expect([experiment.clusters.names[2], unread]).toEqual(["Deep", []]);
  expect(await scored(groups, "cluster")).toEqual(
    [150, 100, 50].flatMap((size, at) => Array(size).fill(at + 1)),
  );
  const [{ row, score }] = odd.report.outliers.rows;
  expect([row, (await scored(odd, "outlier_score"))[row - 1]]).toEqual([18, score]);
});

describe("the validator", () => {
  it.each([
    ["a newer version", (record) => (record.version = 3), /version 3.*newer Tabfit/],
    ["another format", (record) => (record.format = "tabfit-model"), /not a Tabfit project/],
    ["a threshold out of range", (record) => (record.threshold = 2), /threshold/],
    ["steps that are no list", (record) => (record.experiment.prepare = 3), /experiment\.prepare/],
    [
      "an unknown step",
      (record) => (record.runs[1].experiment.prepare[0].step = "x"),
      /runs\[1\]\.experiment/,
    ],
    ["no experiment", (record) => delete record.experiment, /experiment/],
    [
      "a part that is not listed",
      (record) => (record.runs[0].packed = "gone"),
      /"gone", which it does not list/,
    ],
    ["a run as the data", (record) => (record.dataFile = record.runs[0].packed), /does not list/],
    ["a part of another size", (record) => record.parts[0].size++, /"synthetic.csv" has \d+ bytes/],
    ["a missing part", (record) => record.parts.push({ key: "gone", size: 1 }), /"gone" is missing/],
  ])("refuses %s, stored or in a file", async (_, edit, cause) => {
    await expect(parseProject(edited(edit), parts)).rejects.toThrow(cause);
    const file = await writeArchive(edited(edit), parts);
    await expect(imported(await file.arrayBuffer())).rejects.toThrow(cause);
  });

  it("forgets a chart that it does not know, and keeps the rest", async () => {
    const text = edited((record) => (record.explore.studio.kind = "radar"));
    const [{ explore, experiment }] = (await parseProject(text, parts)).project.files;
    expect([explore, experiment]).toEqual([undefined, v1.experiment]);
  });
});

describe("a project file", () => {
  it.each([60, zip.length >> 1, zip.length - 30])("cut to %i bytes is known and refused", async (length) => {
    const file = new File([zip.subarray(0, length)], "any.zip");
    expect(await isProjectFile(file)).toBe(true);
    await expect(readArchive(file)).rejects.toThrow(/cut short or is damaged/);
  });

  it("with one byte changed is refused", async () => {
    const changed = Uint8Array.from(zip);
    changed[zip.length >> 1] ^= 1;
    await expect(readArchive(new Blob([changed]))).rejects.toThrow(/damaged/);
  });

  it("is known and read when it was zipped again inside a folder", async () => {
    const again = zipSync({ "__MACOSX/work/._tabfit-project.json": new Uint8Array(4), work: unzipSync(zip) });
    expect(await isProjectFile(new File([again], "work.zip"))).toBe(true);
    expect((await imported(again)).project.runs).toHaveLength((await imported(zip)).project.runs.length);
  });

  it("is not mistaken for data", async () => {
    expect(await isProjectFile(new File(["PK,name\n1,a"], "data.zip"))).toBe(false);
  });
});
