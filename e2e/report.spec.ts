import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "./support/fixtures.ts";
import { untilSaved } from "./support/studio.ts";
import { subscribers, toCsv } from "./support/synthetic.ts";

test("the HTML report stands alone, and its command writes the same file", async ({
  studio,
  page,
  browser,
}) => {
  const data = studio.file("<b>it's.csv", toCsv(subscribers(300, 1)));
  const folder = dirname(data);
  async function exported() {
    await studio.goTo("Results");
    await page.getByRole("button", { name: "Export", exact: true }).click();
    const download = page.waitForEvent("download");
    await page.getByRole("menuitem", { name: "Report to read or print" }).click();
    await (await download).saveAs(join(folder, "exported.html"));
    return readFileSync(join(folder, "exported.html"), "utf8");
  }
  await studio.open();
  await page.getByLabel("Data file").setInputFiles(data);
  await studio.target.selectOption("churned");
  await studio.goTo("Set-up");
  await page.getByLabel("Effort").selectOption("Quick");
  await studio.train();
  const html = await exported();
  await untilSaved(page);
  await page.reload();
  expect(await exported()).toBe(html);

  const reader = await browser.newPage();
  const requests = [];
  reader.on("request", (request) => requests.push(request.url()));
  await reader.goto(pathToFileURL(join(folder, "exported.html")).href);
  await expect(reader.getByRole("region", { name: "Data" })).toContainText("<b>it's.csv: 300 rows");
  await expect(reader.getByRole("img", { name: "Precision by Recall" })).toBeVisible();
  expect(requests).toHaveLength(1);
  const scriptRan = await reader.evaluate(() => {
    document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
    return "ran" in window;
  });
  expect(scriptRan).toBe(false);

  studio.file("experiment.json", await reader.locator("#experiment").textContent());
  const command = await reader.locator("#command").textContent();
  await reader.close();
  const env = { ...process.env, NODE: process.execPath, TABFIT: resolve("scripts/tabfit.js") };
  execFileSync("sh", ["-c", `tabfit() { "$NODE" "$TABFIT" "$@"; }; ${command}`], {
    cwd: folder,
    env,
    stdio: "pipe",
  });
  expect(readFileSync(join(folder, "report.html"), "utf8")).toBe(html);
});
