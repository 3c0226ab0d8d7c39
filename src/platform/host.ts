import type { Pool } from "./pool.ts";

/** What the engine needs from a browser or from Node. */
export interface Host {
  pool: Pool;
  requestAdapter(options: { allowSoftware: boolean }): Promise<GPUAdapter | null>;
  /** True where asking for an adapter loads a library, which small work should not wait for. */
  adapterIsSlowToFind?: boolean;
}
