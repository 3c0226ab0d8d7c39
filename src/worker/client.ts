import { moduleWorker } from "../platform/module-worker.ts";
import type { Engine } from "./api.ts";
import script from "./engine-thread.ts?worker&url";
import { EngineStopped, remoteEngine } from "./remote.ts";

export { EngineStopped };

const listeners = new Set<(error: EngineStopped) => void>();

/**
 * The listener hears that the engine has died, before the callers of the calls under way do. Every id is void from
 * then on, and the next call starts a new engine. Gives the function that ends the listening.
 */
export function onEngineRestart(listener: (error: EngineStopped) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const engine: Engine = remoteEngine(
  () => moduleWorker(script, "engine-thread"),
  (error) => listeners.forEach((listener) => listener(error)),
);

/** While the user is still choosing or dragging a file. If it fails, so will the call that needs it. */
export const warmEngine = () => void engine.start().catch(() => {});
