import { gzipSync } from "node:zlib";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { parseProject } from "../../src/storage/record.ts";
import { parquet, workbook } from "../io/format-files.ts";
import { experimentOf, MIXED_FEATURES, mixedCsv } from "../support/runs.ts";
import { startPage } from "./page.ts";

const { engine, delay, page } = await startPage();
const { useActivity } = await import("../../app/state/activity.ts");
const { openData, readAgain } = await import("../../app/state/data-file.ts");
const { openFile } = await import("../../app/state/files.ts");
const { loadModels, restoreRun, resumeRun } = await import("../../app/state/history.ts");
const { useScreen } = await import("../../app/state/navigation.ts");
const { useOtherFiles } = await import("../../app/state/other-files.ts");
const { loadModel, scoreFile, usePrediction } = await import("../../app/state/prediction.ts");
const { prepareAgain, usePreview } = await import("../../app/state/preview.ts");
const { clearProject, loadProject } = await import("../../app/state/project-restore.ts");
const { snapshot } = await import("../../app/state/project-snapshot.ts");
const { pickModel, releaseRuns, useRun } = await import("../../app/state/run.ts");
const { addSqlFile, runSql, useSql } = await import("../../app/state/sql.ts");
const { useReadingStop } = await import("../../app/state/stop-reading.ts");
const { openTestFile } = await import("../../app/state/test-file.ts");
const { setThreshold } = await import("../../app/state/threshold.ts");
const { stop, train } = await import("../../app/state/training.ts");
const { editExperiment, useWorkspace } = await import("../../app/state/workspace.ts");

const csv = mixedCsv(200);
const file = (content, name = "file") => new File([content], name);
const repeated = (times) => file(csv + csv.slice(csv.indexOf("\n") + 1).repeat(times - 1), "long.csv");
const failure = () => useActivity.getState().failure;
const waysOn = () => failure().waysOn.map(({ label }) => label);
const shownRun = () => useRun.getState().run;
const withMemory = (bytes) => vi.stubEnv("TABFIT_MEMORY_GB", String(bytes / 1e9));
const scored = () => usePrediction.getState().scored;

const SET_UP = {
  target: "won",
  features: MIXED_FEATURES,
  validation: { folds: 2 },
  models: ["one", "two"].map((name) => ({ name, kind: "linear" })),
};

beforeEach(async () => {
  clearProject();
  await openData(file(csv, "first.csv"));
  editExperiment(SET_UP);
});
afterEach(() => vi.unstubAllEnvs());

/** What a reload would find. */
function saved(edit = (record) => record) {
  const { text, parts } = snapshot("project", []);
  const sizes = new Map([...parts].map(([key, { size }]) => [key, size]));
  return [parseProject(JSON.stringify(edit(JSON.parse(text))), sizes), parts, true, () => {}];
}

describe("a file that cannot be read", () => {
  const cut = (blob) => blob.slice(0, blob.size - 30);
  const book = () =>
    workbook({
      Sales: [
        ["a", "b"],
        [1, 2],
      ],
    });

  test.each([
    ["Parquet", async () => cut(parquet({ a: ["DOUBLE", [1, 2]] })), /damaged/],
    ["workbook", async () => cut(await book()), /damaged/],
    ["gzip", async () => gzipSync(csv).subarray(0, 900), /damaged/],
    ["PDF", async () => "%PDF-1.7", /PDF/],
    ["empty", async () => "", /empty/],
  ])("offers no options where none can help: %s", async (_, make, cause) => {
    await openData(file(await make()));
    expect([failure().message, waysOn()]).toEqual([expect.stringMatching(cause), []]);
  });

  test("offers them for text", async () => {
    await openData(file('a,b\n1,"open\n2,3\n'));
    expect(waysOn()).toEqual(["Read quotes as plain text", "Choose how to read it"]);
  });

  test("offers the sheets that a workbook has", async () => {
    await openData(file(await book(), "book.xlsx"), experimentOf({ read: { sheet: "Gone" } }));
    expect(waysOn()).toEqual(['Read "Sales"']);
    failure().waysOn[0].take();
    await vi.waitUntil(() => useWorkspace.getState().data.name === "book.xlsx", 60_000);
  });

  test("is sampled for the SQL console, but not as a test file", async () => {
    withMemory(200e3);
    await openTestFile(repeated(50));
    expect(failure().message).toMatch(/can hold [^.]*\. Give a file with fewer rows\.$/);
    await addSqlFile(repeated(50));
    expect(waysOn()[0]).toBe("Read a sample");
    failure().waysOn[0].take();
    const other = await vi.waitUntil(() => useOtherFiles.getState()[0], 60_000);
    expect(other.experiment.read.sample.rows).toBeLessThan(10_000);
  });
});

