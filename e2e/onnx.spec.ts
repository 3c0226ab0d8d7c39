import { readFileSync } from "node:fs";
import { env, InferenceSession, Tensor } from "onnxruntime-web";
import { expect, test } from "./support/fixtures.ts";
import { fromCsv, subscribers, toCsv } from "./support/synthetic.ts";

env.wasm.numThreads = 1;

test("a run's model and a loaded one export to ONNX, with their threshold", async ({ studio }) => {
  const { page } = studio;
  await studio.open();
  await studio.drop(studio.file("synthetic.csv", toCsv(subscribers(200, 1))), "Drop to open this file");
  await studio.target.selectOption("churned");
  await studio.setUp({ folds: 2, models: { "Linear model": { regParam: "0.01", elasticNetParam: "0" } } });
  await studio.train();
  await page.getByRole("link", { name: "Use this model" }).click();
  await page.getByLabel("Flag a probability above").fill("0.2");
  const exported = await studio.download("Export ONNX");
  const notes = page.getByRole("region", { name: "ONNX export" });
  await expect(notes).toContainText("churned-Linear-model.onnx");
  await expect(notes).toContainText("no preparation steps");

  const session = await InferenceSession.create(readFileSync(exported.path));
  await page.getByLabel("File to score").setInputFiles(studio.file("new.csv", toCsv(subscribers(50, 2))));
  const rows = fromCsv((await studio.download("Download scored file")).text);
  expect(rows.filter((row) => (row.prediction === "yes") !== row.probability_yes > 0.2)).toEqual([]);
  const numberOf = (cell) => ({ "": NaN, true: 1, false: 0 })[cell] ?? Number(cell);
  const feeds = session.inputMetadata.map(({ name, type }) => [
    name,
    new Tensor(
      type,
      rows.map((row) => (type === "string" ? row[name] : numberOf(row[name]))),
    ),
  ]);
  const { prediction } = await session.run(Object.fromEntries(feeds));
  expect(prediction.data).toEqual(rows.map((row) => row.prediction));

  const bytes = readFileSync(exported.path);
  await studio.goTo("Results");
  await page.getByRole("button", { name: "Export", exact: true }).click();
  await page.getByRole("menuitem", { name: "Model as ONNX" }).click();
  await expect(notes).toContainText("a threshold of 0.2");
  expect(readFileSync((await studio.download("Download model")).path)).toEqual(bytes);
  await page.keyboard.press("Escape");
  await studio.goTo("Predict");
  await studio.download("Export ONNX");

  const saved = await studio.download("Save model");
  await studio.drop(saved.path, "Drop to open this experiment or model");
  await expect(notes).toBeHidden();
  expect(readFileSync((await studio.download("Export ONNX")).path)).toEqual(bytes);
});
