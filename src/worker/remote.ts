/** Carries the engine's calls, and their callbacks, between the page and the worker. */
import { expose, proxy, releaseProxy, wrap, type Remote } from "comlink";
import { holdLifeLock, watchLife } from "../platform/life.ts";
import type { Engine } from "./api.ts";

type Call = (method: keyof Engine, ...args: unknown[]) => Promise<unknown>;
type Callback = (value: unknown) => void;

const isCallback = (value: unknown): value is Callback => typeof value === "function";

export function serveEngine(engine: Engine): void {
  const isWatched = holdLifeLock();
  const call: Call = async (method, ...args) => {
    try {
      await isWatched;
      return await (engine[method] as (...args: unknown[]) => unknown)(...args);
    } finally {
      for (const callback of args.filter(isCallback))
        (callback as unknown as Remote<Callback>)[releaseProxy]();
    }
  };
  expose(call);
}

/** What the calls under way reject with when the engine dies. */
export class EngineStopped extends Error {
  override name = "EngineStopped";
}

/** The worker starts at the first call. If it dies, the calls under way reject and the next one starts another. */
export function remoteEngine(createWorker: () => Worker, onDeath: (error: EngineStopped) => void): Engine {
  const pending = new Set<(error: Error) => void>();
  let call: Call | undefined;

  function connect(): Call {
    const worker = createWorker();
    watchLife(worker, (cause) => {
      call = undefined;
      const error = new EngineStopped(`Tabfit's engine stopped: ${cause}.`);
      for (const reject of pending) reject(error);
      pending.clear();
      onDeath(error);
    });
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
