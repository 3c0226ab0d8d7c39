/** Counts what WebGPU is asked to do, on every device, from when this file is loaded. For Chromium. */

const counts = {
  dispatches: 0,
  readbacks: 0,
  bytesUploaded: 0,
  bytesRead: 0,
  buffersCreated: 0,
  pipelinesCreated: 0,
};

function before({ prototype }, method, count) {
  const original = prototype[method];
  prototype[method] = function (...args) {
    count(this, ...args);
    return original.apply(this, args);
  };
}

before(GPUComputePassEncoder, "dispatchWorkgroups", () => counts.dispatches++);
before(GPUComputePassEncoder, "dispatchWorkgroupsIndirect", () => counts.dispatches++);
before(GPUDevice, "createBuffer", () => counts.buffersCreated++);
before(GPUDevice, "createComputePipeline", () => counts.pipelinesCreated++);
before(GPUDevice, "createComputePipelineAsync", () => counts.pipelinesCreated++);
before(
  GPUQueue,
  "writeBuffer",
  (_queue, _buffer, _offset, data) => (counts.bytesUploaded += data.byteLength),
);
before(GPUBuffer, "mapAsync", (buffer, _mode, offset = 0, size = buffer.size - offset) => {
  counts.readbacks++;
  counts.bytesRead += size;
});

/** What `work` asks for. It is given a function that tells the counts so far. */
export async function countsOf(work) {
  const start = { ...counts };
  const soFar = () =>
    Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, count - start[name]]));
  await work(soFar);
  return soFar();
}
