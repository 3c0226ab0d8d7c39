import { expect } from "@playwright/test";
import { retype } from "./editor.ts";

/** Drives the Prepare screen. */
export class Preparing {
  constructor(studio) {
    const { page } = studio;
    Object.assign(this, { studio, page });
    this.form = page.getByRole("form", { name: "Step form" });
    this.steps = page.getByRole("list", { name: "Steps" }).getByRole("listitem", { name: /^Step/ });
    this.preview = page.getByRole("table", { name: "Preview" });
  }

  async open(path) {
    await this.studio.open("?backend=cpu");
    await this.page.getByLabel("Data file").setInputFiles(path);
    await this.studio.goTo("Prepare");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Sets controls by their labels: a select to its option, any other to its text. */
  async enter(values, within = this.form) {
    for (const [label, value] of Object.entries(values)) {
      const control = within.getByLabel(label, { exact: true });
      const tag = await control.evaluate((element) => element.tagName);
      if (tag === "SELECT") await control.selectOption(value);
      else if (tag === "DIV") await retype(control, value);
      else await control.fill(value);
    }
  }

  async start(title, values = {}) {
    await expect(this.button(title).or(this.button("Add a step")).first()).toBeVisible();
    if (!(await this.button(title).isVisible())) await this.button("Add a step").click();
    await this.button(title).click();
    await this.enter(values);
  }

  tick(name) {
    return this.form.getByRole("checkbox", { name, exact: true }).check();
  }

  async apply() {
    await this.button("Apply").click();
    await expect(this.form).toBeHidden();
  }

  async add(title, values) {
    await this.start(title, values);
    await this.apply();
  }

  /** `merges` maps each new name to the levels that it takes. */
  async merge(column, merges) {
    await this.start("Merge levels", { Column: column });
    for (const [index, [into, levels]] of Object.entries(merges).entries()) {
      if (index > 0) await this.button("Add another merge").click();
      for (const level of levels) {
        await this.enter({ "Search the levels": level });
        await this.tick(level);
      }
      await this.enter({ "Merge into": into });
    }
  }

  async csv() {
    return (await this.studio.download("Download the prepared table")).text.trim().split(/\r?\n/);
  }
}
