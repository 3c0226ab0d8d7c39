/** Tables with planted groups or odd rows, and runs on them. */
import { planDiscovery } from "../../src/discover/plan.ts";
import { runDiscovery } from "../../src/discover/run.ts";
import { checkExperiment } from "../../src/experiment/spec/parse.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { seeded } from "./random.ts";
import { experimentOf, hostOf, sourceOf } from "./runs.ts";

export const localHost = () => hostOf(poolOnThisThread(POOL_TASKS));

/** `rowAt(random, row)` gives an object; null is a blank. */
export function drawn(rowCount, rowAt, seed = 1) {
  const random = seeded(seed);
  return Array.from({ length: rowCount }, (_, row) => rowAt(random, row));
}

export const textOf = (rows) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join(",")}\n`).join("");

export async function discovered(rows, keys, tables = undefined) {
  const host = localHost();
  const source = await sourceOf(typeof rows === "string" ? rows : textOf(rows), tables);
  const plan = await planDiscovery(source, checkExperiment(experimentOf(keys)));
  return {
    plan,
    ...(await runDiscovery(plan, { hardware: new Hardware(host), pool: host.pool, backend: "cpu" })),
  };
}

/** By its row's number: half are 1, three tenths 2 and a fifth 3. */
export const segmentOf = (row) => [1, 1, 2, 3, 1, 2, 1, 2, 3, 1][row % 10];

/** Three segments, with an identifier, a skewed amount, blanks, a date, and a region and a flag that say nothing. */
export const customers = (rowCount, seed = 1) =>
  drawn(
    rowCount,
    ({ normal, pick, uniform }, row) => {
      const at = segmentOf(row) - 1;
      return {
        customer_id: 1000 + row,
        age: Math.round([25, 65, 45][at] + 2 * normal()),
        spend: ([20, 150, 2500][at] * Math.exp(0.3 * normal())).toFixed(2),
        visits: row % 37 === 0 ? null : ([30, 10, 50][at] + 2 * normal()).toFixed(1),
        joined: new Date(Date.UTC([2023, 2012, 2017][at], 0, 1 + 300 * uniform())).toJSON().slice(0, 10),
        plan: ["free", "basic", "gold"][at],
        region: pick(["north", "south", "east"]),
        mailed: pick(["yes", "no"]),
      };
    },
    seed,
  );
