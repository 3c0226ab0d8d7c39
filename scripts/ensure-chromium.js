import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { findChromium } from "./chromium.js";

const run = (command) =>
  execSync(command, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });

// Ubuntu has apt too, but its chromium package only points at a snap.
const isDebian =
  existsSync("/etc/os-release") && /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"));
const found = findChromium();

if (found && !existsSync(found)) {
  console.error(`CHROME_PATH names ${found}, which does not exist.`);
  process.exit(1);
} else if (!found && isDebian && process.getuid?.() === 0) {
  run("apt-get update -qq && apt-get install -y -qq chromium");
} else if (!found) {
  run("npx playwright install --no-shell chromium");
}
