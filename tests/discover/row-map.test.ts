import { expect, test } from "vitest";
import { principalComponents } from "../../src/discover/pca.ts";
import { rowMap } from "../../src/discover/row-map.ts";
import { range } from "../support/forecast-rows.ts";
import { seeded } from "../support/random.ts";
import { tableOf } from "../support/tables.ts";

test("finds the axes that points were laid along, with their shares of the variance", async () => {
  const [long, short] = [
    [2, 2, 1],
    [-1, 2, -2],
  ].map((axis) => axis.map((value) => value / 3));
  const points = [3, -3].flatMap((far) =>
    [1, -1].flatMap((near) => range(3).map((at) => 10 + far * long[at] + near * short[at])),
  );
  const [first, second, third] = await principalComponents(
    { rowCount: 4, width: 3, values: Float32Array.from(points) },
    3,
  );
  const dot = ({ loadings }, axis) =>
    Math.abs(axis.reduce((sum, value, at) => sum + value * loadings[at], 0));
  [first.share, second.share, third.share, dot(first, long), dot(second, short), first.scores[0]].forEach(
    (value, at) => expect(value).toBeCloseTo([0.9, 0.1, 0, 1, 1, 3][at], 3),
  );
});

test("a map says what its axes mean, leaves identifiers out, and colours by any column", async () => {
  const { normal } = seeded(1);
  const sizes = range(200).map(normal);
  const table = tableOf({
    id: range(200),
    height: sizes.map((size) => size + 0.1 * normal()),
    speed: sizes.map((size) => -size + 0.1 * normal()),
    mood: range(200).map(normal),
    side: sizes.map((size, at) => (at === 0 ? null : size > 0 ? "right" : "left")),
  });
  const { axes, colours, legend } = await rowMap(
    table,
    { colour: "side", exclude: ["side"] },
    new AbortController().signal,
  );
  expect(axes.map(({ meaning }) => meaning.map(({ column }) => column).sort())).toEqual([
    ["height", "speed"],
    ["mood"],
  ]);
  expect(axes[0].meaning[0].loading * axes[0].meaning[1].loading).toBeLessThan(0);
  const colourOf = Object.fromEntries(legend.map(({ label, colour }) => [label, colour]));
  expect(colours).toEqual(
    sizes.map((size, at) => colourOf[at === 0 ? "Missing" : size > 0 ? "right" : "left"]),
  );
});
