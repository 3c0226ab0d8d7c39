import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { readTable } from "../../src/io/read-table.ts";
import { applySteps } from "../../src/prepare/apply.ts";
import { cellsByName } from "../support/cells.ts";
import { EVERY_SUMMARY, gappyCsv, gappyTables } from "../support/related.ts";

const require = createRequire(import.meta.url);

async function duckDb() {
  const duckdb = require("@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs");
  const bundle = { mainModule: require.resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm") };
  const database = await duckdb.createDuckDB(
    { mvp: bundle, eh: bundle },
    new duckdb.VoidLogger(),
    duckdb.NODE_RUNTIME,
  );
  await database.instantiate();
  return database;
}

/** DuckDB's `mode` leaves ties open, so the naive twin alone checks the commonest level. */
const query = (isTimed) => `
  SELECT count(o.row)::DOUBLE AS "count", count(x)::DOUBLE AS filled, sum(x) AS "sum", avg(x) AS mean,
    min(x) AS "min", max(x) AS "max",
    last(x ORDER BY ${isTimed ? '"then",' : ""} o.row) AS "last",
    (${isTimed ? "any_value(now)" : `(SELECT max("then") FROM 'other.csv')`} - max("then"))::DOUBLE AS recency,
    (max("then") - min("then"))::DOUBLE AS span,
    (CASE WHEN count(o.row) > 0 THEN count(DISTINCT colour) END)::DOUBLE AS "distinct"
  FROM 'main.csv' m LEFT JOIN 'other.csv' o ON m.k = o.k AND m.part = o.part ${isTimed ? 'AND "then" < now' : ""}
  GROUP BY m.row ORDER BY m.row`;

test("a join gives what DuckDB's does, with a time and without", async () => {
  const database = await duckDb();
  const tables = {};
  for (const [side, rows] of Object.entries(gappyTables(11, 1000))) {
    const text = gappyCsv(side, rows);
    database.registerFileText(`${side}.csv`, text);
    tables[side] = (await readTable(new Blob([text]))).table;
  }
  const main = tables.main.withRelated(new Map([["t", tables.other]]));
  for (const isTimed of [true, false]) {
    const step = {
      step: "join",
      table: "t",
      on: ["k", "part"],
      columns: EVERY_SUMMARY,
      time: isTimed && "now",
    };
    const cells = cellsByName((await applySteps(main, [step], { seed: 1 })).table);
    const expected = database.connect().query(query(isTimed));
    expect(expected.numCols).toBe(EVERY_SUMMARY.length - 1);
    for (const { name } of expected.schema.fields)
      expect(cells[name], name).toEqual([...expected.getChild(name)]);
  }
});
