import { describe, expect, test, vi } from "vitest";
import { workbook } from "../io/format-files.ts";
import { MIXED_FEATURES } from "../support/runs.ts";
import {
  app,
  act,
  allRuns,
  currentExperiment,
  editExperiment,
  engine,
  shownRun,
  restoreRun,
  scoreFile,
  settle,
  train,
  csv,
  file,
  scored,
  reload,
} from "./open-page.ts";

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
      act.pickModel(name);
      await scoreFile(file(csv));
      thresholds.push(scored().model.threshold);
    }
    return thresholds;
  }

  test("stays with its model and its run, also through a reload", async () => {
    await train();
    act.setThreshold(shownRun().key, "one", { value: 0.2 });
    expect(await inUse()).toEqual([0.2, 0.5]);
    app.releaseAllBut([]);
    await settle();
    expect(await inUse()).toEqual([0.2, 0.5]);
    await train();
    expect(await inUse()).toEqual([0.5, 0.5]);
    await reload();
    await restoreRun(allRuns()[1]);
    expect(await inUse()).toEqual([0.2, 0.5]);
  });

  test("and the model that was picked outlast the end of the run that they were set in", async () => {
    let end;
    const [real, ending] = [engine.train, new Promise((resolve) => (end = resolve))];
    const spy = vi.spyOn(engine, "train");
    spy.mockImplementationOnce((...args) => real(...args).finally(() => ending));
    const training = train();
    await vi.waitUntil(() => shownRun()?.evaluations.size === 2, 20_000);
    const early = shownRun();
    expect([early.isGoing, allRuns()]).toEqual([true, []]);
    act.setThreshold(early.key, "one", { value: 0.2 });
    expect(await inUse()).toEqual([0.2, 0.5]);
    end();
    await training;
    spy.mockRestore();
    expect(shownRun()).toMatchObject({ id: early.id, number: early.number, released: false });
    expect([shownRun().isGoing, app.runModelInUse()]).toEqual([undefined, "two"]);
    expect(await inUse()).toEqual([0.2, 0.5]);
  });

  test.each([
    ["positive class", ({ classes }) => ({ positive: classes[0] })],
    ["task", () => ({ task: "regression" })],
    ["target in a formula", () => ({ target: undefined, features: undefined, formula: "size ~ ." })],
  ])("has a rule that does not bind another %s, picked before or after", async (_, changesFor) => {
    await train();
    const pick = () => app.pickThreshold(shownRun(), "one", "f1");
    await pick();
    editExperiment({ seed: 2 });
    expect(currentExperiment().threshold).toBe("f1");
    editExperiment(changesFor(shownRun().report));
    expect(currentExperiment()).not.toHaveProperty("threshold");
    await pick();
    expect(currentExperiment()).not.toHaveProperty("threshold");
  });
});
