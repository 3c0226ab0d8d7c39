import { expect, test } from "./support/fixtures.ts";
import { subscribers, toCsv } from "./support/synthetic.ts";

const CHURN = {
  format: "tabfit-experiment",
  version: 1,
  name: "churn study",
  data: "subscribers.csv",
  read: { types: { months: "text" } },
  prepare: [{ step: "filter", where: "plan = 'monthly'" }],
  target: "churned",
};

const ROWS = subscribers(200, 3);
const MONTHLY = new RegExp(`^${ROWS.filter(({ plan }) => plan === "monthly").length} rows`);

const months = (page) => page.getByRole("columnheader", { name: /^months/ });

test("applies an experiment after its data, saves it, and keeps it through bad files", async ({
  studio,
  page,
}) => {
  await studio.open();
  await studio.drop(studio.file("subscribers.csv", toCsv(ROWS)));
  await expect(months(page)).toContainText(/integer/i);
  await studio.drop(studio.file("churn.json", JSON.stringify(CHURN)));
  await expect(page.getByText(MONTHLY)).toBeVisible();
  await expect(months(page)).toContainText(/text/i);

  for (const [changes, cause] of [
    [{ targte: "fee" }, '"targte" is not known'],
    [{ read: { types: { mnths: "text" } } }, 'Did you mean "months"?'],
    [{ format: "notebook" }, '"format"'],
  ]) {
    await studio.drop(studio.file("bad.json", JSON.stringify({ ...CHURN, ...changes })));
    await expect(studio.alert).toContainText(cause);
    await page.getByRole("button", { name: "Dismiss" }).click();
  }

  await studio.drop(
    studio.file("other.json", JSON.stringify({ ...CHURN, data: "x.csv", read: {}, target: "x" })),
  );
  await page.getByRole("button", { name: "Discard the experiment" }).click();
  await expect(months(page)).toContainText(/text/i);

  const saved = await studio.download("Save experiment");
  expect(saved.path).toMatch(/churn-study\.tabfit-experiment\.json$/);
  expect(JSON.parse(saved.text)).toEqual(CHURN);
});

test("an experiment waits for data that suits it", async ({ studio, page }) => {
  const { read, ...plain } = CHURN;
  await studio.open();
  await studio.drop(studio.file("churn.json", JSON.stringify(plain)));
  await expect(page.getByText("is waiting for its data")).toBeVisible();
  await studio.drop(studio.file("other.csv", "a,b\n1,2\n"));
  await expect(page.getByText("does not suit this file")).toBeVisible();
  await studio.drop(studio.file("renamed.csv", toCsv(ROWS)));
  await expect(page.getByText(MONTHLY)).toBeVisible();
  await expect(studio.target).toHaveValue("churned");
  await expect(page.getByText("does not suit this file")).toBeHidden();
});
