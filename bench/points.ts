/** Tabfit's side of peers/points.py, with the same arguments and output. The time includes starting the threads. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { cpuClusters } from "../src/compute/cpu/clusters/index.ts";
import { rank, rocArea } from "../src/metrics/ranking.ts";
import { growIsolationForest } from "../src/models/isolation/grow.ts";
import { isolationScoresOn } from "../src/models/isolation/on-pool.ts";
import { shared } from "../src/platform/memory.ts";
import { nodeHost } from "../src/platform/node.ts";

const [work, matrix, width, ...rest] = process.argv.slice(2);
const values = shared(new Float32Array(readFileSync(matrix).buffer));
const points = { rowCount: values.length / Number(width), width: Number(width), values };
const { pool } = nodeHost(
  availableParallelism(),
  new URL(/* @vite-ignore */ "./pool-thread.js", import.meta.url),
);
const control = { signal: new AbortController().signal };
const start = performance.now();
const elapsed = () => (performance.now() - start) / 1000;

async function clusters() {
  const job = { points, counts: [Number(rest[0])], restarts: Number(rest[1]), maxIter: 300, seed: 1 };
  const [{ inertia }] = await cpuClusters(pool).kMeans(job, control);
  return { seconds: elapsed(), metric: inertia / points.rowCount };
}

async function outliers() {
  const forest = growIsolationForest(points, { trees: 100, sampleSize: 256, seed: 1 });
  const scores = await isolationScoresOn(pool, forest, points, control);
  return {
    seconds: elapsed(),
    metric: rocArea(rank(new Float64Array(readFileSync(rest[0]).buffer), scores, 1)),
  };
}

console.log(JSON.stringify(await (work === "clusters" ? clusters() : outliers())));
pool.close();
