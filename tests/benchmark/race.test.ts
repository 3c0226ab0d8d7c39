import { describe, expect, test } from "vitest";
import { race } from "../../src/benchmark/race.ts";
import { comparisonMarkdown } from "../../src/benchmark/table.ts";
import { cpuBackend } from "../../src/compute/cpu/backend.ts";
import { threadedPools } from "../support/pools.ts";

const cpu = cpuBackend((await threadedPools())(2));
const SIZE = { rows: 1500, features: 8, rounds: 8 };
const { signal } = new AbortController();

describe("a race", () => {
  test("finds the one work in which a back end's answers are wrong", async () => {
    const boost = (job, control) => cpu.trees.boost({ ...job, stepSize: job.stepSize / 2 }, control);
    const fractions = [];
    const results = await race(
      SIZE,
      { cpu, gpu: { ...cpu, trees: { ...cpu.trees, boost } } },
      signal,
      ({ fraction }) => fractions.push(fraction),
    );
    expect(results.map(({ gpu }) => gpu.agrees)).toEqual([false, true, true, true]);
    expect(results.map((result) => result.cpu.logLosses.length)).toEqual([1, 8, 12, 1]);
    for (const result of results) {
      expect(result.cpu.auc).toBeGreaterThan(0.65);
      expect(result.cpu.fitSeconds).toBeGreaterThan(0);
      expect(result.cpu.fitSeconds).toBeLessThan(result.cpu.seconds);
    }
    expect([fractions[0], fractions.at(-1)]).toEqual([0, expect.closeTo(1)]);
  });

  test("is written as Markdown, with what did not run and what differs", () => {
    const lap = (seconds) => ({ seconds, fitSeconds: seconds / 2, auc: 0.81234 });
    const results = [
      { name: "A", detail: "big", cpu: lap(12.345), gpu: { ...lap(0.5), agrees: false } },
      { name: "B", detail: "small", cpu: lap(1) },
    ];
    const text = comparisonMarkdown(results, { threads: 4, adapter: { name: "A card", software: false } });
    expect(text.replace(/ +/g, " ").split("\n").slice(2)).toEqual([
      "| A | big | 12.3 s (6.17 s) | 0.5 s (0.25 s) | 24.7× | 0.8123 | 0.8123 (differs) |",
      "| B | small | 1 s (0.5 s) | – | – | 0.8123 | – |",
      "",
      "CPU: 4 threads. GPU: A card.",
      "",
    ]);
  });
});
