// npm runs this to pack the package, to install it from git, and after installing a checkout's own packages.
// Only the last needs no build.
import { realpathSync } from "node:fs";

const { npm_command: command, npm_config_local_prefix: project } = process.env;
const isOwnProject =
  project !== undefined && realpathSync(project) === realpathSync(new URL("..", import.meta.url));

if (!isOwnProject || ["pack", "publish", "run", "run-script"].includes(command)) {
  await import("./ensure-packages.js");
  await (await import("./build-package.js")).buildPackage();
}
