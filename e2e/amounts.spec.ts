import { motorPolicies } from "../scripts/samples/claims.js";
import { expect, test } from "./support/fixtures.ts";
import { fromCsv, toCsv } from "./support/synthetic.ts";

test("a dropped file of claims gives counts in proportion to exposure", async ({ studio, page }) => {
  await studio.open();
  await studio.drop(studio.file("policies.csv", toCsv(motorPolicies(2000, 1))));
  await studio.target.selectOption("claims");
  await studio.goTo("Set-up");
  await expect(page.getByLabel("Pick the best by")).toHaveValue("poissonDeviance");
  await page.getByRole("button", { name: "Predict in proportion to it" }).click();
  await page.getByText("Counts and amounts (1 set)").click();
  await expect(page.getByLabel("In proportion to")).toHaveValue("exposure");
  await page.getByText("One direction only").click();
  await page.getByLabel("Constrain a column").selectOption("power_kw");
  await page.getByRole("textbox", { name: "Folds" }).fill("2");
  await studio.train();
  await expect(page.getByRole("figure", { name: "Actual against predicted, by group" })).toBeVisible();

  const fresh = motorPolicies(2000, 2);
  const [first] = fresh;
  const variants = [
    { ...first, exposure: 2 * first.exposure },
    { ...first, power_kw: 3 * first.power_kw },
  ];
  await studio.goTo("Predict");
  await studio.drop(studio.file("next-year.csv", toCsv([...variants, ...fresh])));
  const scored = fromCsv((await studio.download("Download scored file")).text);
  const [longer, stronger, ...predictions] = scored.map(({ prediction }) => Number(prediction));
  expect(longer / predictions[0]).toBeCloseTo(2, 9);
  expect(stronger).toBeGreaterThan(predictions[0]);
  expect(Math.min(...predictions)).toBeGreaterThan(0);
  const total = (values) => values.reduce((sum, value) => sum + value);
  expect(Math.abs(total(predictions) / total(fresh.map(({ claims }) => claims)) - 1)).toBeLessThan(0.2);
});
