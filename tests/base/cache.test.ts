import { expect, test } from "vitest";
import { Cache, cached } from "../../src/base/cache.ts";

test("makes a value once for each key, and every time without a cache", async () => {
  let made = 0;
  const get = (cache, key) =>
    cached(
      cache,
      () => key,
      async () => ++made,
    );
  const cache = new Cache();
  expect([await get(cache, "a"), await get(cache, "b"), await get(cache, "a")]).toEqual([1, 2, 1]);
  expect([await get(undefined, "a"), await get(undefined, "a")]).toEqual([3, 4]);
});