test("any sheet of a workbook can be scored, and stays chosen", async () => {
  await train();
  const sheet = (rows) => [MIXED_FEATURES, ...Array(rows).fill([1, 2, 3, "red"])];
  const book = file(await workbook({ May: sheet(2), June: sheet(3) }));
  await scoreFile(book);
  expect(scored()).toMatchObject({ rowCount: 2, contents: [{ names: ["May", "June"], read: ["May"] }] });
  await scoreFile(book, { sheet: "June" });
  expect(scored()).toMatchObject({ rowCount: 3, chosen: { sheet: "June" }, contents: [{ read: ["June"] }] });
});

describe("a threshold", () => {
  async function inUse() {
    const thresholds = [];
    for (const name of ["one", "two"]) {
      pickModel(name);
      await scoreFile(file(csv));
      thresholds.push(scored().model.threshold);
    }
    return thresholds;
  }

  test("stays with its model and its run, also through a reload", async () => {
    await train();
    setThreshold(shownRun(), "one", 0.2);
    expect(await inUse()).toEqual([0.2, 0.5]);
    releaseRuns([shownRun()]);
    await loadModels(shownRun());
    expect(await inUse()).toEqual([0.2, 0.5]);
    await train();
    expect(await inUse()).toEqual([0.5, 0.5]);
    await (await loadProject(...saved())).show();
    await restoreRun(useRun.getState().history[1]);
    expect(await inUse()).toEqual([0.2, 0.5]);
  });

  test("of a project that holds only one goes to the picked model", async () => {
    await train();
    await (await loadProject(...saved((record) => ({ ...record, picked: "two", threshold: 0.7 })))).show();
    expect(await inUse()).toEqual([0.5, 0.7]);
  });
});

describe("memory", () => {
  async function review() {
    usePreview.setState({ checked: undefined });
    prepareAgain();
    await vi.waitUntil(() => usePreview.getState().checked, 60_000);
    return usePreview.getState().review;
  }
  /** Of 10,000 rows of seven columns, with 4 bytes a cell at the least. */
  const LEAST_BYTES = 10_000 * 7 * 4;

  test("that a test table holds counts, for reading and for training", async () => {
    await openTestFile(repeated(50));
    withMemory(2 * LEAST_BYTES);
    expect(await openData(repeated(25))).toBe(false);
    vi.unstubAllEnvs();
    const { leastBytes, mostBytes } = (await review()).memory;
    withMemory(mostBytes - LEAST_BYTES);
    expect((await review()).notices.map(({ code }) => code)).toContain("memory-tight");
    withMemory(leastBytes - LEAST_BYTES);
    expect((await review()).problem).toMatch(/^With its test file, this run needs at least/);
    const { data, experiment, test } = useWorkspace.getState();
    await expect(engine.train(data.table.id, experiment, "cpu", () => {}, test.table.id)).rejects.toThrow(
      "test file",
    );
  });

  test("that earlier runs hold counts for reading, and is freed for a run that may need it", async () => {
    await openData(repeated(50));
    await train();
    await openData(file(csv, "second.csv"));
    withMemory(2 * LEAST_BYTES);
    expect(await openData(repeated(25))).toBe(false);
    vi.unstubAllEnvs();
    await train();
    const released = () => useRun.getState().history.map((run) => run.released === true);
    expect(released()).toEqual([false, false]);
    const { mostBytes, earlierBytes } = (await review()).memory;
    expect(earlierBytes).toBeGreaterThan(LEAST_BYTES);
    withMemory(mostBytes + LEAST_BYTES);
    await train();
    expect(released()).toEqual([false, true, true]);
  });
});

