import type { Pool } from "../../platform/pool.ts";
import type { Backend } from "../backend.ts";
import { cpuClusters } from "./clusters/index.ts";
import { cpuLinear } from "./linear/index.ts";
import { cpuNeural } from "./neural/index.ts";
import { cpuTrees } from "./trees/index.ts";

export function cpuBackend(pool: Pool): Backend {
  return {
    name: "cpu",
    concurrency: pool.size,
    clusters: cpuClusters(pool),
    linear: cpuLinear(pool),
    neural: cpuNeural(pool),
    trees: cpuTrees(pool),
  };
}
