/**
 * Fused kernels for TensorFlow.js, which change a resident tensor in place. A step is `pass` and `update`, at any depth.
 * Sizes and the loss are uniforms, so one set of shaders serves every network. None uses workgroup memory or atomics.
 */
import type { WebGPUProgram } from "@tensorflow/tfjs-backend-webgpu";
import { LOSSES, lossNamed, type LossName } from "../../../losses/catalogue.ts";
import { ADAM } from "../../neural/training.ts";
import random from "../random.wgsl?raw";
import { COPIES, FIELDS, SUBMISSION_STEPS, type BufferName } from "./layout.ts";
import judge from "./wgsl/judge.wgsl?raw";
import keep from "./wgsl/keep.wgsl?raw";
import pass from "./wgsl/pass.wgsl?raw";
import shared from "./wgsl/shared.wgsl?raw";
import update from "./wgsl/update.wgsl?raw";

const THREADS = 64;
/** Every batch is a multiple of it. */
const TILE_ROWS = 8;

// prettier-ignore
const INTEGERS = [
  "networks", "threads", "epoch", "step", "isTraining", "loss", "patience", "dropLimit",
  "batchSize", "layers", "embedded", "codes", "tableRows", "outputs",
  "numberQuads", "rowQuads", "inputQuads", "widthQuads", "outputQuads", "unitQuads", "recordQuads",
  "frequencies", "phases", "mixing", "biases", "weights", "table", "parameterQuads",
] as const;
const UNIFORMS = `keptFactor : f32, lossParameter : f32, ${INTEGERS.map((name) => `${name} : i32,`).join(" ")}`;

export type Settings = Record<
  Exclude<(typeof INTEGERS)[number], "threads"> | "keptFactor" | "lossParameter",
  number
>;

export interface NetworkKernel {
  name: string;
  inputs: BufferName[];
  /** The tensor that it writes, as `result`. */
  result: BufferName;
  code: string;
  /** For each network. */
  threads(settings: Settings): number;
}

const CONSTANTS = Object.entries({
  THREADS,
  TILE_ROWS,
  LANES: THREADS / TILE_ROWS,
  SUBMISSION_STEPS,
  FIELDS: FIELDS.length,
  COPIES: COPIES.length,
  ...Object.fromEntries([FIELDS, COPIES].flatMap((names) => names.map((name, at) => [name, at]))),
  BETA1: ADAM.beta1,
  BETA2: ADAM.beta2,
  EPSILON: ADAM.epsilon,
}).map(([name, value]) => `const ${name} = ${value};`);

/** `uniforms.loss` is a place in this. */
export const NETWORK_LOSSES = (Object.keys(LOSSES) as LossName[]).filter((name) => lossNamed(name).neural);

const lossCases = NETWORK_LOSSES.map(
  (name, at) => `if (uniforms.loss == ${at}) { ${lossNamed(name).neural!.wgsl} }`,
);
const lossOf = /* wgsl */ `
  // As in losses/assembly/neural.ts.
  fn expOf(x: f32) -> f32 { return exp(clamp(x, -30.0, 20.0)); }

  fn lossOf(label: f32, share: f32) -> f32 {
    let lossParameter = uniforms.lossParameter;
    ${lossCases.join("\n")}
    return 0.0;
  }`;

export const NETWORK_KERNELS = {
  pass: {
    name: "NetworkPass",
    inputs: ["data", "lists", "parameters", "progress"],
    result: "batch",
    code: [random, lossOf, pass].join("\n"),
    threads: ({ batchSize }) => (batchSize / TILE_ROWS) * THREADS,
  },
  update: {
    name: "NetworkUpdate",
    inputs: ["batch", "lists", "rates", "progress"],
    result: "parameters",
    code: update,
    threads({ table, weights, embedded, numberQuads, biases, tableRows }) {
      const busy = (table - weights) / 4 + 2 * embedded + numberQuads + (weights - biases) + tableRows;
      return THREADS * Math.ceil(busy / THREADS);
    },
  },
  judge: { name: "NetworkJudge", inputs: ["batch"], result: "progress", code: judge, threads: () => 1 },
  keep: {
    name: "NetworkKeep",
    inputs: ["parameters", "progress"],
    result: "best",
    code: keep,
    threads: ({ parameterQuads }) => parameterQuads,
  },
} satisfies Record<string, NetworkKernel>;

export function networkProgram(kernel: NetworkKernel, settings: Settings) {
  const threads = kernel.threads(settings);
  const program: WebGPUProgram = {
    shaderKey: kernel.name,
    variableNames: kernel.inputs,
    variableComponents: kernel.inputs.map((name) => (name === "lists" || name === "rates" ? 1 : 4)),
    outputShape: [],
    outputComponent: 4,
    uniforms: UNIFORMS,
    workgroupSize: [THREADS, 1, 1],
    dispatchLayout: { x: [0] },
    dispatch: [Math.ceil((settings.networks * threads) / THREADS) || 1, 1, 1],
    getUserCode: () => [...CONSTANTS, shared, kernel.code].join("\n"),
  };
  // TensorFlow.js labels a pipeline with the name of its program's constructor.
  Object.assign(program, { constructor: { name: kernel.name } });
  const integers = INTEGERS.map((name) => ({
    type: "int32",
    data: [name === "threads" ? threads : settings[name]],
  }));
  const floats = [settings.keptFactor, settings.lossParameter].map((value) => ({
    type: "float32",
    data: [value],
  }));
  return { program, uniforms: [...floats, ...integers] };
}
