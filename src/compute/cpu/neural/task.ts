import type { PoolTask } from "../../../platform/pool.ts";
import type { EpochLoss, NeuralJob } from "../../neural/jobs.ts";
import { bestEpoch, isFinished, shuffled, shuffleKey, stepsPerEpoch } from "../../neural/training.ts";
import { batches } from "../batches.ts";
import { Trainer } from "./trainer.ts";

/** Trains the only network of a job. */
export const networkTask: PoolTask<NeuralJob, Float32Array, EpochLoss[]> = {
  name: "neural.train",
  run(job, report) {
    const [network] = job.networks;
    const { key, fitRows, evaluationRows } = network;
    const data = job.folds[network.fold];
    const weightOf = (rows: Int32Array) => rows.reduce((sum, row) => sum + data.weights[row], 0);
    const trainer = new Trainer(job.shape, job, data, key);
    const steps = stepsPerEpoch(network, job);
    const batch = new Int32Array(job.batchSize);
    const best = trainer.parameterValues.slice();
    const losses: EpochLoss[] = [];
    const progress = batches(report);
    do {
      const epoch = losses.length;
      const order = shuffleKey(key, epoch);
      let [sum, weight] = [0, 0];
      for (let step = 0; step < steps; step++) {
        for (let at = 0; at < batch.length; at++) {
          batch[at] = fitRows[shuffled(step * batch.length + at, fitRows.length, order)];
          weight += data.weights[batch[at]];
        }
        sum += trainer.step(batch, epoch * steps + step, job.epochs * steps);
      }
      losses.push({
        train: sum / weight,
        validation: trainer.evaluate(evaluationRows) / weightOf(evaluationRows),
      });
      if (bestEpoch(losses) === losses.length) best.set(trainer.parameterValues);
      progress.add(losses[epoch]);
    } while (!isFinished(losses, job));
    progress.flush();
    return best;
  },
};
