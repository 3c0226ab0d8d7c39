import { browserThreads } from "../platform/browser.ts";
import { Pool } from "../platform/pool.ts";

export function browserPool(size: number): Pool {
  return new Pool(
    size,
    browserThreads(
      () => new Worker(new URL("./pool-thread-browser.ts", import.meta.url), { type: "module" }),
    ),
  );
}
