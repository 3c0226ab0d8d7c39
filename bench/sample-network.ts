/** A small job for the networks' kernels, which the tests use too. */
import { indices } from "../src/base/arrays.ts";
import { draw, uniform } from "../src/base/random.ts";
import type { LabelledRows, NeuralJob } from "../src/compute/neural/jobs.ts";
import type { NetworkShape } from "../src/compute/neural/network.ts";

const SHAPE = { numbers: 6, embedded: 3, codes: 2, tableRows: 10, layers: 2, width: 24, outputs: 5 };

function sampleRows({ numbers, codes, tableRows, outputs }: NetworkShape, rowCount: number): LabelledRows {
  const drawn = (stream: number, length: number, scale: (share: number, at: number) => number) =>
    Float32Array.from({ length }, (_, at) => scale(uniform(draw(rowCount, stream), at), at));
  const levels = Math.floor(tableRows / codes);
  return {
    rowCount,
    numbers: drawn(0, rowCount * numbers, (share) => 4 * share - 2),
    codes: new Int32Array(drawn(1, rowCount * codes, (share, at) => levels * ((at % codes) + share))),
    labels: drawn(2, rowCount, (share) => Math.floor(share * Math.max(2, outputs))),
    weights: drawn(3, rowCount, (share) => 2 * share),
  };
}

/** A network for each fold of random rows, with every part that a network can have. */
export function sampleJob(changes: Partial<NetworkShape> = {}, foldRows = [40, 70]): NeuralJob {
  const shape = { ...SHAPE, ...changes };
  return {
    shape,
    loss: "softmax",
    lossParameter: 0,
    epochs: 2,
    batchSize: 16,
    stepSize: 0.01,
    weightDecay: 0.5,
    dropout: 0.2,
    patience: 2,
    folds: foldRows.map((rowCount) => sampleRows(shape, rowCount)),
    networks: foldRows.map((rowCount, fold) => ({
      fold,
      key: draw(1, fold),
      fitRows: indices(rowCount).filter((row) => row % 4 > 0),
      evaluationRows: indices(rowCount).filter((row) => row % 4 === 0),
    })),
  };
}
