import { retype } from "./support/editor.ts";
import { expect, test } from "./support/fixtures.ts";
import { listen } from "./support/site.ts";
import { fromCsv, toCsv } from "./support/synthetic.ts";

const LABEL = `<img src=x onerror=alert(1)>`;
const AMOUNT = `n"); DROP TABLE odd; --`;
const LEVELS = [`</text><script>alert(2)</script>`, `'; DROP TABLE odd; -- &amp; ]]>`];
const ROWS = Array.from({ length: 60 }, (_, n) => ({
  [AMOUNT]: (n % 30) + 0.5,
  [LABEL]: LEVELS[n % 30 < 10 ? 0 : 1],
}));

/** Runs in a page or a worker, and says what was allowed. */
async function attempt(url) {
  // The debugger lifts the ban on eval until its own call returns.
  await new Promise((wake) => setTimeout(wake));
  const [evaluated, fetched] = await Promise.allSettled([
    // eslint-disable-next-line no-eval -- the policy must refuse it
    (async () => eval("1"))(),
    fetch(url, { mode: "no-cors" }),
  ]);
  return { eval: evaluated.status === "fulfilled", fetch: fetched.status === "fulfilled" };
}

/** The texts of the figure's SVG file as an XML parser reads them, and the names of its elements. */
async function downloadedSvg({ page }, figure) {
  await figure.getByRole("button", { name: "Export as an image" }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("menuitem", { name: "SVG" }).click(),
  ]);
  const source = Buffer.concat(await (await download.createReadStream()).toArray()).toString();
  return page.evaluate((source) => {
    const svg = new DOMParser().parseFromString(source, "image/svg+xml");
    return {
      text: svg.documentElement.textContent,
      markup: svg.querySelectorAll("script, img, parsererror").length,
    };
  }, source);
}

test("text stays text, and on a first visit no thread may evaluate it or reach another origin", async ({
  studio,
  page,
  context,
  faults,
}) => {
  const shows = async (place, ...texts) => {
    for (const text of texts) await expect(place).toContainText(text);
    await expect(page.locator("img[src=x], #root script")).toHaveCount(0);
  };
  await studio.open();
  await studio.drop(studio.file("odd.csv", toCsv(ROWS)));
  await shows(page.getByRole("main").getByRole("table").first(), LABEL, AMOUNT, ...LEVELS);

  await studio.goTo("Explore");
  await page.getByRole("tab", { name: "Charts" }).click();
  await page.getByRole("radio", { name: "Pie", exact: true }).click();
  await shows(page.getByRole("figure"), LABEL, ...LEVELS);
  const pie = await downloadedSvg(studio, page.getByRole("figure"));
  expect(pie).toEqual({ text: expect.stringContaining(LEVELS[0]), markup: 0 });

  await studio.goTo("SQL");
  await shows(page.getByRole("list", { name: "Tables" }), LABEL, AMOUNT);
  await retype(page.getByRole("textbox", { name: "SQL query" }), "FROM odd");
  await page.getByRole("button", { name: "Run the query" }).click();
  await shows(page.getByRole("table", { name: "Query result" }), LABEL, AMOUNT, ...LEVELS);
  expect(fromCsv((await studio.download("Download as CSV")).text)[0]).toEqual({
    [AMOUNT]: "0.5",
    [LABEL]: LEVELS[0],
  });

  await studio.goTo("Data");
  await studio.target.selectOption(LABEL);
  await studio.setUp({ folds: 2, models: { "Decision tree": {} } });
  // The pool's threads end with the run. Here they stay, to be tried below.
  const engine = page.workers().find((worker) => worker.url().endsWith("#engine-thread"));
  await engine.evaluate(() => void (Worker.prototype.terminate = () => undefined));
  await studio.train();
  const matrix = page.getByRole("table", { name: "Confusion matrix" });
  await shows(matrix, ...LEVELS);
  const confusion = await downloadedSvg(studio, page.getByRole("figure").filter({ has: matrix }));
  expect(confusion).toEqual({ text: expect.stringContaining("</text>"), markup: 0 });
  expect(faults).toEqual([]);

  const arrived = [];
  const elsewhere = await listen((request, response) => response.end(String(arrived.push(request.url))));
  try {
    // DuckDB's is the thread with no name.
    const threads = Object.fromEntries(
      page.workers().map((worker) => [worker.url().split("#")[1] ?? "duckdb", worker]),
    );
    expect(Object.keys(threads).sort()).toEqual(["duckdb", "engine-thread", "pool-thread"]);
    for (const [name, thread] of Object.entries({ page, ...threads }))
      expect(await thread.evaluate(attempt, `${elsewhere.origin}/${name}`), name).toEqual({
        eval: false,
        fetch: false,
      });
    // The fixture sees both violations in all four, as it would in any other test.
    await expect.poll(() => faults.filter((fault) => fault.startsWith("Policy violation"))).toHaveLength(8);

    // The same attempt succeeds from a document of the site that has no policy.
    const control = await context.newPage();
    await control.goto(`${studio.url}icon.svg`);
    expect(await control.evaluate(attempt, `${elsewhere.origin}/control`)).toEqual({
      eval: true,
      fetch: true,
    });
    expect(arrived).toEqual(["/control"]);
    faults.length = 0;
  } finally {
    elsewhere.close();
  }
});
