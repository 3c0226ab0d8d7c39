import { csv, range } from "../tests/support/forecast-rows.ts";
import { seeded } from "../tests/support/random.ts";
import { expect, test } from "./support/fixtures.ts";
import { untilSaved } from "./support/studio.ts";
import { fromCsv } from "./support/synthetic.ts";

const { normal } = seeded(1);
const blobOf = (row) => (row < 150 ? 0 : row < 250 ? 1 : 2);
const CENTRES = [
  [20, 20],
  [40, 20],
  [30, 45],
];
const ODD_ROW = 17;
const rows = range(300).map((row) => [
  `r${row}`,
  ...CENTRES[blobOf(row)].map((centre) => (centre + normal()).toFixed(2)),
]);

test("finds groups and unusual rows in a dropped file, and keeps them through a reload", async ({
  studio,
  page,
}) => {
  await studio.open();
  const odd = rows.with(ODD_ROW, [`r${ODD_ROW}`, 20, -30]);
  await studio.drop(studio.file("points.csv", csv("code,width,depth", odd)));
  await page.getByRole("button", { name: "Find groups?" }).click();
  await page.getByRole("button", { name: "Find groups", exact: true }).click();
  await expect(page.getByRole("list", { name: "Groups" }).getByRole("listitem")).toHaveCount(3);
  await page.getByRole("textbox", { name: "Name of group 3" }).fill("Deep");
  const map = page.getByRole("figure", { name: "Map of the rows" });
  await expect(map).toContainText("Deep");
  await map.getByRole("application").press("Enter");
  await expect(page.getByRole("dialog")).toContainText(/r\d+/);
  await page.keyboard.press("Escape");
  const { text } = await studio.download("Download rows");
  const grouped = fromCsv(text);
  expect(grouped.map(({ cluster }) => Number(cluster))).toEqual(range(300).map((row) => blobOf(row) + 1));
  expect(grouped.at(-1).cluster_name).toBe("Deep");

  const job = page.getByRole("combobox", { name: "Job" });
  await job.selectOption("outliers");
  await page.getByRole("button", { name: "Find unusual rows" }).click();
  const oddest = page.getByRole("table", { name: "Unusual rows" }).getByRole("row").nth(1);
  await expect(oddest).toContainText(new RegExp(`^${ODD_ROW + 1}.*depth`));
  expect(fromCsv((await studio.download("Download rows")).text)[0].code).toBe(`r${ODD_ROW}`);

  await untilSaved(page);
  await page.reload();
  await job.selectOption("clusters");
  expect((await studio.download("Download rows")).text).toBe(text);
  await page.getByRole("button", { name: "Score another file" }).click();
  await expect(page.getByRole("link", { name: "Predict" })).toHaveAttribute("aria-current", "page");
  await studio.drop(studio.file("new.csv", "code,width,depth\nn1,30,45\nn2,40,20"));
  expect(fromCsv((await studio.download("Download scored file")).text).map(({ cluster }) => cluster)).toEqual(
    ["3", "2"],
  );
});
