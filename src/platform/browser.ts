import { watchLife } from "./life.ts";
import type { SpawnThread, TaskReply } from "./pool.ts";

/** Each thread may hold its own copy of the data. */
const MOST_THREADS = 16;

export const browserThreadCount = () => Math.min(navigator.hardwareConcurrency || 2, MOST_THREADS);

export function browserThreads(createWorker: () => Worker): SpawnThread {
  return (onReply, onDeath) => {
    const worker = createWorker();
    const end = watchLife(worker, (cause) => onDeath(new Error(`A worker thread failed: ${cause}.`)));
    worker.onmessage = (event: MessageEvent<TaskReply>) => onReply(event.data);
    return { send: (request, transfer) => worker.postMessage(request, { transfer }), end };
  };
}

export async function browserAdapter(): Promise<GPUAdapter | null> {
  return (await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" })) ?? null;
}
