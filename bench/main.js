// `npm run bench`: builds what the benchmark needs, then runs it. See docs/performance.md.
import { spawnSync } from "node:child_process";
import { build } from "vite";
import { buildForNode, NODE_ENTRIES } from "../scripts/build-node.js";
import { buildGpuBundle } from "./gpu/build.js";

const args = process.argv.slice(2);
const backendAt = args.indexOf("--backend");
const [, backend = "cpu"] = backendAt < 0 ? [] : args.splice(backendAt, 2);

async function buildSuite() {
  await buildForNode("build-bench/node", { ...NODE_ENTRIES, suite: "bench/suite.ts" });
  await build({ logLevel: "error", build: { outDir: "build-bench/site", emptyOutDir: true } });
  return "build-bench/node/suite.js";
}

if (backend !== "cpu" && backend !== "webgpu") {
  console.error(`--backend must be cpu or webgpu, not "${backend}".`);
  process.exit(2);
}
const script = backend === "webgpu" ? await buildGpuBundle("build-bench/gpu") : await buildSuite();
process.exitCode = spawnSync(process.execPath, [script, ...args], { stdio: "inherit" }).status ?? 1;
