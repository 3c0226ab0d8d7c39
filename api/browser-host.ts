import { browserAdapter, browserThreadCount, browserThreads } from "../src/platform/browser.ts";
import type { Host } from "../src/platform/host.ts";
import { Pool } from "../src/platform/pool.ts";
// Inline, so that the user's bundler has no worker file to find and copy.
import PoolThread from "../src/worker/pool-thread-browser.ts?worker&inline";

export function hostWith(threads = browserThreadCount()): Host {
  const spawn = browserThreads(() => new PoolThread({ name: "tabfit" }));
  return { pool: new Pool(threads, spawn), requestAdapter: browserAdapter };
}
