/**
 * Scores rows in which a few of many features have changed. The first layer is linear, so the others' part of its sums is
 * worked out once, and then fed, as `width` more numbers, to a network that reads only the changed features.
 */
import { indices, indicesWhere } from "../../base/arrays.ts";
import { meanScores } from "../../compute/cpu/neural/forward.ts";
import { EMBEDDING, layoutOf, rowFlops, WAVES, type NetworkShape } from "../../compute/neural/network.ts";
import type { Feature } from "../../features/feature.ts";
import { inputRows, inputsOf } from "./inputs.ts";
import { networkShape, type NeuralModel } from "./model.ts";

/** For a row of one variant. Moving the sums about takes as long as another two layers. */
export const variantFlops = (shape: NetworkShape) =>
  rowFlops({ ...shape, numbers: 3 * shape.width, embedded: 0, codes: 0 });

const firstLayerOf = (shape: NetworkShape): NetworkShape => ({ ...shape, layers: 0, outputs: shape.width });

const runOf = (first: number, count: number) => indices(count).map((at) => first + at);

/** Cuts a network down to the `kept` features, and to the layers of `to`. */
function cutter(inputs: ReturnType<typeof inputsOf>, whole: NetworkShape, kept: ReadonlySet<number>) {
  const placesIn = (list: { feature: number }[]) => [
    ...indicesWhere(list.length, (at) => kept.has(list[at].feature)),
  ];
  const [numbers, codes] = [placesIn([...inputs.numbers, ...inputs.marks]), placesIn(inputs.codes)];
  const embedded = numbers.filter((place) => place < whole.embedded);
  const vectors = [...embedded, ...codes.map((place) => whole.embedded + place)];
  const weightRows = [
    ...vectors.flatMap((vector) => [...runOf(vector * EMBEDDING, EMBEDDING)]),
    ...numbers.map((place) => (whole.embedded + whole.codes) * EMBEDDING + place),
  ];
  const tableRows = codes.flatMap((at) => [
    ...runOf(inputs.codes[at].firstRow, 1 + inputs.codes[at].distinct),
  ]);
  const source = layoutOf(whole);
  return (network: Float32Array, to: NetworkShape) => {
    const target = layoutOf(to);
    const cut = new Float32Array(target.length);
    const copy = (into: number, from: number, size: number, places = [0]) =>
      places.forEach((place, at) =>
        cut.set(network.subarray(from + place * size, from + (place + 1) * size), into + at * size),
      );
    copy(target.scales, source.scales, 1, numbers);
    copy(target.frequencies, source.frequencies, WAVES, embedded);
    copy(target.phases, source.phases, WAVES, embedded);
    copy(target.mixing, source.mixing, WAVES * EMBEDDING, embedded);
    copy(target.table, source.table, EMBEDDING, tableRows);
    for (const [at, { inputs, outputs, weights, biases }] of target.layers.entries()) {
      copy(biases, source.layers[at].biases, outputs);
      copy(weights, source.layers[at].weights, outputs, at === 0 ? weightRows : [...indices(inputs)]);
    }
    // Each further number goes straight to its unit.
    for (let unit = 0; unit < to.numbers - numbers.length; unit++) {
      cut[target.scales + numbers.length + unit] = 1;
      cut[target.layers[0].weights + (weightRows.length + unit) * to.width + unit] = 1;
    }
    return cut;
  };
}

/** The networks' mean scores for each of the `variants`, which replace some of the `usual` features. */
export function* variantScores(
  model: NeuralModel,
  outputs: number,
  usual: readonly Feature[],
  variants: readonly Map<number, Feature>[],
  rowCount: number,
): Generator<Float64Array> {
  const { columns, networks, width } = model;
  const [whole, inputs, rows] = [networkShape(model, outputs), inputsOf(columns), indices(rowCount)];
  const [cutAll, head] = [cutter(inputs, whole, new Set(columns.keys())), firstLayerOf(whole)];
  const usualRows = inputRows(columns, usual, rows);
  const sums = networks.map((network) => meanScores(head, [cutAll(network, head)], usualRows));

  function scorerFor(changed: number[]) {
    const own = changed.map((at) => columns[at]);
    const rowsOf = (variant?: Map<number, Feature>) =>
      inputRows(
        own,
        changed.map((at) => variant?.get(at) ?? usual[at]),
        rows,
      );
    const [cut, alone] = [
      cutter(inputs, whole, new Set(changed)),
      networkShape({ ...model, columns: own }, outputs),
    ];
    const shape = { ...alone, numbers: alone.numbers + width };
    const parts = networks.map((network, at) => {
      const before = meanScores(firstLayerOf(alone), [cut(network, firstLayerOf(alone))], rowsOf());
      const numbers = new Float32Array(rowCount * shape.numbers);
      for (let row = 0, from = 0; row < rowCount; row++) {
        for (let to = row * shape.numbers + alone.numbers, end = to + width; to < end; to++, from++)
          numbers[to] = sums[at][from] - before[from];
      }
      return { network: cut(network, shape), numbers };
    });
    return (variant: Map<number, Feature>) => {
      const given = rowsOf(variant);
      const scores = new Float64Array(rowCount * outputs);
      for (const { network, numbers } of parts) {
        given.numbers.forEach((value, at) => (numbers[at + width * Math.floor(at / alone.numbers)] = value));
        meanScores(shape, [network], { ...given, numbers }).forEach(
          (score, at) => (scores[at] += score / parts.length),
        );
      }
      return scores;
    };
  }

  // The variants of one column come one after another.
  let last: { key: string; score: ReturnType<typeof scorerFor> } | undefined;
  for (const variant of variants) {
    const changed = [...variant.keys()];
    if (last?.key !== String(changed)) last = { key: String(changed), score: scorerFor(changed) };
    yield last.score(variant);
  }
}
