#!/usr/bin/env node
// Runs the command line, building it first when a source is newer than the build.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const built = join(root, "build", "cli.js");

function isStale() {
  if (!existsSync(built)) return true;
  const builtAt = statSync(built).mtimeMs;
  return ["src", "cli"].some((folder) =>
    readdirSync(join(root, folder), { recursive: true }).some(
      (name) => statSync(join(root, folder, name)).mtimeMs > builtAt,
    ),
  );
}

if (isStale()) {
  await import("./ensure-packages.js");
  const { buildForNode } = await import("./build-node.js");
  await buildForNode("build");
}
await import("../build/cli.js");
