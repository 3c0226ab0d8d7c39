/**
 * A worker that closes itself or is terminated sends no event. So it holds a Web Lock, which the browser frees at
 * its death and never because it is busy.
 */

/** In a worker. Await it before any long work, which would keep the parent from hearing of the lock. */
export function holdLifeLock(): Promise<void> {
  const lifeLock = `tabfit-worker-${Math.random()}`;
  // A page that is not served securely has no locks, and one that may not use storage is refused them.
  if (!navigator.locks) return Promise.resolve();
  return new Promise((resolve) => {
    navigator.locks
      .request(lifeLock, () => {
        self.postMessage({ lifeLock });
        resolve();
        return new Promise(() => {});
      })
      .catch(() => resolve());
  });
}

/** Call it before listening to the worker. Gives the function that ends the worker, with no call of `onDeath`. */
export function watchLife(worker: Worker, onDeath: (cause: string) => void): () => void {
  const ended = new AbortController();
  const { signal } = ended;
  function end() {
    ended.abort();
    worker.terminate();
  }
  function die(cause: string) {
    if (signal.aborted) return;
    end();
    onDeath(cause);
  }
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    die(event.message ?? "it could not be loaded");
  });
  worker.addEventListener("messageerror", () => die("a result did not fit in memory"));
  worker.addEventListener("message", (event: MessageEvent<{ lifeLock?: string }>) => {
    const { lifeLock } = event.data;
    if (lifeLock === undefined) return;
    event.stopImmediatePropagation();
    navigator.locks.request(lifeLock, { signal }, () => die("it ended without a word")).catch(() => {});
  });
  return end;
}
