import { SAMPLES } from "../app/samples/samples.ts";
import { expect, test } from "./support/fixtures.ts";

test("each sample opens in one click, ready to train @slow", async ({ studio, page }) => {
  for (const { title, file, experiment } of SAMPLES) {
    await studio.open();
    await page.getByRole("region", { name: "Samples" }).getByRole("button", { name: title }).click();
    await expect(page.getByRole("heading", { name: file })).toBeVisible({ timeout: 30_000 });
    if (experiment.target) await expect(studio.target).toHaveValue(experiment.target);
    else await expect(page.getByRole("combobox", { name: "Job" })).toHaveValue(experiment.task);
    if (title !== "Penguins") continue;
    await studio.train();
    expect(await studio.confusion()).toHaveLength(3);
  }
});

test("offers a template to a file that has its columns", async ({ studio, page }) => {
  const rows = ["chevy nova", "vw rabbit", "ford pinto"].map(
    (name, index) => `20,4,100,${index === 2 ? "?" : 90},2000,${14 + index},72,1,${name}`,
  );
  const header = "mpg,cylinders,displacement,horsepower,weight,acceleration,year,origin,name";
  const offer = page.getByRole("button", { name: "Auto acceleration" });
  await studio.open();
  await studio.drop(studio.file("mine.csv", [header, ...rows].join("\n")));
  await offer.click();
  await expect(page.getByText(/^2 rows · 10 columns/)).toBeVisible();
  await expect(studio.target).toHaveValue("acceleration");
  await expect(offer).toBeHidden();
});
