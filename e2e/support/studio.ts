import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { testFile } from "./test-file.ts";

const RUN_TIMEOUT = { timeout: 200_000 };

export const untilSaved = (page) => expect(page.getByText("Saved", { exact: true })).toBeVisible();

/** Drives the page as a user would, by accessible names. */
export class Studio {
  constructor(page, url, testInfo) {
    Object.assign(this, { page, url, testInfo });
    this.target = page.getByRole("combobox", { name: "Target" });
    this.trainButton = page.getByRole("button", { name: "Train" });
    this.stopButton = page.getByRole("button", { name: "Stop" });
    this.leaderboard = page.getByRole("table", { name: "Leaderboard" });
    this.alert = page.getByRole("alert");
  }

  async open(query = "") {
    await this.page.goto(this.url + query);
    await expect(this.page.getByLabel("Data file")).toBeVisible();
  }

  file(name, content) {
    return testFile(this.testInfo, name, content);
  }

  /** A drag of one or more files on disk, through the browser's own input handling. Returns the function that lets go. */
  async drag(path) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: [path].flat(), dragOperationsMask: 1 };
    const send = (type) => session.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
    await send("dragEnter");
    await send("dragOver");
    return () => send("drop");
  }

  async drop(path, promise = /^Drop to /) {
    const letGo = await this.drag(path);
    await expect(this.page.getByRole("heading", { name: promise })).toBeVisible();
    await letGo();
  }

  async goTo(screen) {
    const link = this.page.getByRole("navigation").getByRole("link", { name: screen });
    await link.click();
    await expect(link).toHaveAttribute("aria-current", "page");
  }

  /** Replaces the models. `models` maps a learner's label to the text to type for each parameter. */
  async setUp({ folds, models }) {
    const { page } = this;
    await this.goTo("Set-up");
    await page.getByRole("textbox", { name: "Folds" }).fill(String(folds));
    const byHand = page.getByRole("button", { name: "Choose the models myself" });
    if (await byHand.isVisible()) await byHand.click();
    await page.getByRole("button", { name: "Let Tabfit choose" }).waitFor();
    const removers = page.getByRole("button", { name: /^Remove/ });
    while ((await removers.count()) > 1) await removers.last().click();
    await page.getByRole("textbox", { name: "Name", exact: true }).fill("Spare");
    for (const [label, parameters] of Object.entries(models)) {
      await page.getByRole("button", { name: `Add ${label}` }).click();
      for (const [name, text] of Object.entries(parameters)) await this.parameter(label, name).fill(text);
    }
    await page.getByRole("button", { name: "Remove Spare" }).click();
  }

  parameter(model, name) {
    return this.page.getByRole("group", { name: model }).getByRole("textbox", { name });
  }

  async train() {
    await this.trainButton.click();
    await this.finished();
  }

  async finished() {
    await expect(this.leaderboard.or(this.alert)).toBeVisible(RUN_TIMEOUT);
    await expect(this.stopButton).toBeHidden(RUN_TIMEOUT);
    await expect(this.alert).toBeHidden();
    // The results are drawn after the run bar.
    await expect(this.page.getByRole("button", { name: "Download report" })).toBeVisible();
  }

  /** Unfolds the leaderboard's settings, times and back ends. */
  showSettings() {
    return this.page.getByRole("button", { name: "Settings and times", pressed: false }).click();
  }

  modelRow(name) {
    return this.leaderboard
      .locator("tbody")
      .getByRole("row")
      .filter({ has: this.page.getByRole("rowheader", { name }) });
  }

  async scores(name) {
    const [validation, test] = await this.modelRow(name).getByRole("cell").allInnerTexts();
    return { validation: numberIn(validation), test: numberIn(test) };
  }

  /** [actual][predicted]. */
  async confusion() {
    const table = this.page.getByRole("table", { name: "Confusion matrix" });
    await table.waitFor();
    const rows = await table.locator("tbody tr").all();
    return Promise.all(rows.map(async (row) => (await row.getByRole("cell").allInnerTexts()).map(numberIn)));
  }

  async report() {
    return JSON.parse((await this.download("Download report")).text);
  }

  async experiment() {
    return JSON.parse((await this.download("Save experiment")).text);
  }

  /** By a button's name, or by any locator. */
  async download(button) {
    const control = button.click ? button : this.page.getByRole("button", { name: button });
    const [download] = await Promise.all([this.page.waitForEvent("download"), control.click()]);
    const path = this.testInfo.outputPath(download.suggestedFilename());
    await download.saveAs(path);
    return { path, text: readFileSync(path, "utf8") };
  }
}

const numberIn = (text) => parseFloat(text.replaceAll(",", "").replace("−", "-"));
