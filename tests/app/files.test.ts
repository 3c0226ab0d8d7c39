import { gzipSync } from "node:zlib";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { parquet, workbook } from "../io/format-files.ts";
import { mixedCsv } from "../support/runs.ts";
import {
  app,
  act,
  currentEntry,
  currentExperiment,
  currentProject,
  editExperiment,
  shownRun,
  openData,
  openTestFile,
  readAgain,
  restoreRun,
  settle,
  train,
  undo,
  csv,
  file,
  repeated,
  failure,
  waysOn,
  withMemory,
} from "./open-page.ts";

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

  test("leaves the bar with its problem when it is a project's own", async () => {
    act.putFile({ file: file("%PDF-1.7", "kept.csv"), experiment: app.BLANK });
    await vi.waitUntil(() => app.preview().problem, 60_000);
    expect(app.preview().problem).toMatch(/PDF/);
  });

  test("offers them for text", async () => {
    await openData(file('a,b\n1,"open\n2,3\n'));
    expect(waysOn()).toEqual(["Read quotes as plain text", "Choose how to read it"]);
  });

  test("offers the sheets that a workbook has", async () => {
    await openData(file(await book(), "book.xlsx"), { read: { sheet: "Gone" } });
    expect(waysOn()).toEqual(['Read "Sales"']);
    failure().waysOn[0].take();
    await vi.waitUntil(() => currentEntry().file.name === "book.xlsx", 60_000);
  });

  test("is sampled for the SQL console, but not as a test file", async () => {
    withMemory(200e3);
    await openTestFile(repeated(50));
    expect(failure().message).toMatch(/can hold [^.]*\. Give a file with fewer rows\.$/);
    await openData(repeated(50), { opens: false });
    expect(waysOn()[0]).toBe("Read a sample");
    failure().waysOn[0].take();
    const other = await vi.waitUntil(() => currentProject().files[1], 60_000);
    expect(other.experiment.read.sample.rows).toBeLessThan(10_000);
  });
});

describe("a file like the open one", () => {
  const ROWS = "id,level,kind\n1,-200,a\n2,4,b\n3,6,a\n";
  const READ = { missing: ["-200"], types: { id: "text", level: "integer" } };
  const names = () => currentProject().files.map(({ file }) => file.name);

  beforeEach(async () => {
    await openData(file(ROWS, "may.csv"));
    await readAgain(READ);
    editExperiment({ target: "kind", features: ["id", "level"] });
  });

  test("takes its reading options and set-up, and leaves it in the project", async () => {
    await openData(file(`${ROWS}4,8,b\n`, "june.csv"));
    expect(currentExperiment()).toMatchObject({ data: "june.csv", read: READ, target: "kind" });
    expect([names(), currentEntry().misfit]).toEqual([["first.csv", "may.csv", "june.csv"], undefined]);
  });

  test("keeps the options beside a new column of text", async () => {
    await openData(file(ROWS.replaceAll("\n", ",note\n"), "june.csv"));
    expect([currentExperiment().read, currentEntry().misfit]).toEqual([READ, undefined]);
  });

  test("is read afresh where those options would lose values", async () => {
    await openData(file(ROWS.replace("4", "4.5"), "june.csv"));
    expect(app.openTable().columns[1]).toMatchObject({ type: "number", missing: 0 });
    expect(currentEntry()).toMatchObject({
      experiment: { target: "kind" },
      misfit: { droppedReading: true },
    });
  });

  test("replaces it under the same name, keeping the options of the columns that are left", async () => {
    await openData(file("level,kind\n-200,a\n4,b\n", "may.csv"));
    expect([names(), currentEntry().misfit.lacking]).toEqual([["first.csv", "may.csv"], ["id"]]);
    expect(currentExperiment().read).toEqual({ missing: ["-200"], types: { level: "integer" } });
    act.keepSetUp(["id"]);
    expect(currentExperiment().features).toEqual(["level"]);
    undo();
    undo();
    await settle();
    expect([app.openTable().rowCount, currentExperiment().read]).toEqual([3, READ]);
  });

  test("is the same file if it has the same bytes, whatever its date", async () => {
    const before = currentProject();
    await openData(new File([ROWS], "may.csv", { lastModified: 1 }));
    expect(currentProject()).toBe(before);
  });

  const tables = () => app.sqlSources(currentProject().files, currentProject().open);

  test.each(["x,y", "id,y,z"])(
    "in name only stands beside it, and takes its name in queries: %s",
    async (head) => {
      await openData(file(`${head}\n${head.replace(/\w+/g, "1")}\n`, "may.csv"));
      const targets = tables().map(({ name, entry }) => [name, entry.experiment.target]);
      expect(Object.fromEntries(targets)).toEqual({ first: "won", may: undefined, may_2: "kind" });
    },
  );

  test("takes the name in queries when it replaces a version that a run brought back", async () => {
    await openData(file(csv, "first.csv"));
    await train();
    await openData(file(mixedCsv(150), "first.csv"));
    await restoreRun(shownRun());
    await openData(file(mixedCsv(100), "first.csv"));
    expect(
      await tables()
        .find(({ name }) => name === "first")
        .file.text(),
    ).toBe(mixedCsv(100));
  });
});
