import { expect, test } from "vitest";
import { discovered, drawn } from "../support/discovery.ts";

const clustersOf = async (rows) => (await discovered(rows, { task: "clusters" })).report.clusters;

test.each([
  ["a Gaussian blob", ({ normal }) => ({ a: normal(), b: normal(), c: normal() })],
  ["an even square", ({ uniform }) => ({ a: uniform(), b: uniform() })],
  ["a long blob", ({ normal }, _, z = normal()) => ({ a: z + 0.2 * normal(), b: z + 0.2 * normal() })],
  ["skewed amounts", ({ normal }) => ({ a: Math.exp(normal()), b: Math.exp(2 * normal()) })],
  [
    "a category and a flag",
    ({ normal, pick }) => ({ a: normal(), b: pick(["x", "y", "z"]), c: pick([0, 1]) }),
  ],
  ["ratings", ({ integer }) => ({ a: integer(5), b: integer(5) })],
])("%s has no groups", async (_, rowAt) => {
  for (const rows of [60, 300, 2000])
    expect((await clustersOf(drawn(rows, rowAt, rows))).hasGroups).toBe(false);
});

test.each([2, 4, 7])(
  "%i blobs give their count, which a flag that says nothing does not double",
  async (count) => {
    const rowAt = ({ normal, pick }, row, angle = 0.7 + (2 * Math.PI * (row % count)) / count) => ({
      a: 20 * Math.cos(angle) + normal(),
      b: 20 * Math.sin(angle) + normal(),
      flag: pick([0, 1]),
    });
    expect(await clustersOf(drawn(140, rowAt))).toMatchObject({ count, hasGroups: true });
  },
);

test.each([2, 3])("%i blobs in one column are not cut up by columns of noise", async (count) => {
  const rowAt = ({ normal }, row) => ({ a: 12 * (row % count) + normal(), b: normal(), c: 100 * normal() });
  expect(await clustersOf(drawn(600, rowAt))).toMatchObject({ count, hasGroups: true });
});
