/** What every encoder must do. A new one fails here until a setting below calls for it. */
import { describe, expect, test } from "vitest";
import { indices } from "../../src/base/arrays.ts";
import { encode } from "../../src/features/encode.ts";
import { encoderSchema, specOf, suits } from "../../src/features/encoder.ts";
import { COLUMN_ENCODERS } from "../../src/features/encoders/columns.ts";
import { DEFAULT_ENCODING } from "../../src/features/encoding.ts";
import { fitEncoders } from "../../src/features/fit-encoders.ts";
import { kindOf } from "../../src/features/from-table.ts";
import { seeded } from "../support/random.ts";

const ROWS = 200;
const TRAIN = indices(150);
const NOTES = Array.from({ length: 30 }, (_, at) => `${"very ".repeat(at)}good`);

/** The training rows are the same for every `seed`. */
function dataOf(seed) {
  const [train, held] = [seeded(1), seeded(seed)];
  const column = (Type, draw) => Type.from(indices(ROWS), (row) => draw(row < TRAIN.length ? train : held));
  const numbers = (name, draw) => ({
    kind: "number",
    name,
    values: column(Float64Array, (random) => (random.uniform() < 0.1 ? NaN : draw(random))),
  });
  const category = (name, size) => ({
    kind: "category",
    name,
    levels: Array.from({ length: size }, (_, level) => `${name}${level}`),
    codes: column(Int32Array, (random) => random.integer(size + 1) - 1),
  });
  return {
    rowCount: ROWS,
    features: [
      numbers("x", (random) => random.normal()),
      numbers("age", (random) => random.normal()),
      { ...numbers("when", (random) => random.integer(1e9)), isTime: true },
      category("shop", 30),
      category("size", 3),
      { ...category("note", 30), levels: NOTES, isText: true },
    ],
    terms: [[0], [1], [2], [3], [4], [5], [0, 4], [1, 3]],
    target: { task: "regression", classes: [], labels: column(Float64Array, (random) => random.normal()) },
    weights: null,
  };
}

const encoding = { ...DEFAULT_ENCODING, buckets: { age: 4 }, meanAbove: 10, minLevelCount: 3 };
const { features } = dataOf(2);
const specs = features.map((feature) => ({ name: feature.name, kind: kindOf(feature) }));
const fitted = fitEncoders(dataOf(2), TRAIN, encoding);
/** It takes a back end to fit one. */
const score = { kind: "textScore", input: 5, terms: ["very"], counts: [9], weights: [0.5] };
const encoders = [...fitted, score];

test("every kind is fitted, from the training rows alone", () => {
  expect(new Set(encoders.map(({ kind }) => kind))).toEqual(
    new Set([...Object.keys(COLUMN_ENCODERS), "crossed", "product"]),
  );
  expect(fitEncoders(dataOf(3), TRAIN, encoding)).toEqual(fitted);
});

describe.each(encoders.map((encoder) => [specOf(encoder, features).name, encoder]))("%s", (_, encoder) => {
  const block = encode(encoder, features);

  test("gives what it declares, also after it is stored", () => {
    expect({ name: block.name, kind: kindOf(block) }).toEqual(specOf(encoder, features));
    expect(encode(encoderSchema.parse(JSON.parse(JSON.stringify(encoder))), features)).toEqual(block);
    expect([suits(encoder, specs), suits(encoder, [])]).toEqual([true, false]);
  });

  test("changes with its sources, and no other column", () => {
    const others = dataOf(3).features;
    const changing = [...features.keys()].filter(
      (input) =>
        JSON.stringify(encode(encoder, features.with(input, others[input]))) !== JSON.stringify(block),
    );
    expect(changing).toEqual(block.sources);
  });
});
