/** The speed of the networks' matrix products on one core, beside what WebAssembly can reach on it. */
import { indices } from "../src/base/arrays.ts";
import { markdownTable } from "../src/benchmark/table.ts";
import layers from "../src/compute/cpu/neural/assembly/index.ts?wasm";
import { Trainer } from "../src/compute/cpu/neural/trainer.ts";
import { rowFlops } from "../src/compute/neural/network.ts";
import { createMemory, instantiate } from "../src/platform/wasm.ts";
import peak from "./assembly/peak.ts?wasm";
import { sampleJob } from "./sample-network.ts";

type Kernels = Record<"multiplyAndAdd" | "forward" | "backward" | "update", (...values: number[]) => void>;
type Timed = [name: string, flops: number, call: () => void];

const [ROWS, WIDTH] = [128, 96];
const PEAK_TURNS = 50_000;
const [SAMPLES, CALLS] = [300, 20];
const ARRAY_BYTES = 2 ** 17 + 1088;

function timedKernels(): Timed[] {
  const [spare, out, slopes, input, deltas, biases, weights] = indices(7).map((at) => (2 + at) * ARRAY_BYTES);
  // Adam's two moments follow the weights.
  const memory = createMemory(weights + 3 * ARRAY_BYTES);
  // No value decays from here into the slow subnormal numbers.
  new Float32Array(memory.buffer, spare).fill(0.5);
  const { multiplyAndAdd } = instantiate<Kernels>(peak, memory);
  const { forward, backward, update } = instantiate<Kernels>(layers, memory);
  const sizes = [ROWS, WIDTH, WIDTH];
  const flops = 2 * ROWS * WIDTH * WIDTH;
  return [
    [
      "Peak: independent multiplications and additions",
      48 * PEAK_TURNS,
      () => multiplyAndAdd(spare, PEAK_TURNS, 1, 0),
    ],
    [
      "Forward, with the activation and its slope",
      flops,
      () => forward(out, slopes, input, weights, biases, ...sizes, 1),
    ],
    [
      "The product alone, as in the first layer's backward pass",
      flops,
      () => backward(out, 0, deltas, weights, ...sizes),
    ],
    ["Backward, times the slopes", flops, () => backward(out, slopes, deltas, weights, ...sizes)],
    [
      "The weights' gradients, with AdamW",
      flops,
      () => update(weights, ARRAY_BYTES, out, input, deltas, ...sizes, 0, 1),
    ],
  ];
}

function timedStep(precision: "float32" | "int16"): Timed {
  const job = sampleJob({ numbers: 28, embedded: 24, layers: 2, width: WIDTH }, [ROWS]);
  const trainer = new Trainer(job.shape, { ...job, batchSize: ROWS, precision }, job.folds[0], 1);
  const batch = indices(ROWS);
  let step = 0;
  const call = () => trainer.step(batch, step++, SAMPLES * CALLS);
  return [
    `A whole step of two layers on 30 columns in ${precision}, counting only its products`,
    3 * ROWS * rowFlops(job.shape),
    call,
  ];
}

/** Each figure is the best of many short samples, taken in turns: the machine's other work can only slow one. */
export function productsTable(): string {
  const timed = [...timedKernels(), timedStep("float32"), timedStep("int16")];
  const speeds = timed.map(() => 0);
  for (let sample = 0; sample < SAMPLES; sample++) {
    for (const [at, [, flops, call]] of timed.entries()) {
      const started = performance.now();
      for (let calls = 0; calls < CALLS; calls++) call();
      speeds[at] = Math.max(speeds[at], (CALLS * flops) / (performance.now() - started) / 1e6);
    }
  }
  const rows = timed.map(([name], at) => [
    name,
    speeds[at].toFixed(1),
    `${Math.round((100 * speeds[at]) / speeds[0])}%`,
  ]);
  return markdownTable([[`One core, ${ROWS} rows × ${WIDTH} units`, "GFLOP/s", "Of the peak"], ...rows]);
}
