// Builds the studio as `npm run build` does, but quietly and into any folder.
import { fileURLToPath } from "node:url";
import { build } from "vite";

export async function buildSite(outDir, plugins = []) {
  // Vite would take NODE_ENV=development or test for a wish for React's slow build.
  process.env.NODE_ENV = "production";
  const root = fileURLToPath(new URL("..", import.meta.url));
  await build({ root, logLevel: "error", plugins, worker: { plugins: () => plugins }, build: { outDir } });
}
