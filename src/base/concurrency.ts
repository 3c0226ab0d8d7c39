/** Works through the items in order, at most `limit` at once. After a failure no more are started. */
export async function forEachAtOnce<T>(
  items: readonly T[],
  limit: number,
  work: (item: T, index: number) => Promise<void>,
): Promise<void> {
  let next = 0;
  const lane = async () => {
    try {
      while (next < items.length) await work(items[next], next++);
    } catch (error) {
      next = items.length;
      throw error;
    }
  };
  await Promise.all(Array.from({ length: Math.max(1, limit) }, lane));
}

/** Settles as soon as the signal aborts, without waiting for the work to notice. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Timers take a longer wait for none at all. */
const LONGEST_WAIT_MS = 2 ** 31 - 1;

/** Aborts with the signal, or when the time is up. */
export function withTimeLimit(signal: AbortSignal, seconds: number): AbortSignal {
  const timeout = AbortSignal.timeout(Math.min(Math.ceil(seconds * 1000), LONGEST_WAIT_MS));
  // Node 20 collects a timeout that only AbortSignal.any holds, and it never fires. A listener keeps it.
  timeout.addEventListener("abort", () => {});
  return AbortSignal.any([signal, timeout]);
}
