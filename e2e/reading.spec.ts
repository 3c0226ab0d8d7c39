import { expect, test } from "./support/fixtures.ts";

const CSV = "code,level,flag\n10,-200,0\n20,4,1\n30,6,1\n";

test("reads the file again with the options chosen, and undoes that", async ({ studio, page }) => {
  const header = (name) => page.getByRole("columnheader", { name });
  const options = page.getByRole("button", { name: "Reading options" });
  const readAgain = page.getByRole("button", { name: "Read again" });
  await studio.open();
  await studio.drop(studio.file("codes.csv", CSV));
  await options.click();
  await page.getByLabel("Its type").selectOption("text");
  await page.getByLabel("Missing values").fill("n/a, -200");
  await readAgain.click();
  await expect(readAgain).toBeHidden();
  await expect(header("code")).toContainText("text");
  await expect(header("level")).toContainText("1 missing");
  const read = { types: { code: "text" }, alsoMissing: ["n/a", "-200"] };
  expect((await studio.experiment()).read).toEqual(read);

  // Without a header there is no column "code", so this reading fails and changes nothing.
  await options.click();
  await page.getByLabel("First line").selectOption("Data");
  await readAgain.click();
  await expect(studio.alert).toContainText('"code"');
  expect((await studio.experiment()).read).toEqual(read);

  await page.getByRole("button", { name: "Undo" }).click();
  await expect(header("code")).toContainText("integer");
  await expect(header("level")).toContainText("0 missing");
});

test("a file that fails leads to its options, and notices settle doubts in one click", async ({
  studio,
  page,
}) => {
  const button = (name) => page.getByRole("button", { name });
  const rows = page.getByRole("table", { name: "Rows" }).or(page.getByRole("grid", { name: "Rows" }));
  const file = studio.file(
    "parts.csv",
    'Made,by,us\npart,city,sold\n"12 pipe,Oslo,04/03/2024\nnut,OSLO,05/03/2024\nbolt,Oslo,06/03/2024\n',
  );
  await studio.open();
  await page.getByLabel("Data file").setInputFiles(file);
  await expect(studio.alert).toContainText("Line 3");
  await button("Choose how to read it").click();
  await expect(page.getByRole("list", { name: "Start of the file" })).toContainText('"12 pipe');
  await page.getByLabel("Title lines").fill("1");
  await button("Read again").click();
  await button("Read quotes as plain text").click();
  await expect(rows).toContainText("2024-04-03");

  await button("Read the day first").click();
  await expect(rows).toContainText("2024-03-04");
  await button("Reading options").click();
  await button("Merge them").click();
  await expect(rows).not.toContainText("OSLO");
  expect(await studio.experiment()).toMatchObject({
    read: { titleLines: 1, quotes: false, dayFirst: { sold: true } },
    prepare: [{ step: "derive", column: "city" }],
  });
  await button("Undo").click();
  await expect(rows).toContainText("OSLO");
});

test("a century and a clock are changed in one click, and back in the column's options", async ({
  studio,
  page,
}) => {
  const button = (name) => page.getByRole("button", { name });
  const rows = page.getByRole("table", { name: "Rows" }).or(page.getByRole("grid", { name: "Rows" }));
  const content =
    "born,seen,month,version\n30/01/55,2024-03-25T10:00-05:00,Mar-24,1.1\n21/02/85,2024-03-26T11:00+01:00,Apr-24,1.10\n";
  await studio.open();
  await page.getByLabel("Data file").setInputFiles(studio.file("people.csv", content));
  await expect(rows).toContainText("1955-01-30");
  await button("Convert to UTC").click();
  await expect(rows).toContainText("15:00");
  await button("Read it as 2055-01-30").click();
  await expect(rows).toContainText("2055-01-30");

  await button("Reading options").click();
  await page.getByLabel("Column", { exact: true }).selectOption("born");
  await page.getByLabel("Its two-digit years").selectOption("Detect");
  await button("Read again").click();
  await expect(rows).toContainText("1955-01-30");
  expect((await studio.experiment()).read).toEqual({ localTime: { seen: false } });
});
