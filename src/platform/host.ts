import type { Pool } from "./pool.ts";

/** Small values that can be worked out again: a failure to read or write one is not an error. */
export interface Memo {
  get(key: string): Promise<unknown>;
  set(key: string, value: unknown): Promise<void>;
}

/** What the engine needs from a browser or from Node. */
export interface Host {
  pool: Pool;
  requestAdapter(options: { allowSoftware: boolean }): Promise<GPUAdapter | null>;
  /** True where asking for an adapter loads a library, which small work should not wait for. */
  adapterIsSlowToFind?: boolean;
  memo: Memo;
}
