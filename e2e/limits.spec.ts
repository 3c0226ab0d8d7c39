import { mixedCsv } from "../tests/support/csv.ts";
import { expect, test } from "./support/fixtures.ts";

/** The engine asks how much memory the device has each time it needs to know. */
async function setDeviceMemory(page, gibibytes) {
  const engine = page.workers().find((worker) => worker.url().includes("engine-thread"));
  await engine.evaluate((value) => {
    Object.defineProperty(navigator, "deviceMemory", { value, configurable: true });
  }, gibibytes);
}

/** Chooses a file of a gigabyte that holds one megabyte many times over. */
function chooseEndless(input, csv) {
  return input.evaluate((element, text) => {
    const start = text.indexOf("\n") + 1;
    const rows = new Blob([text.slice(start).repeat(Math.ceil(1e6 / text.length))]);
    const picked = new DataTransfer();
    picked.items.add(new File([text.slice(0, start), ...Array(1000).fill(rows)], "endless.csv"));
    element.files = picked.files;
    element.dispatchEvent(new Event("change", { bubbles: true }));
  }, csv);
}

test("a file too large is stopped, refused, sampled and scored @slow", async ({ studio, page }) => {
  const csv = mixedCsv(300);
  const long = studio.file("long.csv", csv + csv.slice(csv.indexOf("\n") + 1).repeat(499));
  const dataFile = page.getByLabel("Data file").first();
  const stop = page.getByRole("status").getByRole("button", { name: "Stop" });
  await studio.open();

  await chooseEndless(dataFile, csv);
  await expect(stop).toBeVisible();
  await stop.click();
  await expect(stop).toBeHidden();
  await expect(studio.alert).toBeHidden();

  await setDeviceMemory(page, 0.002);
  await dataFile.setInputFiles(long);
  await expect(studio.alert).toContainText("this tab can hold 1.9 MB");
  await page.getByRole("button", { name: "Read a sample" }).click();
  await expect(page.getByText(/random sample of [\d,]+ of the 150,000 rows/)).toBeVisible();
  await page.getByRole("button", { name: "Reading options" }).click();
  await page.getByRole("textbox", { name: "Sample" }).fill("300");
  await page.getByRole("button", { name: "Read again" }).click();
  await expect(page.getByText("random sample of 300 of the 150,000 rows")).toBeVisible();

  await studio.target.selectOption("won");
  await studio.goTo("Set-up");
  await expect(studio.alert).toContainText(/needs at least .* of memory/);
  await setDeviceMemory(page, 8);
  await studio.setUp({ folds: 2, models: { "Decision tree": {} } });
  await expect(page.getByText(/Training needs about .* This tab can hold 7.7 GB/)).toBeVisible();
  await studio.train();

  await studio.goTo("Predict");
  await page.getByLabel("File to score").setInputFiles(long);
  await expect(page.getByText(/150,000 rows scored/)).toBeVisible();
  const lines = (await studio.download("Download scored file")).text.trimEnd().split("\n");
  expect(lines).toHaveLength(150_001);
  const unnumbered = lines.map((line) => line.replace(/^\d+,/, ""));
  expect(unnumbered.slice(-300)).toEqual(unnumbered.slice(1, 301));

  await setDeviceMemory(page, 0.002);
  await page.getByLabel("File to score").setInputFiles(long);
  await expect(page.getByText(/The first [\d,]+ rows are shown/)).toBeVisible();
  await page.getByLabel("Top", { exact: true }).fill("140000");
  const top = (await studio.download("Download scored file")).text.trimEnd().split("\n");
  expect(top).toHaveLength(140_001);
  expect(top.some((line) => parseInt(line) > 149_700)).toBe(true);
});
