import fc from "fast-check";
import { expect, test } from "vitest";
import { partition } from "../../src/features/partition.ts";

test("splits rows as two filters do, each side in the rows' order", () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(1000), fc.boolean())), (marked) => {
    const side = (heldOut) =>
      Int32Array.from(
        marked.filter(([, mark]) => mark === heldOut),
        ([row]) => row,
      );
    const rows = Int32Array.from(marked, ([row]) => row);
    expect(partition(rows, (place) => marked[place][1])).toEqual({ train: side(false), holdout: side(true) });
  });
  fc.assert(property, { seed: 3 });
});
