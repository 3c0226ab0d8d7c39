/** The page's stores under Node, on a real engine in this thread. Call it before importing any of them. */
import { vi } from "vitest";
import { createEngine } from "../../src/worker/engine.ts";
import { EngineStopped } from "../../src/worker/remote.ts";
import { threadedPools } from "../support/pools.ts";
import { hostOf } from "../support/runs.ts";

export async function startPage() {
  const engine = createEngine(hostOf((await threadedPools())(1)));
  vi.doMock("../../src/worker/client.ts", () => ({ engine, EngineStopped }));
  vi.stubGlobal("location", { hash: "", search: "" });
  vi.stubGlobal("addEventListener", () => {});
  vi.stubGlobal("document", { addEventListener() {} });

  /** Holds the next call of an engine's method until the returned function is called. */
  function delay(method) {
    const real = engine[method];
    let goOn;
    const gate = new Promise((open) => (goOn = open));
    engine[method] = (...args) => {
      engine[method] = real;
      return gate.then(() => real(...args));
    };
    return goOn;
  }
  return { engine, delay };
}
