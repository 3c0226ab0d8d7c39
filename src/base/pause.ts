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

const PIECE = 2 ** 17;

/** Does `work` on the places up to `length`, a stretch at a time, with a pause before each. */
export async function inPieces(
  length: number,
  signal: AbortSignal | undefined,
  work: (start: number, end: number) => void,
): Promise<void> {
  for (let start = 0; start < length; start += PIECE) {
    await pause(signal);
    work(start, Math.min(length, start + PIECE));
  }
}
