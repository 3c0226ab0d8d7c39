// Bundles the GPU benchmark into one file that needs only Node and Dawn.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { assemblyScript } from "../../scripts/assemblyscript-plugin.js";

const FILE = "tabfit-gpu-bench.mjs";

/** Returns the file's path. A relative `outDir` starts at the repository's root. */
export async function buildGpuBundle(outDir) {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  await build({
    configFile: false,
    root,
    publicDir: false,
    logLevel: "error",
    plugins: [assemblyScript()],
    ssr: { noExternal: true, external: ["webgpu"] },
    build: {
      ssr: true,
      outDir,
      emptyOutDir: false,
      target: "node20",
      rolldownOptions: {
        input: "bench/gpu/entry.ts",
        output: { entryFileNames: FILE, codeSplitting: false },
      },
    },
  });
  return resolve(root, outDir, FILE);
}
