import { expect, test } from "vitest";
import { readTable } from "../../src/io/read-table.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";

test("a browser's threads read a gzipped file as one thread does", async () => {
  const rows = Array.from({ length: 4000 }, (_, row) => `${row / 8},${row % 9 ? "é" : '"a\nb"'}\n`);
  const plain = new Blob(["x,note\n", ...rows]);
  const file = await new Response(plain.stream().pipeThrough(new CompressionStream("gzip"))).blob();
  const pool = browserPool(2);
  const run = pool.run.bind(pool);
  let answered = 0;
  pool.run = (...task) => run(...task).then((result) => (answered++, result));
  pool.another = () => pool;

  const { table } = await readTable(file, {}, { pool, pieceBytes: 1000 });
  expect(answered).toBeGreaterThan(10);
  expect([...table.column("x").values]).toEqual(rows.map((_, row) => row / 8));
  expect(table.column("note")).toEqual((await readTable(plain)).table.column("note"));
});
