// npm runs this to pack the package, to install it from git, and after installing a checkout's own packages.
// Only the last needs no build.
import { realpathSync } from "node:fs";

const { env } = process;
const project = env.npm_config_local_prefix;
const isOwnProject =
  project !== undefined && realpathSync(project) === realpathSync(new URL("..", import.meta.url));
const isGlobal = env.npm_config_global === "true" || env.npm_config_location === "global";
// npm sets this while it prepares a clone of a git URL.
const isInClone = env._PACOTE_NO_PREPARE_ !== undefined;

if (isGlobal && isInClone && env.npm_config_install_links !== "true") {
  console.error(
    "To install Tabfit globally from git, add --install-links. Without it npm links to a clone that it then deletes.",
  );
  process.exit(1);
}

if (!isOwnProject || ["pack", "publish", "run", "run-script"].includes(env.npm_command)) {
  await import("./ensure-packages.js");
  await (await import("./build-package.js")).buildPackage();
}
