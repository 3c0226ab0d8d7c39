import { expect } from "@playwright/test";
import { subscribers, toCsv, withSpend } from "./synthetic.ts";

/** Opens a small table with an experiment of these keys. */
export async function start(studio, keys) {
  const give = (name, content) =>
    studio.page.getByLabel("Data file").setInputFiles(studio.file(name, content));
  await studio.open();
  await give("synthetic.csv", toCsv(withSpend(subscribers(200, 3), 4)));
  await expect(studio.target).toBeVisible();
  const experiment = {
    format: "tabfit-experiment",
    version: 1,
    target: "churned",
    validation: { folds: 2 },
    ...keys,
  };
  await give("set-up.json", JSON.stringify(experiment));
  await expect(studio.target).toHaveValue(experiment.target);
}

export const engineOf = (page) => page.workers().findLast((worker) => worker.url().includes("engine-thread"));
