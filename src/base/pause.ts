const SLICE_MS = 40;
let lastPause = 0;

export function nextTask(): Promise<void> {
  // Node drains a port's messages before anything else, and browsers throttle timers in hidden tabs.
  if (typeof setImmediate === "function") return new Promise((resolve) => setImmediate(resolve));
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Await this between pieces of long work: it lets a Stop arrive, and throws once one has. Cheap to call often. */
export async function pause(signal?: AbortSignal): Promise<void> {
  if (performance.now() - lastPause > SLICE_MS) {
    await nextTask();
    lastPause = performance.now();
  }
  signal?.throwIfAborted();
}
