import { expect, test } from "vitest";
import { Hardware } from "../../src/hardware/hardware.ts";
import { csvChunks } from "../../src/io/write-csv.ts";
import { scoreStream } from "../../src/pipeline/score.ts";
import { answer, Pool } from "../../src/platform/pool.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { seeded } from "../support/random.ts";
import { ALL_ROWS, hostOf, mixedCsv, runner } from "../support/runs.ts";
import { scoreFile } from "../support/score-file.ts";

const asked = new Set();
/** Threads that copy their messages as real ones do. */
const pool = new Pool(2, (onReply) => ({
  send(request) {
    asked.add(request.name);
    const copy = structuredClone(request);
    setImmediate(() => answer(POOL_TASKS, copy, (reply) => onReply(structuredClone(reply))));
  },
  end() {},
}));

test("a large file, whose plain numbers never become text, scores on threads as it does whole", async () => {
  const { trained } = await runner(new Hardware(hostOf(pool)))(mixedCsv(300), {
    ...ALL_ROWS,
    target: "amount",
    features: ["a", "b", "colour"],
    models: [{ name: "m", kind: "forest", params: { numTrees: 200, maxDepth: 7 } }],
  });
  const { pipeline } = trained.get("m");
  const random = seeded(2);
  const odd = ["", "NA", " 0.5", '"2,5"', "$1.250", "40%", "007", "1e2", "oops", "1e999"];
  const number = (row) =>
    row > 1000 && row % 97 === 0 ? random.pick(odd) : random.normal().toFixed(row % 5);
  const line = (row) =>
    row % 5000 === 4999 ? ",,,," : [row, number(row), number(row), "red", "x".repeat(300)].join();
  const file = new Blob([
    `id,a,b,colour,note\n${Array.from({ length: 28_001 }, (_, row) => line(row)).join("\n")}`,
  ]);
  const whole = await scoreFile(pipeline, file);
  expect(whole.notices.map(({ code }) => code)).toEqual(
    expect.arrayContaining(["ambiguous-decimal", "empty-rows", "percent-scale", "unreadable-cells"]),
  );

  asked.clear();
  const names = ["b", "prediction"];
  let written = "";
  const write = async ({ table }, firstRow) =>
    void (written += [...csvChunks(table.select(names), { header: firstRow === 0 })].join(""));
  const control = { pool, isSpelt: (name) => names.includes(name), batchCells: 80_000, pieceBytes: 2 ** 18 };
  const { notices } = await scoreStream(pipeline, file, write, control);
  expect(asked).toEqual(new Set(["read-piece", "scoreTrees"]));
  expect(notices).toEqual(whole.notices);
  expect(written === [...csvChunks(whole.table.select(names))].join("")).toBe(true);
});
