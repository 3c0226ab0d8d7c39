/** Both tree back ends in Chromium, and comparisons of what they grow. */
import { afterAll, expect } from "vitest";
import { Gpu } from "../../src/compute/webgpu/gpu.ts";
import { nodesByPath } from "./tree-jobs.ts";

/** A device that closes with the test file. There must be an adapter: GPU tests never skip. */
export async function openGpu(options = {}) {
  const adapter = await navigator.gpu.requestAdapter();
  if (!adapter) throw new Error("This browser has no WebGPU adapter.");
  const gpu = await Gpu.open(adapter, options);
  afterAll(() => gpu.close());
  return gpu;
}

export const unstopped = { signal: new AbortController().signal };

/** The same rules and covers, and values and gains within `tolerance` of the largest. */
export function expectSameTrees(actual, expected, rows, tolerance) {
  const [found, wanted] = [actual, expected].map((trees) => trees.map((tree) => nodesByPath(tree, rows)));
  const rulesOf = (nodes) =>
    Object.entries(nodes).map(([path, { rule, cover }]) => `${path}: ${rule} (${cover})`);
  expect(found.map(rulesOf)).toEqual(wanted.map(rulesOf));
  for (const field of ["value", "gain"]) {
    const [got, want] = [found, wanted].map((trees) =>
      trees.flatMap(Object.values).flatMap((node) => node[field]),
    );
    const error = Math.max(...want.map((number, place) => Math.abs(number - got[place])));
    expect(error, field).toBeLessThanOrEqual(tolerance * Math.max(...want.map(Math.abs)));
  }
}
