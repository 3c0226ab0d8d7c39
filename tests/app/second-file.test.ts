import { afterEach, expect, test } from "vitest";
import { mixedCsv } from "../support/runs.ts";
import { startPage } from "./page.ts";

await startPage();
const { perform } = await import("../../app/state/activity.ts");
const { readAgain } = await import("../../app/state/data-file.ts");
const { openFile } = await import("../../app/state/files.ts");
const { clearProject } = await import("../../app/state/project-restore.ts");
const { useSecondFile } = await import("../../app/state/second-file.ts");
const { closeTestFile } = await import("../../app/state/test-file.ts");
const { chooseTarget, useWorkspace } = await import("../../app/state/workspace.ts");

afterEach(clearProject);

const fresh = mixedCsv(30, 2);
const open = (files) =>
  openFile(
    ...Object.entries({ "train.csv": mixedCsv(60), ...files }).map(([name, text]) => new File([text], name)),
  );

async function state() {
  await perform({ busy: "", failed: "" }, async () => {});
  const { data, test, experiment } = useWorkspace.getState();
  return [data.table.rowCount, experiment.target, test?.file.name, useSecondFile.getState().second?.role];
}

test("a test file with the answers outlasts the choice of a target and another reading, until it is closed", async () => {
  await open({ "test.csv": fresh });
  chooseTarget("won");
  await readAgain({ types: { noise: "text" } });
  expect(await state()).toEqual([60, "won", "test.csv", "test"]);
  expect(useWorkspace.getState().test.table.columns[2].type).toBe("text");
  closeTestFile();
  chooseTarget("size");
  expect(await state()).toEqual([60, "size", undefined, undefined]);
});

test("the column that the second file lacks is the target, and a sample submission is no data", async () => {
  await open({ "sample_submission.csv": "a,size\n1,small\n", "test.csv": fresh.replace(/,\w+$/gm, "") });
  expect(await state()).toEqual([60, "size", undefined, "score"]);
  expect(useSecondFile.getState().second.submission).toEqual(["a", "size"]);
});

test("a file with a blank column is scored for that target, and tested on for another", async () => {
  await open({ "test.csv": fresh.replace(/,(yes|no),/g, ",,") });
  expect(await state()).toEqual([60, "won", undefined, "score"]);
  chooseTarget("amount");
  expect(await state()).toEqual([60, "amount", "test.csv", "test"]);
  chooseTarget("won");
  expect(await state()).toEqual([60, "won", undefined, "score"]);
});
