// Bundles the command line and its threads for Node.
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { assemblyScript } from "./assemblyscript-plugin.js";

export const NODE_ENTRIES = { cli: "cli/main.ts", "pool-thread": "src/worker/pool-thread-node.ts" };

export async function buildForNode(outDir, input = NODE_ENTRIES) {
  await build({
    configFile: false,
    root: fileURLToPath(new URL("..", import.meta.url)),
    publicDir: false,
    logLevel: "error",
    plugins: [assemblyScript()],
    ssr: { noExternal: ["zod", "papaparse"] },
    build: { ssr: true, outDir, emptyOutDir: true, target: "node20", rolldownOptions: { input } },
  });
}
