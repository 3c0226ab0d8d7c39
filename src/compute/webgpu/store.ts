/** Buffers that outlive a job, because a large search comes as one group after another on the same folds. */

/** Holds every fold of a search that goes trial by trial; see `trialByTrial` in models/trees/plan.ts. */
const RESIDENT_BYTES = 2 ** 28;

const serials = new WeakMap<ArrayBufferLike, number>();
let nextSerial = 0;

/** Names the memory behind an array, which must not change while it is on the device. */
export function identityOf(array: ArrayBufferView | null): string {
  if (!array) return "none";
  if (!serials.has(array.buffer)) serials.set(array.buffer, nextSerial++);
  return [serials.get(array.buffer), array.byteOffset, array.byteLength].join(":");
}

export class Store {
  /** Uploaded data by key, the longest unused first. */
  private readonly residents = new Map<string, GPUBuffer>();
  /** The running job's residents, which stay whatever their size. */
  private readonly inUse = new Set<GPUBuffer>();
  /** The last job's working buffers. */
  private spares: GPUBuffer[] = [];

  resident(key: string, bytes: number, create: () => GPUBuffer): GPUBuffer {
    let buffer = this.residents.get(key);
    if (!buffer) {
      this.makeRoom(bytes);
      buffer = create();
    }
    this.residents.delete(key);
    this.residents.set(key, buffer);
    this.inUse.add(buffer);
    return buffer;
  }

  /** The spare that had this label, if it is large enough. It holds what the last job left in it. */
  takeSpare(label: string, bytes: number): GPUBuffer | undefined {
    const place = this.spares.findIndex((spare) => spare.label === label);
    if (place < 0) return undefined;
    const [spare] = this.spares.splice(place, 1);
    if (spare.size >= bytes) return spare;
    spare.destroy();
    return undefined;
  }

  /** Keeps a job's working buffers for the next, in place of the spares that it had no use for. */
  endJob(working: GPUBuffer[]): void {
    for (const spare of this.spares) spare.destroy();
    this.spares = working;
    this.inUse.clear();
  }

  empty(): void {
    this.endJob([]);
    this.makeRoom(Infinity);
  }

  private makeRoom(bytes: number): void {
    let total = [...this.residents.values()].reduce((sum, { size }) => sum + size, 0);
    for (const [key, buffer] of this.residents) {
      if (total + bytes <= RESIDENT_BYTES || this.inUse.has(buffer)) continue;
      total -= buffer.size;
      this.residents.delete(key);
      buffer.destroy();
    }
  }
}
