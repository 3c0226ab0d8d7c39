/** Which fits become a group, and when it starts. */
import { beforeEach, expect, test, vi } from "vitest";
import { boostingShape, largeCard } from "../../bench/gpu/trees.ts";
import { nextTask } from "../../src/base/pause.ts";
import { Gatherer } from "../../src/compute/webgpu/trees/gatherer.ts";

const groups = vi.hoisted(() => []);
vi.mock("../../src/compute/webgpu/trees/group.ts", () => ({
  async growGroup(_gpu, fits, _signal, onGrown) {
    groups.push(fits.map(({ name }) => name).join(""));
    if (fits[0].name === "!") throw new Error("Failed.");
    fits.forEach(({ name }, job) => onGrown(job, name));
  },
}));

const { signal } = new AbortController();
let gatherer;
beforeEach(() => {
  groups.length = 0;
  gatherer = new Gatherer(largeCard());
});

const grow = (name, rows = 1000) =>
  gatherer.grow(boostingShape({ rows, features: 28, rounds: 10 }, 6), signal, () => ({ name }));

async function tasks(count) {
  for (let task = 0; task < count; task++) await nextTask();
}

test("a group waits for the fits that are being prepared, and each gets its own trees", async () => {
  const after = (count, name) => gatherer.waitFor(tasks(count)).then(() => grow(name));
  expect(await Promise.all([after(0, "a"), after(9, "c"), after(4, "b")])).toEqual(["a", "c", "b"]);
  expect(groups).toEqual(["abc"]);
});

test("fits that are too large for one group are split, and a full group starts while the next is prepared", async () => {
  void gatherer.waitFor(new Promise(() => {}));
  await Promise.all([..."abcd"].map((name) => grow(name, 4_000_000)));
  expect(groups).toEqual(["ab", "cd"]);
});

test("trees are not grown faster than the host is done with them", async () => {
  let [held, mostHeld] = [0, 0];
  const lane = async () => {
    await grow("a", 9_000_000);
    mostHeld = Math.max(mostHeld, ++held);
    await gatherer.waitFor(tasks(30));
    held--;
  };
  await Promise.all(Array.from({ length: 10 }, lane));
  expect(mostHeld).toBe(2);
});

test("a failure, of a group or of a preparation, holds up nobody else", async () => {
  const failed = gatherer.waitFor(tasks(3).then(() => Promise.reject(new Error("Failed."))));
  const outcomes = await Promise.allSettled([
    grow("!", 9_000_000),
    failed,
    grow("a", 9_000_000),
    grow("b", 9_000_000),
  ]);
  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([
    "Failed.",
    "Failed.",
    "a",
    "b",
  ]);
});
