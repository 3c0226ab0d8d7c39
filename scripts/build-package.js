// Builds lib/, which is what the package ships. Every library is bundled, so that installing fetches none.
import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { assemblyScript } from "./assemblyscript-plugin.js";
import { buildForNode, NODE_ENTRIES } from "./build-node.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const license = { fileName: "licences.md" };

export async function buildSite(outDir) {
  // Vite would take NODE_ENV=development or test for a wish for React's slow build.
  process.env.NODE_ENV = "production";
  await build({ root, logLevel: "error", build: { outDir, license } });
}

/** Not minified: the user's bundler does that. */
async function buildForBundlers(outDir) {
  await build({
    configFile: false,
    root,
    publicDir: false,
    logLevel: "error",
    plugins: [assemblyScript()],
    worker: {
      format: "iife",
      plugins: () => [assemblyScript()],
      rolldownOptions: { output: { minify: true } },
    },
    build: {
      outDir,
      license,
      target: "es2023",
      minify: false,
      lib: { entry: { api: "api/browser.ts" }, formats: ["es"] },
    },
  });
}

export async function buildPackage() {
  rmSync(join(root, "lib"), { recursive: true, force: true });
  await buildForNode("lib/node", { ...NODE_ENTRIES, api: "api/node.ts" }, { bundlesAll: true, license });
  await buildSite("lib/node/site");
  await buildForBundlers("lib/browser");
  copyFileSync(join(root, "api/tabfit.d.ts"), join(root, "lib/tabfit.d.ts"));
}
