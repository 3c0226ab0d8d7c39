/** Rewrites TensorFlow.js's shaders, so that their first threads record the addresses that they load. */
import { onTestFinished, vi } from "vitest";
import { indices, total } from "../../src/base/arrays.ts";

/** The threads that a card runs in step, and the bytes that it fetches at a time. */
export const WARP = 32;
const SECTOR_BYTES = 32;
const [THREADS, LOADS] = [8 * WARP, 32];

const RECORDER = `
  @group(1) @binding(0) var<storage, read_write> loads: array<vec2<i32>>;
  var<private> loadCount: i32;
  fn loaded(bytes: i32, at: i32) -> i32 {
    if (getGlobalIndex() < ${THREADS} && loadCount < ${LOADS}) {
      loads[loadCount * ${THREADS} + getGlobalIndex()] = vec2(bytes * at, bytes);
    }
    loadCount++;
    return at;
  }`;

function recording(code, arrays) {
  const load = new RegExp(`\\b(${arrays.join("|")})\\[((?:[^[\\]]|\\[[^\\]]*\\])*)\\]`, "g");
  const bytesOf = (name) => (new RegExp(`${name}\\s*: array<vec4`).test(code) ? 16 : 4);
  const changed = code.replace(load, (_, name, at) => `${name}[loaded(${bytesOf(name)}, ${at})]`);
  return changed === code ? code : changed + RECORDER;
}

/** The sectors that the warps' loads touch, over the most that they would if each read one run of memory. */
function spreadOf(loads) {
  const warps = Array.from(indices((THREADS * LOADS) / WARP), (warp) => loads.subarray(2 * WARP * warp));
  const sectors = (warp) => new Set(indices(WARP).map((lane) => warp[2 * lane] / SECTOR_BYTES)).size;
  const busy = warps.filter((warp) => warp[1] > 0);
  return total(busy.map(sectors)) / total(busy.map((warp) => (WARP * warp[1]) / SECTOR_BYTES));
}

/** For each kernel that `work` compiles and that reads these arrays: at most 1 when its loads are coalesced. */
export async function loadSpreads({ device }, arrays, work) {
  const { createShaderModule, createComputePipeline } = device;
  const { setPipeline } = GPUComputePassEncoder.prototype;
  const [recorders, traces] = [new Set(), new Map()];
  const size = 8 * THREADS * LOADS;
  device.createShaderModule = (asked) => {
    const code = recording(asked.code, arrays);
    const module = createShaderModule.call(device, { ...asked, code });
    if (code !== asked.code) recorders.add(module);
    return module;
  };
  device.createComputePipeline = (asked) => {
    const pipeline = createComputePipeline.call(device, asked);
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC;
    if (recorders.has(asked.compute.module)) traces.set(pipeline, device.createBuffer({ size, usage }));
    return pipeline;
  };
  const spy = vi
    .spyOn(GPUComputePassEncoder.prototype, "setPipeline")
    .mockImplementation(function (pipeline) {
      setPipeline.call(this, pipeline);
      if (!traces.has(pipeline)) return;
      const entries = [{ binding: 0, resource: { buffer: traces.get(pipeline) } }];
      this.setBindGroup(1, device.createBindGroup({ layout: pipeline.getBindGroupLayout(1), entries }));
    });
  onTestFinished(() => spy.mockRestore());
  await work();

  const spreads = {};
  for (const [{ label }, trace] of traces) {
    const staging = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    const commands = device.createCommandEncoder();
    commands.copyBufferToBuffer(trace, 0, staging, 0, size);
    device.queue.submit([commands.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    spreads[label] = spreadOf(new Int32Array(staging.getMappedRange()));
  }
  return spreads;
}
