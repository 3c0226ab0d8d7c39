import { dirname } from "node:path";
import { bytesOf, formatFixture, parquet, workbook } from "../tests/io/format-files.ts";
import { expect, test } from "./support/fixtures.ts";
import { untilSaved } from "./support/studio.ts";

test("opens pasted cells, a workbook's sheets, and several files as one", async ({ studio, page }) => {
  const header = (name) => page.getByRole("columnheader", { name });
  const choose = (...paths) => page.getByLabel("Data file").setInputFiles(paths);
  await page.context().grantPermissions(["clipboard-write"]);
  await studio.open();
  await page.evaluate(() => navigator.clipboard.writeText("fruit\tprice\r\nPear\t1,5\r\nFig\t2,25\r\n"));
  await page.keyboard.press("ControlOrMeta+V");
  await expect(header("price")).toContainText("number");

  const book = await workbook({
    Sales: [["Sales of 2024"], [], ["shop", "day"], ["North", new Date(0)]],
    Staff: [
      ["person", "age"],
      ["Ada", 36],
    ],
  });
  await choose(studio.file("book.xlsx", await bytesOf(book)));
  await expect(header("day")).toContainText("date");
  await expect(page.getByRole("cell").last()).toHaveText("1970-01-01");
  await page.getByRole("combobox", { name: "Sheet" }).selectOption("Staff");
  await expect(header("age")).toContainText("integer");
  expect((await studio.experiment()).read).toEqual({ sheet: "Staff" });
  await page.getByRole("button", { name: "Reading options" }).click();
  await expect(page.getByLabel("Title lines")).toBeVisible();
  await expect(page.getByLabel("Delimiter")).toBeHidden();

  await choose(studio.file("cut.xlsx", (await bytesOf(book)).subarray(0, 900)));
  await expect(studio.alert).toContainText("damaged or cut short");
  await expect(page.getByRole("button", { name: "Choose how to read it" })).toBeHidden();

  const first = studio.file("trips-1.csv", "km,city\n1,Bern\n2,Oslo\n");
  const second = parquet({ city: ["STRING", ["Lima"]], km: ["DOUBLE", [3.5]] });
  await choose(first, studio.file("trips-2.parquet", await bytesOf(second)));
  await expect(page.getByRole("heading", { name: "trips (2 files)" })).toBeVisible();
  await expect(page.getByText("3 rows · 2 columns")).toBeVisible();

  await choose(first, studio.file("trips-3.csv", "km,town\n4,Riga\n"));
  await expect(studio.alert).toContainText('"trips-3.csv" lacks the column "city"');
  await page.getByRole("combobox", { name: "File", exact: true }).selectOption("trips-2.parquet");
  await expect(page.getByText("1 row · 2 columns")).toBeVisible();

  await choose(first, "tests/storage/fixtures/v1.tabfit-project.zip");
  await expect(studio.alert).toContainText("Import a project by itself");
});

test("tells JSON records from an experiment, and opens Feather and a workbook as shown", async ({
  studio,
  page,
}) => {
  const header = (name) => page.getByRole("columnheader", { name });
  const records = [1, 2, 4].map((km) => ({ trip: { km }, target: km > 1 ? "far" : "near" }));
  const experiment = { format: "tabfit-experiment", version: 1, target: "target" };
  await studio.open();
  await page
    .getByLabel("Data file")
    .setInputFiles([
      studio.file("set-up.json", JSON.stringify(experiment)),
      studio.file("trips.json", JSON.stringify({ data: records })),
    ]);
  await expect(header("trip.km")).toContainText("integer");
  await expect.poll(async () => (await studio.experiment()).target).toBe("target");
  await page.getByRole("button", { name: "Reading options" }).click();
  await expect(page.getByLabel("Decimal mark").first()).toBeVisible();
  await expect(page.getByLabel("Title lines")).toBeHidden();

  for (const name of ["types-lz4.feather", "types-zstd.feather"]) {
    await studio.drop(studio.file(name, await bytesOf(formatFixture(name))));
    await expect(page.getByRole("heading", { name })).toBeVisible();
    await expect(header("float32")).toContainText("number");
  }

  await studio.drop(studio.file("book.xlsx", await bytesOf(formatFixture("libreoffice-1904.xlsx"))));
  await expect(page.getByText("00501", { exact: true }).first()).toBeVisible();
  await page.getByRole("button", { name: "Reading options" }).click();
  await page.getByLabel("Formatted cells").selectOption("As stored");
  await page.getByRole("button", { name: "Read again" }).click();
  await expect(header("zip")).toContainText("integer");
});

test("a dropped folder is one table, and its project opens again @slow", async ({ studio, page }) => {
  const marker = studio.file("trips/_SUCCESS", "");
  // More than a browser lists at once.
  for (let part = 0; part < 105; part++)
    studio.file(`trips/year=2024/part-${part}.csv`, `km,city\n${part},Bern\n`);
  studio.file("trips/year=2025/part-0.csv", "km,city\n7,Oslo\n");
  await studio.open();
  await studio.drop(dirname(marker));
  await expect(page.getByText("106 rows · 3 columns")).toBeVisible();
  await untilSaved(page);
  await page.reload();
  await expect(page.getByRole("columnheader", { name: "year" })).toContainText("2025");
});

test("SQL adds a workbook's other sheet, and keeps a chart's settings @slow", async ({ studio, page }) => {
  const book = await workbook({
    Sales: [
      ["shop", "sold"],
      ["North", 3],
    ],
    Staff: [
      ["shop", "people"],
      ["North", 2],
    ],
  });
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  await studio.open();
  await studio.drop(studio.file("book.xlsx", await bytesOf(book)));
  await studio.goTo("SQL");
  await page.getByLabel("Add a sheet of book.xlsx").selectOption("Staff");
  await expect(page.getByRole("listitem", { name: "book_staff" })).toContainText("1 row");
  await press("Run the query");
  await press("Chart");
  await page.getByRole("radio", { name: "Pie" }).click();
  await press("Rows");
  await press("Chart");
  await expect(page.getByRole("radio", { name: "Pie" })).toBeChecked();
});
