import { browserThreads } from "../platform/browser.ts";
import { moduleWorker } from "../platform/module-worker.ts";
import { Pool } from "../platform/pool.ts";
import script from "./pool-thread-browser.ts?worker&url";

export function browserPool(size: number): Pool {
  return new Pool(
    size,
    browserThreads(() => moduleWorker(script, "pool-thread")),
  );
}
