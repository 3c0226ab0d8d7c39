import type { SpawnThread, TaskReply } from "./pool.ts";

export function browserThreads(createWorker: () => Worker): SpawnThread {
  return (onReply, onDeath) => {
    const worker = createWorker();
    worker.onmessage = (event: MessageEvent<TaskReply>) => onReply(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      onDeath(new Error(`A worker thread failed: ${event.message ?? "it could not be loaded"}`));
    };
    worker.onmessageerror = () => onDeath(new Error("A worker thread's result did not fit in memory."));
    return { send: (request) => worker.postMessage(request), end: () => worker.terminate() };
  };
}

export async function browserAdapter(): Promise<GPUAdapter | null> {
  return (await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" })) ?? null;
}
