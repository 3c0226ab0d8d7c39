/** Records what a device is really asked to do, by standing in front of its methods. */

export interface DeviceCall {
  /** A "copy" fills a buffer that the host can read, and has its source's label; a "readback" then maps it. */
  kind: "buffer" | "pipeline" | "upload" | "copy" | "readback" | "submit" | "dispatch";
  label: string;
  bytes: number;
  /** Of an upload to a buffer of uniforms. */
  uniforms?: Uint32Array;
  /** Of a direct dispatch. */
  workgroups?: number;
  /** Of a dispatch: the device holds its size. */
  isIndirect?: boolean;
  /** Of a readback: no dispatch was submitted behind it before the host read it, so the device had nothing to do. */
  isIdle?: boolean;
  /** Of a dispatch, where the device has timestamp queries. */
  milliseconds?: number;
}

/** The times of some dispatches. */
interface Page {
  dispatches: DeviceCall[];
  queries?: GPUQuerySet;
}

/** A query set holds at most 4,096 timestamps. */
const PAGE_DISPATCHES = 2048;
/** Two timestamps. */
const RECORD_BYTES = 16;

/** Replaces a method of one object. */
function intercept<Target extends object, Name extends keyof Target>(
  target: Target,
  name: Name,
  replace: (original: Target[Name]) => Target[Name],
): void {
  const original = (target[name] as () => unknown).bind(target) as Target[Name];
  Object.defineProperty(target, name, { value: replace(original), configurable: true });
}

/** Each dispatch gets a pass of its own, so a metered device is slower: time whole fits on another. */
export class Meter {
  private calls: DeviceCall[] = [];
  private pages: Page[] = [];
  private dispatchesEncoded = 0;
  private dispatchesSubmitted = 0;
  private readonly createBuffer: GPUDevice["createBuffer"];

  constructor(private readonly device: GPUDevice) {
    this.createBuffer = device.createBuffer.bind(device);
    intercept(device, "createBuffer", (create) => (descriptor) => this.watchBuffer(create(descriptor)));
    intercept(
      device,
      "createCommandEncoder",
      (create) => (descriptor) => this.watchEncoder(create(descriptor)),
    );
    for (const name of ["createComputePipeline", "createComputePipelineAsync"] as const) {
      intercept(device, name, (create) => (descriptor: GPUComputePipelineDescriptor) => {
        this.record("pipeline", descriptor.label);
        return create(descriptor) as GPUComputePipeline & Promise<GPUComputePipeline>;
      });
    }
    // Dawn wraps the queue anew each time it is asked for.
    const { queue } = device;
    Object.defineProperty(device, "queue", { value: queue });
    intercept(queue, "submit", (submit) => (commands) => {
      this.record("submit");
      this.dispatchesSubmitted = this.dispatchesEncoded;
      return submit(commands);
    });
    intercept(queue, "writeBuffer", (write) => (buffer, offset, data, ...range): undefined => {
      const call = this.record("upload", buffer.label, data.byteLength);
      if (buffer.usage & GPUBufferUsage.UNIFORM && data instanceof Uint8Array)
        call.uniforms = new Uint32Array(data.slice().buffer);
      write(buffer, offset, data, ...range);
    });
  }

  /** The calls that `work` makes, in order. */
  async measure(work: () => Promise<unknown>): Promise<DeviceCall[]> {
    [this.calls, this.pages] = [[], []];
    await work();
    const calls = this.calls.splice(0);
    for (const page of this.pages) await this.readPage(page);
    return calls;
  }

  private record(kind: DeviceCall["kind"], label = "", bytes = 0): DeviceCall {
    const call = { kind, label, bytes };
    this.calls.push(call);
    return call;
  }

