import { expect, test } from "vitest";
import { Pool } from "../../src/platform/pool.ts";

/** A pool whose threads answer only when the test tells them to. */
function manualPool(size) {
  const threads = [];
  const pool = new Pool(size, (reply, die) => {
    const thread = { inputs: [], isEnded: false, reply, die };
    threads.push(thread);
    return { send: ({ input }) => thread.inputs.push(input), end: () => (thread.isEnded = true) };
  });
  return { pool, threads, run: (input, options) => pool.run({ name: "task" }, input, options) };
}

test("tasks start in order, on no more threads than the pool has", async () => {
  const { threads, run } = manualPool(2);
  const progress = [];
  const results = [run("a"), run("b", { onProgress: (value) => progress.push(value) }), run("c")];
  threads[1].reply({ type: "progress", value: 0.5 });
  threads[1].reply({ type: "done", value: "B" });
  threads[1].reply({ type: "failed", name: "InputError", message: "No c" });
  threads[0].reply({ type: "done", value: "A" });
  await expect(results[2]).rejects.toMatchObject({ name: "InputError", message: "No c" });
  expect(await Promise.all(results.slice(0, 2))).toEqual(["A", "B"]);
  expect(threads.map(({ inputs }) => inputs)).toEqual([["a"], ["b", "c"]]);
  expect(progress).toEqual([0.5]);
});

test("a stop ends the running task's thread and starts none of its waiting tasks", async () => {
  const { threads, run } = manualPool(1);
  const stop = new AbortController();
  const stopped = Promise.allSettled([run("a", stop), run("b", stop)]);
  const other = run("c");
  stop.abort();
  expect((await stopped).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
  expect(threads).toMatchObject([
    { inputs: ["a"], isEnded: true },
    { inputs: ["c"], isEnded: false },
  ]);
  threads[1].reply({ type: "done", value: "C" });
  expect(await other).toBe("C");
});

test("a dead thread fails its task and is replaced", async () => {
  const { threads, run } = manualPool(1);
  const [first, second] = [run("a"), run("b")];
  threads[0].die(new Error("Out of memory"));
  await expect(first).rejects.toThrow("Out of memory");
  threads[1].reply({ type: "done", value: "B" });
  expect(await second).toBe("B");
});

test("threads started ahead take the tasks, and are never more than the pool has", () => {
  const { pool, threads, run } = manualPool(2);
  pool.warm(1);
  expect(threads).toHaveLength(1);
  pool.warm(5);
  void run("a");
  expect(threads.map(({ inputs }) => inputs)).toEqual([["a"], []]);
});
