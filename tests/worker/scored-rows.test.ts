import { afterEach, expect, test, vi } from "vitest";
import { createEngine } from "../../src/worker/engine.ts";
import { threadedPools } from "../support/pools.ts";
import { csvOf, experimentOf, hostOf } from "../support/runs.ts";

const engine = createEngine(hostOf((await threadedPools())(1)));
afterEach(() => vi.unstubAllEnvs());

const HEADER = ["code", "price", "member", "joined", "left"];
const people = (first, length) =>
  Array.from({ length }, (_, at) => first + at).map((n) => [
    `00${n}`,
    `${(n * 7) % 23}.50`,
    n % 3 ? "Yes" : "No",
    `${13 + (n % 15)}/03/2024`,
    n % 10 === 0 ? "" : (n * 7) % 23 > 11 === n % 9 > 0 ? "Yes" : "No",
  ]);
const fileOf = (rows, name = "people.csv") => new File([csvOf(HEADER, rows)], name);

async function rowsIn(blob) {
  const [header, ...rows] = (await blob.text())
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

function expectAsWritten(rows, written, headings = HEADER) {
  expect(rows.length).toBeGreaterThan(2);
  for (const row of rows) expect(headings.map((name) => row[name])).toEqual(written[row.row - 1]);
}

const known = people(1, 120);
const data = await engine.open(fileOf(known));
const train = async (keys, test) => {
  const set = { target: "left", predictFor: "similar", models: [{ name: "m", kind: "linear" }], ...keys };
  return (await engine.train(data.id, experimentOf(set), "cpu", () => {}, test)).id;
};
const run = await train();
const model = await engine.keepModel(run, "m");
const downloaded = async ({ id }, choice) => rowsIn(await engine.download(id, choice));

test("test rows and chosen rows keep the identifier, the row number and the spellings", async () => {
  const prepare = [
    { step: "filter", where: "price > 2" },
    { step: "drop", columns: ["code"] },
    { step: "rename", column: "price", to: "cost" },
  ];
  const stepped = await train({ prepare });
  const headings = HEADER.with(1, "cost");
  const tested = await downloaded(await engine.predictions(stepped, "m"));
  expect(Object.keys(tested[0]).slice(0, 4)).toEqual(["row", "code", "left", "prediction"]);
  expectAsWritten(tested, known, headings);
  expectAsWritten(
    await downloaded(await engine.chosenRows(stepped, "m", { actual: 1, predicted: 1 })),
    known,
    headings,
  );
});

test("a test file's rows are numbered and spelt as in that file", async () => {
  const others = people(500, 30);
  const { id } = await engine.openTest(data.id, fileOf(others));
  expectAsWritten(await downloaded(await engine.predictions(await train({}, id), "m")), others);
});

test("the blank rows get the predictions that scoring the file gives them", async () => {
  const whole = await downloaded((await engine.score(model.id, fileOf(known))).table);
  expectAsWritten(whole, known);
  const filtered = await train({ prepare: [{ step: "dropMissing" }] });
  expect([await engine.countBlanks(run), await engine.countBlanks(filtered)]).toEqual([12, 12]);
  expect(await downloaded((await engine.scoreBlanks(model.id, run)).table)).toEqual(
    whole.filter(({ left }) => !left),
  );
});

// More than one batch.
const many = people(1, 150_000).map((row) => row.with(0, row[0].slice(2)));

test("every row of a long file is sorted and filtered, or else streamed into its download", async () => {
  const { table, rowCount } = await engine.score(model.id, fileOf(many));
  expect([table.rowCount, rowCount]).toEqual([150_000, 150_000]);
  const view = { where: "member AND price > 20", order: { column: "code", descending: true }, top: 4 };
  const wanted = many
    .filter(([, price, member]) => member === "Yes" && price > 20)
    .slice(-4)
    .reverse();
  const shown = await engine.arrange(table.id, view);
  expect(shown.identifier).toBe("code");
  expect((await engine.rows(shown.id, 0, 9)).rowNumbers).toEqual(wanted.map(([code]) => Number(code)));
  const columns = [{ name: "price", heading: "p" }];
  expect(await downloaded(table, { view, columns })).toEqual(wanted.map(([, p]) => ({ p })));

  const order = { column: `probability_${model.classes[1]}`, descending: true };
  const best = await downloaded(table, { view: { order, top: 1000 } });
  vi.stubEnv("TABFIT_MEMORY_GB", "0.001");
  const cut = await engine.score(model.id, fileOf(many));
  expect(cut.table.rowCount).toBeLessThan(cut.rowCount);
  expect(cut.scores.assessment.rows).toBe(135_000);
  expect(await rowsIn(await engine.scoreToCsv(model.id, fileOf(many), { top: 1000 }))).toEqual(best);
});

test.each([
  [["test.csv", "train.csv"], [1], [0]],
  [["houses-train.csv.gz", "houses-test.csv.gz"], [0], [1]],
  [["adult.data", "adult.names", "adult.test"], [0], [2]],
  [["blood-test-train.csv", "bloodTest.csv"], [0], [1]],
  [["train-1.csv", "train-2.csv", "test.csv"], [0, 1], [2]],
  [["b (short).csv", "a.csv"], [1], [0]],
  [["part-1.csv", "part-2.csv"]],
  [["test-jan.csv", "test-feb.csv"]],
  [["train-1.csv", "train-2.csv"]],
  [["january.csv", "latest.csv"]],
])("the files %j train on %j, with %j second", async (names, first, second) => {
  const files = names.map(
    (name) => new File([name.includes("short") ? "a,b\n1,2\n" : "a,y,b\n1,2,3\n"], name),
  );
  expect(await engine.pairFiles(files)).toEqual(first && { train: first, second });
});
