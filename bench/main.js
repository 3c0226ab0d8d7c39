// `npm run bench`: builds what the benchmark needs, then runs it. See docs/performance.md.
import { spawnSync } from "node:child_process";
import { parseArgs } from "node:util";
import { buildForNode, buildSite, NODE_ENTRIES } from "../scripts/build.js";
import { buildGpuBundle } from "./gpu/build.js";

const args = process.argv.slice(2);
const { backend = "cpu" } = parseArgs({
  args,
  options: { backend: { type: "string" } },
  strict: false,
}).values;

async function buildSuite() {
  await buildForNode("build-bench/node", {
    ...NODE_ENTRIES,
    suite: "bench/suite.ts",
    points: "bench/points.ts",
  });
  await buildSite("build-bench/site");
  return "build-bench/node/suite.js";
}

if (backend !== "cpu" && backend !== "webgpu") {
  console.error(`--backend must be cpu or webgpu, not "${backend}".`);
  process.exit(2);
}
const script = backend === "webgpu" ? await buildGpuBundle("build-bench/gpu") : await buildSuite();
process.exitCode = spawnSync(process.execPath, [script, ...args], { stdio: "inherit" }).status ?? 1;
