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
  await expect(header("code")).toContainText("text");
  await expect(header("level")).toContainText("1 missing");
  const read = { types: { code: "text" }, missing: ["n/a", "-200"] };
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
