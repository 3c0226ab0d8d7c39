import type { Engine } from "./api.ts";
import { remoteEngine } from "./remote.ts";

export const engine: Engine = remoteEngine(
  () => new Worker(new URL("./engine-thread.ts", import.meta.url), { type: "module" }),
);
