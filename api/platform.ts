import type { Pool } from "../src/platform/pool.ts";

/** How Node or a browser reads. It is apart from how they train, so that a bundle can leave that out. */
export interface Platform {
  openPath(path: string): Promise<Blob>;
  /** Threads for a large file. */
  readingPool?(): Pool;
}
