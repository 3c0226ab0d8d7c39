import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { withTimeLimit } from "../../src/base/concurrency.ts";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

test("a time limit outlives a garbage collection", async () => {
  const limited = withTimeLimit(new AbortController().signal, 0.2);
  await sleep(0);
  collectGarbage();
  if (!limited.aborted) await once(limited, "abort");
  expect(limited.reason.name).toBe("TimeoutError");
}, 10_000);

test("a limit of years does not pass at once, and a stop still gets through", async () => {
  const stop = new AbortController();
  const limited = withTimeLimit(stop.signal, 1e8);
  await sleep(20);
  expect(limited.aborted).toBe(false);
  stop.abort("stopped");
  expect(limited.reason).toBe("stopped");
});
