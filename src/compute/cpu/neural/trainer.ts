/** One network's training steps, in WebAssembly. */
import type { LabelledRows, Training } from "../../neural/jobs.ts";
import { initialParameters, type NetworkShape } from "../../neural/network.ts";
import { dropoutKey, ratesAt } from "../../neural/training.ts";
import { Forward } from "./forward.ts";

/** The arrays that follow the parameters: Adam's two moments, and the gradients. */
const [MOMENTS, GRADIENTS] = [1, 3];

/** In a smaller batch, rounding the weights takes as long as it saves. */
const LEAST_ROUNDED_ROWS = 24;

export class Trainer extends Forward {
  private readonly slopes: number[];
  /** By each layer's inputs. The derivatives by the scores take their place. */
  private readonly deltas: number[];
  private readonly transposed: number;
  /** Where products round their matrices, or 0. */
  private readonly spare: number;

  constructor(
    shape: NetworkShape,
    private readonly training: Training,
    private readonly data: LabelledRows,
    private readonly key: number,
  ) {
    super(shape, training.batchSize, GRADIENTS);
    const batchOf = (stride: number) => this.take(training.batchSize * stride);
    this.slopes = this.strides.slice(1, -1).map(batchOf);
    this.deltas = [...this.strides.slice(0, -1).map(batchOf), this.values.at(-1)!];
    const mostWeights = Math.max(...this.layout.layers.map(({ outputs }, at) => outputs * this.strides[at]));
    this.transposed = this.take(mostWeights);
    const rounds = training.precision === "int16" && training.batchSize >= LEAST_ROUNDED_ROWS;
    this.spare = rounds ? this.take(mostWeights / 2 + training.batchSize * Math.max(...this.strides)) : 0;
    this.parameterValues.set(initialParameters(shape, key));
  }

  /** The sum of the scored rows' weighted losses. It leaves their derivatives, times `share`, in place of the scores. */
  private loss(rows: Int32Array, share: number): number {
    const { labels, weights } = this.data;
    const { loss, lossParameter } = this.training;
    const [kernel, scores, stride] = [this.kernels[loss], this.values.at(-1)!, this.strides.at(-1)!];
    let sum = 0;
    for (let place = 0; place < rows.length; place++) {
      const weight = weights[rows[place]];
      sum +=
        weight *
        kernel(
          scores + place * stride,
          this.shape.outputs,
          labels[rows[place]],
          weight * share,
          lossParameter,
        );
    }
    return sum;
  }

  /** The sum of the rows' weighted losses, without dropout. */
  evaluate(rows: Int32Array): number {
    let sum = 0;
    for (let first = 0; first < rows.length; first += this.batchSize) {
      const batch = rows.subarray(first, first + this.batchSize);
      this.load(this.data, batch);
      this.run(batch.length);
      sum += this.loss(batch, 0);
    }
    return sum;
  }

  /** Trains on one batch, and gives the sum of its weighted losses before that. */
  step(batch: Int32Array, step: number, stepCount: number): number {
    const { kernels, layout, shape, batchSize: rows, deltas, slopes, transposed, spare } = this;
    for (const [layer, own] of slopes.entries())
      kernels.drawDropout(own, rows, shape.width, dropoutKey(this.key, step, layer), this.training.dropout);
    this.load(this.data, batch);
    this.run(rows, slopes, spare);
    const loss = this.loss(batch, 1 / rows);

    const { rate, shrink } = ratesAt(step, stepCount, this.training);
    const [moments, gradients] = [4 * MOMENTS * layout.length, 4 * GRADIENTS * layout.length];
    const gradientOf = (parameter: number) => this.addressOf(parameter) + gradients;
    for (let at = shape.layers; at >= 0; at--) {
      const { inputs, outputs, weights, biases } = layout.layers[at];
      const [own, sizes] = [this.addressOf(weights), [rows, inputs, outputs]];
      kernels.transpose(transposed, own, inputs, outputs);
      kernels.backward(deltas[at], slopes[at - 1] ?? 0, deltas[at + 1], transposed, ...sizes, spare);
      kernels.update(
        own,
        moments,
        gradientOf(biases),
        this.values[at],
        deltas[at + 1],
        ...sizes,
        rate,
        shrink,
        spare,
      );
    }

    const [[first], [stride], [codes, numbers]] = [deltas, this.strides, this.parts];
    for (let number = 0; number < shape.embedded; number++)
      kernels.embedBackward(...this.waves(first, number, rows), gradients);
    kernels.lookUpBackward(first + codes, stride, this.codes, shape.codes, rows, gradientOf(layout.table));
    kernels.scaleBackward(
      first + numbers,
      stride,
      this.numbers,
      this.numberCount,
      rows,
      gradientOf(layout.scales),
    );
    const stepAll = (from: number, end: number, factor: number) =>
      kernels.adam(this.addressOf(from), 32, moments, gradientOf(from), (end - from) / 8, rate, factor);
    stepAll(0, layout.firstDecayed, 1);
    stepAll(layout.table, layout.length, shrink);
    return loss;
  }
}
