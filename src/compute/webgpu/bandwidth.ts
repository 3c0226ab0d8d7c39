/** How fast shaders move memory. That bounds trees and linear fits, and no adapter tells it. */
import type { Gpu } from "./gpu.ts";

/** More than the caches of an integrated GPU hold. */
const BUFFER_BYTES = 2 ** 26;
const WORKGROUP = 128;
/** Several times Firefox's wait for the device, and far from the time at which a driver gives up. */
const LONGEST_LAP_SECONDS = 0.4;
const MOST_GROWTH = 8;

const COPY = /* wgsl */ `
  @group(0) @binding(0) var<storage, read> source: array<vec4<u32>>;
  @group(0) @binding(1) var<storage, read_write> copied: array<vec4<u32>>;

  @compute @workgroup_size(${WORKGROUP})
  fn main(@builtin(global_invocation_id) id: vec3<u32>) { copied[id.x] = source[id.x] + id.x; }`;

/** Whether the device shows that speed within the time. A delay can only understate it, so the best lap counts. */
export function reachesBandwidth(gpu: Gpu, bytesPerSecond: number, seconds: number): Promise<boolean> {
  const { device } = gpu;
  const now = () => performance.now() / 1000;
  return gpu.exclusively(async () => {
    const compute = { module: device.createShaderModule({ code: COPY }), entryPoint: "main" };
    const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute });
    const buffers = [0, 1].map(() =>
      device.createBuffer({ size: BUFFER_BYTES, usage: GPUBufferUsage.STORAGE }),
    );
    const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    const end = now() + seconds;
    try {
      for (let copies = 1; copies >= 1;) {
        const start = now();
        const encoder = device.createCommandEncoder();
        const pass = encoder.beginComputePass();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, group);
        for (let copy = 0; copy < copies; copy++) pass.dispatchWorkgroups(BUFFER_BYTES / 16 / WORKGROUP);
        pass.end();
        device.queue.submit([encoder.finish()]);
        await device.queue.onSubmittedWorkDone();
        const lap = now() - start;
        if (2 * BUFFER_BYTES * copies >= bytesPerSecond * lap) return true;
        const nextLap = Math.min(LONGEST_LAP_SECONDS, end - now());
        copies = Math.floor(copies * Math.min(MOST_GROWTH, nextLap / lap));
      }
      return false;
    } finally {
      for (const buffer of buffers) buffer.destroy();
    }
  });
}
