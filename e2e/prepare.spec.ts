import { retype } from "./support/editor.ts";
import { expect, test } from "./support/fixtures.ts";
import { Preparing } from "./support/preparing.ts";

const TRIPS = `pickup,dropoff,tip [$],zone,code
2024-03-25 08:10:00,2024-03-25 08:40:00,2.5,O'Hare,7
2024-03-25 23:00:00,2024-03-26 00:30:00,0,Loop,8
2024-03-26 03:00:00,2024-03-26 03:06:00,,loop,9
2024-03-26 13:00:00,2024-03-26 13:12:00,1,Navy Pier,10
2024-03-27 09:00:00,2024-03-27 09:01:00,90,Loop,11
`;

async function openTrips(studio) {
  const preparing = new Preparing(studio);
  await preparing.open(studio.file("trips.csv", TRIPS));
  return preparing;
}

test("forms prepare a table, and each step reopens in its form", async ({ studio }) => {
  const preparing = await openTrips(studio);
  const { form, steps } = preparing;
  await preparing.add("Rename a column", { Column: "tip [$]", "New name": "the tip" });
  await preparing.add("Fill missing values", { Column: "the tip", "Fill with": "0" });

  await preparing.start("Filter rows", { Column: "the tip", Comparison: "is below", Value: "50" });
  await expect(form.getByText("`the tip` < 50")).toBeVisible();
  await expect(preparing.preview).toHaveAttribute("aria-rowcount", "5");
  await preparing.apply();
  await expect(steps.nth(2)).toContainText("5 → 4 rows");

  await preparing.add("Part of a date", { Column: "pickup", "Save as": "hour" });
  await preparing.start("Named buckets", { Column: "hour", "All other values": "Day", "Save as": "hour" });
  await preparing.enter({ Name: "Night", From: "20" }, form.getByRole("group", { name: "Range 1" }));
  await preparing.enter({ Name: "Night", To: "6" }, form.getByRole("group", { name: "Range 2" }));
  await preparing.apply();
  await preparing.add("Time between two columns", { Start: "pickup", End: "dropoff" });
  await preparing.add("Label from a threshold", { Column: "the tip", Threshold: "0", "Save as": "tipped" });
  await preparing.merge("zone", { Loop: ["loop"], "Air'port": ["O'Hare"] });
  await preparing.apply();
  await preparing.add("Replace text", { Column: "zone", Pattern: "\\s", "Replace with": "_" });
  await preparing.start("Drop columns");
  for (const name of ["pickup", "dropoff"]) await preparing.tick(name);
  await preparing.apply();

  expect(await preparing.csv()).toEqual([
    "the tip,zone,code,hour,duration_minutes,tipped",
    "2.5,Air'port,7,Day,30,1",
    "0,Loop,8,Night,90,0",
    "0,Loop,9,Night,6,0",
    "1,Navy_Pier,10,Day,12,1",
  ]);

  await preparing.button("Edit step 5").click();
  await expect(form.getByRole("heading")).toHaveText("Named buckets");
  await expect(form.getByRole("group", { name: "Range 2" }).getByLabel("To")).toHaveValue("6");
  await studio.page.keyboard.press("Escape");
  await expect(preparing.button("Edit step 5")).toBeFocused();
  await preparing.button("Preview step 2").click();
  await expect(preparing.preview).toHaveAttribute("aria-rowcount", "6");
});

test("steps move and switch off, a fault stays at its step, and undo goes back", async ({ studio, page }) => {
  const preparing = await openTrips(studio);
  const { steps } = preparing;
  await preparing.add("Calculate", { Column: "code", Operation: "times", Number: "2", "Save as": "twice" });
  await preparing.add("Filter rows", { Column: "twice", Comparison: "is above", Value: "16" });
  await expect(steps.nth(1)).toContainText("5 → 3 rows");

  await preparing.button("Move step 2 up").press("Enter");
  await expect(preparing.button("Move step 1 up")).toBeFocused();
  await expect(steps.first().getByRole("alert")).toContainText('There is no column "twice"');
  await expect(steps.nth(1)).toContainText("Not run");
  await expect(preparing.preview).toHaveAttribute("aria-rowcount", "6");

  await page.keyboard.press("ControlOrMeta+z");
  await expect(steps.nth(1)).toContainText("5 → 3 rows");
  await page.keyboard.press("ControlOrMeta+Shift+z");
  await expect(studio.alert).toBeVisible();
  await steps.nth(1).dragTo(steps.first());
  await expect(steps.nth(1)).toContainText("5 → 3 rows");

  await page.getByRole("checkbox", { name: "Use step 2" }).uncheck();
  await expect(preparing.preview).toHaveAttribute("aria-rowcount", "6");
  await preparing.button("Delete step 2").click();
  await expect(steps).toHaveCount(1);

  await studio.target.selectOption("twice");
  await studio.goTo("Set-up");
  const seed = page.getByRole("textbox", { name: "Seed", exact: true });
  await seed.selectText();
  await seed.pressSequentially("9876");
  await preparing.button("Undo").click();
  await expect(seed).toHaveValue("1234");
  await seed.press("ControlOrMeta+z");
  await expect(studio.target).toHaveValue("twice");
});

test("the editor completes names, and underlines an error", async ({ studio, page }) => {
  const preparing = await openTrips(studio);
  await preparing.start("Write an expression");
  const editor = page.getByRole("textbox", { name: "Expression" });
  const completions = page.getByRole("listbox", { name: "Completions" });
  await editor.pressSequentially("log1p");
  await expect(page.getByText("ln(1 + x), accurate near 0.")).toBeVisible();
  await completions.getByRole("option", { name: /^log1p/ }).click();
  await editor.pressSequentially("tip");
  await completions.getByRole("option", { name: "tip [$]" }).click();
  await expect(editor).toHaveText("log1p(`tip [$]`)");

  await retype(editor, "1 + cdoe * 2");
  await expect(editor.locator(".cm-lintRange-error")).toHaveText("cdoe");
  await expect(editor).toHaveAccessibleDescription(/Did you mean "code"/);
  await expect(preparing.button("Apply")).toBeDisabled();
});

test("a runaway pattern is stopped, and nothing is lost @slow", async ({ studio }) => {
  const rows = Array.from({ length: 60 }, (_, row) => `${"a".repeat(60)}b,${row},${3 * row + (row % 4)}`);
  const preparing = new Preparing(studio);
  await preparing.open(studio.file("long.csv", ["s,x,y", ...rows].join("\n")));
  await studio.target.selectOption("y");
  await studio.setUp({ folds: 2, models: { "Linear model": {} } });
  await studio.train();
  const scores = await studio.scores("Linear");

  await studio.goTo("Prepare");
  await preparing.add("Extract text", { Column: "s", Pattern: "(a+)+$" });
  await studio.trainButton.click();
  await studio.stopButton.click();
  await expect(studio.alert).toContainText("stopped before any model");
  await studio.alert.getByRole("button").click();

  await preparing.button("Interrupt").click();
  await expect(preparing.steps.first()).toContainText("Stopped before it finished");
  await preparing.button("Edit step 1").click();
  await expect(preparing.button("Interrupt")).toBeVisible();
  await preparing.enter({ Pattern: "ab$" });
  await expect(preparing.form).toContainText("60 → 60 rows");
  await preparing.apply();
  expect((await preparing.csv())[1]).toMatch(/,0,0,ab$/);

  await studio.goTo("Results");
  await expect(studio.modelRow("Linear")).toBeVisible();
  expect(await studio.scores("Linear")).toEqual(scores);
});
