/** What a back end is asked to do for the neural learner. `network.ts` defines the network, and `training.ts` a step. */
import type { JobLoss, NeuralLossName } from "../../losses/catalogue.ts";
import type { InputRows, NetworkShape } from "./network.ts";

export interface LabelledRows extends InputRows {
  /** A class's index, or a number brought near 1. */
  labels: Float32Array;
  /** About 1 on average. */
  weights: Float32Array;
}

export interface Training extends JobLoss<NeuralLossName> {
  epochs: number;
  /** A multiple of 8. */
  batchSize: number;
  stepSize: number;
  weightDecay: number;
  dropout: number;
  /** With "int16", a back end may round the matrices of training's products. */
  precision?: "float32" | "int16";
  /** A network stops this many epochs after its least loss on its evaluation rows. */
  patience: number;
}

export interface NetworkJob {
  /** An index into the job's `folds`. */
  fold: number;
  /** Of all its random draws. */
  key: number;
  fitRows: Int32Array;
  /** With none, it trains to the end and keeps its last parameters. */
  evaluationRows: Int32Array;
}

/** Networks of one shape. Each one's result is the same whichever others are in the job. */
export interface NeuralJob extends Training {
  shape: NetworkShape;
  folds: LabelledRows[];
  networks: NetworkJob[];
}

/** Weighted means of the loss's `value`: over the epoch's batches as they were trained on, and after them. */
export interface EpochLoss {
  train: number;
  /** NaN without evaluation rows. */
  validation: number;
}

export interface NetworkUpdate {
  network: number;
  /** Of the epochs since its last update. */
  losses: EpochLoss[];
  /** In its last update: those of its best epoch. */
  parameters?: Float32Array;
}

export interface NeuralCompute {
  train(job: NeuralJob, signal: AbortSignal, onUpdate: (update: NetworkUpdate) => void): Promise<void>;
}
