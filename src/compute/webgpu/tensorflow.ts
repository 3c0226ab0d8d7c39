/** TensorFlow.js on Tabfit's own device. It is loaded on first use. */
import type * as Tfjs from "@tensorflow/tfjs";
import type { WebGPUBackend } from "@tensorflow/tfjs-backend-webgpu";
import { GpuError, messageOf } from "../../base/errors.ts";
import type { Gpu } from "./gpu.ts";
import { GRAM_KERNELS } from "./linear/gram-kernels.ts";
import { KERNELS, programOf } from "./linear/kernels.ts";
import { NETWORK_KERNELS, networkProgram } from "./neural/kernels.ts";

export type TensorFlow = typeof Tfjs;

const BACKEND = "webgpu";

async function load() {
  const [tf, { WebGPUBackend }] = await Promise.all([
    import("@tensorflow/tfjs"),
    import("@tensorflow/tfjs-backend-webgpu"),
  ]);
  tf.enableProdMode();
  tf.env().set("WEBGPU_CPU_FORWARD", false);
  /** Kernels write in place, to the input that `result` names. */
  function register<Kernel extends { name: string; result: string }, Own>(
    kernels: Record<string, Kernel>,
    programFor: (kernel: Kernel, settings: Own) => ReturnType<typeof programOf>,
  ) {
    for (const kernel of Object.values(kernels)) {
      tf.registerKernel({
        kernelName: kernel.name,
        backendName: BACKEND,
        kernelFunc({ inputs, backend, attrs }) {
          const { program, uniforms } = programFor(kernel, attrs as Own);
          const tensors = program.variableNames.map((name) => inputs[name]!);
          (backend as WebGPUBackend).runWebGPUProgram(
            program,
            tensors,
            "float32",
            uniforms,
            inputs[kernel.result],
          );
          return [];
        },
      });
    }
  }
  register(KERNELS, programOf);
  register(GRAM_KERNELS, programOf);
  register(NETWORK_KERNELS, networkProgram);
  return { tf, WebGPUBackend };
}

/** Compiled shaders outlive the back end that made them. */
const pipelineCaches = new WeakMap<Gpu, object>();

function backendOn(Backend: typeof WebGPUBackend, gpu: Gpu): WebGPUBackend {
  if (!pipelineCaches.has(gpu)) pipelineCaches.set(gpu, {});
  const backend = withNavigatorGpu(() => new Backend(gpu.device, gpu.info));
  return Object.assign(backend, { pipelineCache: pipelineCaches.get(gpu) });
}

/** The back end's constructor refuses to run without `navigator.gpu`, which it never uses and Node lacks. */
function withNavigatorGpu<T>(construct: () => T): T {
  if (globalThis.navigator?.gpu) return construct();
  const original = Object.getOwnPropertyDescriptor(globalThis, "navigator");
  Object.defineProperty(globalThis, "navigator", { value: { gpu: {} }, configurable: true });
  try {
    return construct();
  } finally {
    if (original) Object.defineProperty(globalThis, "navigator", original);
    else Reflect.deleteProperty(globalThis, "navigator");
  }
}

let loaded: ReturnType<typeof load> | undefined;
/** TensorFlow.js has one active back end, so its users take turns, also across devices. */
let turn: Promise<unknown> = Promise.resolve();

/** Each use gets a new back end, because ending one is the only way to free its pool of buffers. */
export function withTensorFlow(gpu: Gpu, work: (tf: TensorFlow) => Promise<void>): Promise<void> {
  const use = async () => {
    const { tf, WebGPUBackend } = await (loaded ??= load()).catch((error: unknown) => {
      loaded = undefined;
      throw new GpuError(`TensorFlow.js could not be loaded: ${messageOf(error)}`);
    });
    await gpu.exclusively(async () => {
      if (tf.findBackendFactory(BACKEND)) tf.removeBackend(BACKEND);
      const backend = backendOn(WebGPUBackend, gpu);
      tf.registerBackend(BACKEND, () => backend);
      await tf.setBackend(BACKEND);
      try {
        await work(tf);
      } finally {
        tf.removeBackend(BACKEND);
      }
    });
  };
  const result = turn.then(use);
  turn = result.catch(() => undefined);
  return result;
}
