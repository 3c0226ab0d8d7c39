/** The script's joins and groups against Tabfit's, cell by cell. */
import { expect, test } from "vitest";
import { runPlan } from "../../src/experiment/run/run.ts";
import { sparkScript } from "../../src/export/spark/script.ts";
import { cellsByName } from "../support/cells.ts";
import { EVERY_SUMMARY, gappyCsv, gappyTables, shopCsvs } from "../support/related.ts";
import { planOf } from "../support/runs.ts";
import { both, hardware, scoredRows } from "./both.ts";
import { workspace } from "./submit.ts";

const LINEAR = { models: [{ name: "m", kind: "linear", params: { regParam: 0.1 } }], validation: "none" };

async function planWith(space, data, tables, keys) {
  for (const [name, csv] of Object.entries({ data, ...tables })) space.write(name, csv);
  const plan = await planOf(data, { ...LINEAR, ...keys }, tables);
  return { plan, args: Object.keys(tables).flatMap((name) => ["--table", `${name}=${name}`]) };
}

/** In place of training, the script prints its prepared table. */
const SHOW = `raw, typed = read(args.data, parsers())
rows = prepare(raw.select(*typed))
print(json.dumps(dict(zip(rows.columns, zip(*rows.collect()))), default=str))
`;

test("quick: joins with a time, without one, and a lookup give Tabfit's cells", async () => {
  const [space, { main, other }] = [workspace(), gappyTables(3)];
  const named = (prefix) => EVERY_SUMMARY.map((summary) => ({ ...summary, name: prefix + summary.name }));
  const prepare = [
    { step: "join", table: "t", on: ["k", "part"], time: "now", columns: named("earlier ") },
    { step: "join", table: "t", on: ["k"], time: false, columns: named("all ") },
    { step: "join", table: "parts", on: ["part"], otherOn: ["code"] },
  ];
  const tables = {
    t: gappyCsv("other", other).replaceAll("k1", "K1"),
    parts: "code;size\n000;2,5\n001;7,5\nx;1,5\n",
  };
  const { plan, args } = await planWith(space, gappyCsv("main", main), tables, { prepare, target: "row" });
  const cells = await space.submit(sparkScript(plan).script.replace(/main\(\)\n$/, SHOW), ["data", ...args]);
  const joined = plan.table.names.slice(4);
  expect(joined).toHaveLength(2 * EVERY_SUMMARY.length + 1);
  expect(Object.fromEntries(joined.map((name) => [name, cells[name]]))).toEqual(
    cellsByName(plan.table.select(joined)),
  );
});

const ALL_ROWS = { split: { testFraction: 0 }, target: "churned" };

async function expectSameScores(space, { plan, trained }, keys) {
  const scored = await scoredRows(space, "out.csv");
  expect(scored.map(({ customer_id }) => customer_id)).toEqual(keys);
  for (const [at, chance] of trained.get("m").predicted.predictions.entries())
    expect(Number(scored[at].probability_yes)).toBeCloseTo(chance, 3);
  expect(scored).toHaveLength(plan.table.rowCount);
}

test("a script with a join trains and scores as Tabfit does", async () => {
  const [space, { customers, unlabelled, orders }] = [workspace(), shopCsvs(200)];
  const prepare = [{ step: "join", table: "orders", on: ["customer_id"] }];
  const { plan, args } = await planWith(space, customers, { orders }, { prepare, ...ALL_ROWS });
  space.write("new", unlabelled);
  await space.submit(sparkScript(plan).script, ["data", ...args, "--score", "new", "--out", "out.csv"]);
  const run = await runPlan(plan, { hardware, backend: "cpu" });
  await expectSameScores(space, run, cellsByName(plan.table).customer_id);
});

test("a script with a group scores each group", async () => {
  const [space, { customers, orders }] = [workspace(), shopCsvs(200)];
  const labelOf = (id) => new RegExp(`${id},\\w+,(\\w+)`).exec(customers)[1];
  const flat = orders.replace(/^(\w+),.*$/gm, (line, id) => `${line},${labelOf(id)}`);
  const prepare = [
    { step: "filter", where: "amount > 20" },
    { step: "group", by: ["customer_id"] },
  ];
  const { run } = await both(space, flat, { prepare, ...LINEAR, ...ALL_ROWS }, [
    "--score",
    "data",
    "--out",
    "out.csv",
  ]);
  await expectSameScores(space, run, cellsByName(run.plan.table).customer_id);
});
