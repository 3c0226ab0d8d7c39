import fc from "fast-check";
import { expect, test } from "vitest";
import { pack, unpack } from "../../src/base/pack.ts";

test("plain data comes back as it was", () => {
  const odd = JSON.parse('{"__proto__": {"~": "~Float64Array 8"}}');
  const view = Float64Array.of(1, NaN, -0, 4).subarray(1, 3);
  const value = {
    odd,
    view,
    list: [NaN, -Infinity, -0, "~", "~~", "", undefined, null, Uint8Array.of(7), view],
  };
  const back = unpack(pack(value));
  expect(back).toEqual(value);
  expect(Object.keys(back.odd)).toEqual(["__proto__"]);
  const anything = fc.array(fc.oneof(fc.jsonValue(), fc.double(), fc.int32Array(), fc.float64Array()));
  fc.assert(
    fc.property(anything, (list) => void expect(unpack(pack(list))).toEqual(list)),
    { seed: 1 },
  );
});

test("what would not come back is refused, and so are bytes that stop short", () => {
  expect(() => pack({ levels: new Map() })).toThrow(/plain data/);
  expect(() => unpack(pack([new Float64Array(9)]).slice(0, -8))).toThrow(/missing/);
});
