// Installs the packages when they are absent or the lock file has changed.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const packagesIn = (file) => JSON.parse(readFileSync(new URL(file, root), "utf8")).packages;

function isInstalled() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(new URL(record, root))) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn("package-lock.json")).every(
    ([path, wanted]) => path === "" || wanted.optional || installed[path]?.version === wanted.version,
  );
}

// npm's output goes to standard error, since standard output may be a command's result.
// A global install of this package hands its own settings down, and they must not apply here.
if (!isInstalled())
  execSync("npm ci --include=dev --global=false --location=project", {
    cwd: fileURLToPath(root),
    stdio: ["ignore", 2, 2],
  });
