// Bundles the command line and its threads for Node.
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { assemblyScript } from "./assemblyscript-plugin.js";

export const NODE_ENTRIES = { cli: "cli/main.ts", "pool-thread": "src/worker/pool-thread-node.ts" };

/** Without `bundlesAll`, large libraries stay in node_modules, which makes the build quick. */
export async function buildForNode(outDir, input = NODE_ENTRIES, { bundlesAll = false, plugins = [] } = {}) {
  // Flat, since any chunk may look for the threads' script or the site beside itself.
  const output = { chunkFileNames: "[name]-[hash].js" };
  await build({
    configFile: false,
    root: fileURLToPath(new URL("..", import.meta.url)),
    publicDir: false,
    logLevel: "error",
    plugins: [assemblyScript(), ...plugins],
    ssr: { noExternal: bundlesAll || ["zod", "papaparse", "sirv"], external: ["webgpu"] },
    build: {
      ssr: true,
      outDir,
      emptyOutDir: true,
      target: "node20",
      rolldownOptions: { input, output },
    },
  });
}
