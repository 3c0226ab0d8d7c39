/** The bundle is its own pool thread, so that it is one file. */
import { isMainThread } from "node:worker_threads";
import { isInputError } from "../../src/base/errors.ts";
import { serveNodeThread } from "../../src/platform/node.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { main } from "./main.ts";

if (isMainThread) {
  try {
    process.exitCode = (await main(process.argv.slice(2), new URL(import.meta.url))) ? 0 : 1;
  } catch (error) {
    console.error(isInputError(error) ? error.message : error);
    process.exitCode = isInputError(error) ? 2 : 1;
  }
  // Dawn keeps the process alive.
  process.stdout.write("", () => process.exit());
} else {
  serveNodeThread(POOL_TASKS);
}
