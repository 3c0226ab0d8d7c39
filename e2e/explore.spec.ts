import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { retype } from "./support/editor.ts";
import { expect, test } from "./support/fixtures.ts";

const MARKUP = "<b>R&D</b>";

/** Row n has `n`, `dose` = 100 − 2n (missing in the last), a team by n mod 4, and a day in January or February. */
function shiftsCsv() {
  const lines = Array.from({ length: 40 }, (_, n) => {
    const day = new Date(Date.UTC(2024, 0, 1 + n)).toISOString().slice(0, 10);
    return [["north", "north", MARKUP, ""][n % 4], n, n === 39 ? "" : 100 - 2 * n, day].join();
  });
  return ["team,n,dose [mg],day", ...lines].join("\n");
}

async function explore({ studio, page }) {
  await studio.open();
  await studio.drop(studio.file("synthetic-shifts.csv", shiftsCsv()));
  await studio.goTo("Explore");
  const figure = page.getByRole("figure");
  return {
    figure,
    mark: (name) => figure.getByRole("img", { name }),
    choose: (label, value) => page.getByRole("combobox", { name: label, exact: true }).selectOption(value),
    draw: (kind) => page.getByRole("radio", { name: kind, exact: true }).click(),
    async save(format) {
      await figure.getByRole("button", { name: "Export as an image" }).click();
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.getByRole("menuitem", { name: format }).click(),
      ]);
      const path = studio.testInfo.outputPath(download.suggestedFilename());
      await download.saveAs(path);
      return path;
    },
  };
}

test("profiles columns, and draws each kind of chart with the right figures", async ({ studio, page }) => {
  const { figure, mark, choose, draw } = await explore({ studio, page });
  await page.getByRole("radio", { name: /^team/ }).click();
  const counts = page.getByRole("table", { name: "Value counts" }).getByRole("row");
  await expect(counts).toHaveText([/Value/, "north2050.0%", `${MARKUP}1025.0%`, "(missing)1025.0%"]);
  await page.getByRole("textbox", { name: "Find a value" }).fill("r&d");
  await expect(counts).toHaveCount(3);

  await page.getByRole("tab", { name: "Charts" }).click();
  await page.getByRole("textbox", { name: "Bins" }).fill("2");
  await expect(mark("62 to 100 20 rows")).toBeVisible();
  await expect(figure).toContainText('Not shown: 1 row with no "dose [mg]".');

  await draw("Bar");
  await choose("Show", "mean");
  await expect(mark("north 63 from 20 rows")).toBeVisible();
  await retype(page.getByRole("textbox", { name: "Only rows where" }), "n < 4");
  await expect(figure).toContainText("4 of 40 rows, where n < 4");
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(page.getByRole("tab", { name: "Columns" })).toHaveAttribute("aria-selected", "true");
  await page.getByRole("button", { name: "Redo" }).click();
  await studio.goTo("Data");
  await studio.goTo("Explore");
  await mark("north 99 from 2 rows").hover();
  await expect(page.getByRole("tooltip")).toContainText("99 from 2 rows");

  await draw("Line");
  await expect(figure).toContainText("4 of 40 rows, where n < 4");
  await retype(page.getByRole("textbox", { name: "Only rows where" }), " ");
  await choose("Period", "month");
  await expect(figure.locator(".recharts-line-dots circle")).toHaveCount(2);
  await figure.getByText("Figures").click();
  await expect(figure.getByRole("row", { name: "2024-01 70 31" })).toBeVisible();
  await draw("Area");
  await expect(figure.locator(".recharts-area-area")).toBeVisible();
  await draw("Pie");
  await expect(mark("(missing) 10 rows 25.0%")).toBeVisible();
  await draw("Box");
  await expect(mark(`${MARKUP} Median 60 Middle half 42 to 78 Whiskers 24 to 96`)).toBeVisible();
  await draw("Scatter");
  await page.getByRole("textbox", { name: "x to" }).fill("9");
  await expect(mark("10 points")).toBeVisible();
  await expect(figure).toContainText("29 rows beyond the limits");
  await draw("Each feature");
  await expect(
    figure.getByRole("region", { name: "n", exact: true }).getByRole("img", { name: "north Median 18.5" }),
  ).toBeVisible();
  await draw("Correlation");
  await expect(mark("n and dose [mg] r = −1.0000 39 rows")).toBeVisible();
});

test("shows prepared or raw rows, and outlives a runaway filter @slow", async ({ studio, page }) => {
  const { figure, choose } = await explore({ studio, page });
  const experiment = {
    format: "tabfit-experiment",
    version: 1,
    prepare: [{ step: "filter", where: "n < 8" }],
  };
  await page.getByLabel("Data file").setInputFiles(studio.file("few.json", JSON.stringify(experiment)));
  await expect(page.getByText("8 rows").first()).toBeVisible();
  await studio.goTo("Explore");
  await page.getByRole("tab", { name: "Charts" }).click();
  await expect(figure).toContainText("8 rows");
  await choose("Rows", "As in the file");
  await expect(figure).toContainText("40 rows");

  const filter = page.getByRole("textbox", { name: "Only rows where" });
  await retype(filter, `concat(n, '${"a".repeat(60)}!') RLIKE '(a+)+$'`);
  await expect(figure.getByRole("status", { name: "Updating" })).toBeVisible();
  await retype(filter, "team RLIKE '^n'");
  await expect(figure).toContainText("20 of 40 rows");
  await page.getByRole("radio", { name: "Line" }).click();
  await expect(filter).toHaveText("team RLIKE '^n'");
});

test("downloads a chart that stands alone, as SVG and as PNG", async ({ studio, page, browser }) => {
  const { mark, choose, draw, save } = await explore({ studio, page });
  await page.getByRole("tab", { name: "Charts" }).click();
  await draw("Scatter");
  await choose("Colour by", "team");
  await expect(page.getByRole("list", { name: "Legend" })).toContainText(MARKUP);
  await page.getByRole("slider", { name: "Opacity" }).fill("1");
  await expect(mark("39 points")).toBeVisible();
  const [svg, png] = [await save("SVG"), await save("PNG")];
  expect(readFileSync(svg, "utf8")).not.toMatch(/var\(--|foreignObject|class=/);

  const viewer = await browser.newPage();
  await viewer.goto(pathToFileURL(svg).href);
  const texts = await viewer.locator("text").allTextContents();
  expect(texts.map((text) => text.trim())).toEqual(
    expect.arrayContaining(["dose [mg] against n", "dose [mg]", MARKUP, "40 rows"]),
  );
  await viewer.close();

  const { corner, orange } = await page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))]),
      );
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
      return {
        corner: pixels[4 * image.width + 4],
        orange: pixels.filter((pixel) => pixel === 0xff0a92e2).length,
      };
    },
    readFileSync(png, "base64"),
  );
  expect(corner).toBe(0xffffffff);
  // The legend's square gives 400 at most; the second team's ten dots give the rest.
  expect(orange).toBeGreaterThan(1000);
});

test("draws a column of 0 and 1 over those two numbers", async ({ studio, page }) => {
  await studio.open();
  await studio.drop(studio.file("flags.csv", "size,flag\n10,0\n20,1\n30,1\n"));
  await studio.target.selectOption("flag");
  await studio.goTo("Explore");
  const chart = page.getByRole("figure", { name: "flag", exact: true });
  await expect(chart.locator("svg text").filter({ hasText: /\d/ })).toHaveText(["0", "1", "0", "1", "2"]);
});