  private watchBuffer(buffer: GPUBuffer): GPUBuffer {
    this.record("buffer", buffer.label, buffer.size);
    if (buffer.mapState === "mapped") this.record("upload", buffer.label, buffer.size);
    let onRead = () => {};
    intercept(buffer, "mapAsync", (map) => (mode, offset = 0, size = buffer.size - offset) => {
      const [call, before] = [this.record("readback", buffer.label, size), this.dispatchesSubmitted];
      onRead = () => (call.isIdle = this.dispatchesSubmitted === before);
      return map(mode, offset, size);
    });
    intercept(
      buffer,
      "getMappedRange",
      (get) =>
        (...range) => (onRead(), get(...range)),
    );
    return buffer;
  }

  private watchEncoder(encoder: GPUCommandEncoder): GPUCommandEncoder {
    const beginPass = encoder.beginComputePass.bind(encoder);
    const copy = encoder.copyBufferToBuffer.bind(encoder);
    const copyRange = (from: GPUBuffer, start: number, to: GPUBuffer, offset: number, bytes: number) => {
      if (to.usage & GPUBufferUsage.MAP_READ) this.record("copy", from.label, bytes);
      return copy(from, start, to, offset, bytes);
    };

    let pipeline: GPUComputePipeline;
    let group: GPUBindGroup;
    const dispatch = (launch: (pass: GPUComputePassEncoder) => void) => {
      const page = this.openPage();
      const call = this.record("dispatch", pipeline.label);
      this.dispatchesEncoded++;
      const place = page.dispatches.push(call) - 1;
      const stamps = { beginningOfPassWriteIndex: 2 * place, endOfPassWriteIndex: 2 * place + 1 };
      const pass = beginPass(page.queries ? { timestampWrites: { querySet: page.queries, ...stamps } } : {});
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      launch(pass);
      pass.end();
      return call;
    };
    const standIn = {
      setPipeline: (next: GPUComputePipeline) => (pipeline = next),
      setBindGroup: (_index: 0, next: GPUBindGroup) => (group = next),
      dispatchWorkgroups(x: number, y = 1, z = 1) {
        dispatch((pass) => pass.dispatchWorkgroups(x, y, z)).workgroups = x * y * z;
      },
      dispatchWorkgroupsIndirect(buffer: GPUBuffer, offset: number) {
        dispatch((pass) => pass.dispatchWorkgroupsIndirect(buffer, offset)).isIndirect = true;
      },
      end() {},
    };
    return Object.defineProperties(encoder, {
      copyBufferToBuffer: { value: copyRange },
      beginComputePass: { value: () => standIn },
    });
  }

  private openPage(): Page {
    const last = this.pages.at(-1);
    if (last && last.dispatches.length < PAGE_DISPATCHES) return last;
    const queries = this.device.features.has("timestamp-query")
      ? this.device.createQuerySet({ type: "timestamp", count: 2 * PAGE_DISPATCHES })
      : undefined;
    const page = { dispatches: [], queries };
    this.pages.push(page);
    return page;
  }

  private pageBuffer(usage: number): GPUBuffer {
    return this.createBuffer({ size: RECORD_BYTES * PAGE_DISPATCHES, usage });
  }

  private async readPage({ dispatches, queries }: Page): Promise<void> {
    if (!queries) return;
    const resolved = this.pageBuffer(GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC);
    const staging = this.pageBuffer(GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST);
    const encoder = this.device.createCommandEncoder();
    encoder.resolveQuerySet(queries, 0, 2 * dispatches.length, resolved, 0);
    encoder.copyBufferToBuffer(resolved, 0, staging, 0, resolved.size);
    this.device.queue.submit([encoder.finish()]);
    const stamps = new BigUint64Array(await readOnce(staging));
    // A device may reset its clock, which makes a difference negative.
    dispatches.forEach((call, place) => {
      call.milliseconds = Math.max(0, Number(stamps[2 * place + 1] - stamps[2 * place]) / 1e6);
    });
    resolved.destroy();
    queries.destroy();
  }
}

async function readOnce(buffer: GPUBuffer): Promise<ArrayBuffer> {
  await buffer.mapAsync(GPUMapMode.READ);
  const bytes = buffer.getMappedRange().slice(0);
  buffer.destroy();
  return bytes;
}
