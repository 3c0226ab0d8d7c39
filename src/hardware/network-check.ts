/** Checks a GPU's networks against the CPU's, on a job so small that it needs no thread of the pool. */
import { indices } from "../base/arrays.ts";
import { GpuError } from "../base/errors.ts";
import { draw, uniform } from "../base/random.ts";
import { networkTask } from "../compute/cpu/neural/task.ts";
import type { LabelledRows, NeuralCompute, NeuralJob } from "../compute/neural/jobs.ts";
import type { NetworkShape } from "../compute/neural/network.ts";

const SHAPE = { numbers: 6, embedded: 3, codes: 2, tableRows: 10, layers: 2, width: 24, outputs: 5 };
/** A step moves a parameter by up to 0.01. */
const TOLERANCE = 1e-3;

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

export async function networksAgree(gpu: NeuralCompute, signal: AbortSignal): Promise<boolean> {
  const job = sampleJob();
  const found = job.networks.map((): number[] => []);
  await gpu.train(job, signal, ({ network, losses, parameters = [] }) =>
    found[network].push(...losses.flatMap(Object.values), ...parameters),
  );
  for (const [at, network] of job.networks.entries()) {
    const losses: number[] = [];
    const parameters = await networkTask.run({ ...job, networks: [network] }, (own) =>
      losses.push(...own.flatMap(Object.values)),
    );
    if (![...losses, ...parameters].every((value, place) => Math.abs(value - found[at][place]) <= TOLERANCE))
      return false;
  }
  return true;
}

/** The check waits for the first job, as it has to compile the shaders: a choice of back end then holds nobody up. */
export function checkedFirst(gpu: NeuralCompute): NeuralCompute {
  let agrees: boolean | undefined;
  return {
    async train(job, signal, onUpdate) {
      agrees ??= await networksAgree(gpu, signal);
      if (!agrees) throw new GpuError("The GPU gave wrong answers in a check.");
      await gpu.train(job, signal, onUpdate);
    },
  };
}
