import { expect, gpuTest, test } from "./support/fixtures.ts";

const LONG = { timeout: 200_000 };

async function openBenchmark(page, studio) {
  await studio.open();
  await page.getByRole("link", { name: "Benchmark" }).click();
  return {
    size: page.getByRole("combobox", { name: "Size" }),
    run: page.getByRole("button", { name: "Run the benchmark" }),
    times: page.getByRole("table", { name: "Benchmark times" }),
  };
}

test("with no adapter, the benchmark says why, can be stopped, and times the CPU alone", async ({
  page,
  studio,
}) => {
  const { size, run, times } = await openBenchmark(page, studio);
  await expect(page.getByText("Only the CPU is timed.")).toBeVisible();
  await expect(size).toHaveValue("small");
  await run.click();
  await expect(page.getByRole("progressbar", { name: "Progress of the benchmark" })).toBeVisible();
  await studio.stopButton.click();
  await expect(page.getByText("stopped before it finished")).toBeVisible();

  await size.selectOption("tiny");
  await run.click();
  await expect(times.getByRole("rowheader")).toHaveCount(4, LONG);
  await expect(times.getByRole("columnheader")).toHaveText(["Work", "CPU time (fitting)", "CPU AUC"]);
});

gpuTest(
  "the benchmark compares the GPU with the CPU, and copies its table @slow",
  async ({ page, context, studio }) => {
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    const { size, run, times } = await openBenchmark(page, studio);
    await size.waitFor();
    if (await page.getByText(/swiftshader/i).isVisible()) {
      await expect(page.getByText("its times say nothing about GPUs")).toBeVisible();
      await expect(size).toHaveValue("tiny");
    }
    await size.selectOption("tiny");
    await run.click();
    await page.getByRole("button", { name: "Copy as Markdown" }).click(LONG);
    await expect(page.getByRole("button", { name: "Copied" })).toBeVisible();
    await expect(studio.alert).toBeHidden();

    const markdown = await page.evaluate(() => navigator.clipboard.readText());
    const rows = markdown
      .split("\n")
      .slice(2, 6)
      .map((line) => line.split(/ *\| */).slice(1, -1));
    expect(rows.map(([name]) => name)).toEqual([
      "Boosting",
      "Forest grid",
      "Logistic grid",
      "Neural network",
    ]);
    expect(rows.flatMap((row) => row.slice(2))).toEqual(await times.getByRole("cell").allInnerTexts());
    for (const [, , cpuTime, gpuTime, ratio, cpuAuc, gpuAuc] of rows) {
      expect((parseFloat(ratio) * parseFloat(gpuTime)) / parseFloat(cpuTime)).toBeCloseTo(1, 1);
      expect(Number(cpuAuc)).toBeGreaterThan(0.65);
      expect(Number(gpuAuc)).toBeCloseTo(Number(cpuAuc), 2);
    }
    expect(markdown).toMatch(/CPU: \d+ threads?\. GPU: (?!none)/);
  },
);
