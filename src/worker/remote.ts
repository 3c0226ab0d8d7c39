/** Carries the engine's calls, and their callbacks, between the page and the worker. */
import { expose, proxy, releaseProxy, wrap, type Remote } from "comlink";
import type { Engine } from "./api.ts";

type Call = (method: keyof Engine, ...args: unknown[]) => Promise<unknown>;
type Callback = (value: unknown) => void;

const isCallback = (value: unknown): value is Callback => typeof value === "function";

export function serveEngine(engine: Engine): void {
  const call: Call = async (method, ...args) => {
    try {
      return await (engine[method] as (...args: unknown[]) => unknown)(...args);
    } finally {
      for (const callback of args.filter(isCallback))
        (callback as unknown as Remote<Callback>)[releaseProxy]();
    }
  };
  expose(call);
}

/** The worker starts at the first call. If it dies, the calls under way reject and the next one starts another. */
export function remoteEngine(createWorker: () => Worker): Engine {
  const pending = new Set<(error: Error) => void>();
  let call: Call | undefined;

  function connect(): Call {
    const worker = createWorker();
    worker.onerror = (event) => {
      worker.terminate();
      call = undefined;
      const error = new Error(`Tabfit's engine stopped: ${event.message ?? "it could not be loaded"}.`);
      for (const reject of pending) reject(error);
    };
    return wrap<Call>(worker) as Call;
  }

  const invoke: Call = (method, ...args) =>
    new Promise((resolve, reject) => {
      pending.add(reject);
      // A callback has a channel of its own, so one of its messages can arrive after the call's result.
      const whilePending = (callback: Callback) =>
        proxy((value: unknown) => void (pending.has(reject) && callback(value)));
      (call ??= connect())(method, ...args.map((arg) => (isCallback(arg) ? whilePending(arg) : arg)))
        .finally(() => pending.delete(reject))
        .then(resolve, reject);
    });

  return new Proxy({} as Engine, { get: (_target, method: keyof Engine) => invoke.bind(null, method) });
}