describe("work that takes time", () => {
  async function withModelFile(open) {
    await train();
    const model = await engine.saveModel((await engine.keepModel(shownRun().id, "one")).id);
    return () => open(file(model, "model.json"));
  }
  async function screenAfter(start, method, meanwhile) {
    location.hash = "#sql";
    useScreen.setState("sql");
    const goOn = delay(method);
    const done = start();
    await goOn.isHeld;
    meanwhile();
    goOn();
    await done;
    // As late as a browser could tell of it.
    page.dispatchEvent(new Event("hashchange"));
    return [useScreen.getState(), location.hash];
  }
  const explore = () => (location.hash = "#explore");

  const jobs = [
    ["a data file", "open", "data", async () => () => openData(file(csv, "second.csv"))],
    ["a model file", "loadModel", "predict", () => withModelFile(loadModel)],
    ["a dropped model file", "readExperiment", "predict", () => withModelFile(openFile)],
    [
      "a data file and a model file together",
      "open",
      "predict",
      () => withModelFile((model) => openFile(file(csv, "second.csv"), model)),
    ],
    [
      "a run of other data",
      "open",
      "sql",
      async () => {
        await train();
        await openData(file(csv, "second.csv"));
        return () => restoreRun(shownRun());
      },
    ],
    [
      "a resumed run",
      "open",
      "results",
      async () => {
        const { data, experiment } = useWorkspace.getState();
        await openData(file(csv, "second.csv"));
        useRun.setState({ unfinished: { dataFile: data.file, experiment, backend: "cpu", checkpoints: [] } });
        return resumeRun;
      },
    ],
    ["a run that fails", "train", "sql", async () => (withMemory(1000), train)],
  ];

  describe.each(jobs)("on %s", (_, method, itsScreen, setUp) => {
    test(`ends on ${itsScreen}`, async () => {
      expect(await screenAfter(await setUp(), method, () => {})).toEqual([itsScreen, `#${itsScreen}`]);
    });

    test("leaves the user on a screen that they chose meanwhile", async () => {
      expect(await screenAfter(await setUp(), method, explore)).toEqual(["explore", "#explore"]);
    });
  });

  test.each([
    ["the reader's doubts", () => openData(file("day,n\n1/2/2024,1\n3/4/2024,2\n"))],
    ["that the experiment does not suit", () => openData(file("n\n1\n2\n"), experimentOf(SET_UP))],
  ])("shows %s wherever the user went", async (_, start) => {
    expect(await screenAfter(start, "open", explore)).toEqual(["data", "#data"]);
  });

  test("names a screen in the address after Back has emptied it", async () => {
    const start = () => openData(file(csv, "second.csv"));
    expect(await screenAfter(start, "open", () => (location.hash = ""))).toEqual(["data", "#data"]);
  });
});

describe("while the engine is busy", () => {
  test("an edit outlasts a second reading of the file", async () => {
    const goOn = delay("open");
    const reading = readAgain({ missing: ["?"] });
    await vi.waitUntil(() => useReadingStop.getState().stop);
    editExperiment({ seed: 7 });
    goOn();
    await reading;
    expect(useWorkspace.getState().experiment).toMatchObject({ seed: 7, read: { missing: ["?"] } });
  });

  test("stopping a file leaves the experiment that came with it unopened", async () => {
    const before = useWorkspace.getState().experiment;
    const unsubscribe = useReadingStop.subscribe(({ stop }) => stop?.());
    await openFile(file(csv, "b.csv"), file(JSON.stringify(experimentOf({ target: "size" })), "b.json"));
    unsubscribe();
    expect(useWorkspace.getState().experiment).toBe(before);
  });

  test("the run that is restored last has the last word, and one whose data fails changes nothing", async () => {
    await train();
    await openData(file(csv, "second.csv"));
    await train();
    const [second, first] = useRun.getState().history;
    await Promise.all([restoreRun(first), restoreRun(second)]);
    expect(useWorkspace.getState().data.name).toBe("second.csv");
    withMemory(1000);
    await restoreRun(first);
    expect(failure().message).toMatch(/memory/);
    expect(useWorkspace.getState().experiment).toBe(second.experiment);
  });

  test("a Stop ends a run that is being resumed, which keeps its cells", async () => {
    const { data, experiment } = useWorkspace.getState();
    const checkpoints = [new Blob(["cells"])];
    useRun.setState({ unfinished: { dataFile: data.file, experiment, backend: "cpu", checkpoints } });
    const goOn = delay("restoreCheckpoints");
    const resuming = resumeRun();
    await vi.waitUntil(() => useRun.getState().live);
    stop();
    goOn();
    await resuming;
    expect([shownRun(), useRun.getState().unfinished.checkpoints]).toEqual([undefined, checkpoints]);
  });

  test("a project does not replace one whose run has just started", async () => {
    const goOn = delay("train");
    const loading = loadProject(...saved());
    const training = train();
    await expect(loading).rejects.toThrow("A run is going");
    goOn();
    await training;
  });

  test("a query's late failure does not reach the next project", async () => {
    const goOn = delay("sqlQuery");
    const query = runSql("FROM nowhere", []);
    clearProject();
    goOn();
    await query;
    expect(useSql.getState()).toMatchObject({ running: false, outcome: undefined });
  });
});
