/** This thread's WebAssembly memory and kernels. Every job starts the memory afresh, so it is never zeroed for it. */
import { InputError } from "../../../base/errors.ts";
import { createMemory, FIRST_FREE_BYTE, instantiate, reserve } from "../../../platform/wasm.ts";
import binary from "./assembly/index.ts?wasm";

type KernelName =
  | `set${"Rows" | "Scratch" | "Rules" | "Bounds" | "Packing" | "Objective"}`
  | `search${"Histogram" | "Rows"}`
  | `sum${"Rows" | "Totals" | "Loss"}`
  | `add${"Sums" | "Values"}`
  | `mark${"Leaf" | "Leaves"}`
  | "fillShuffles"
  | `draw${"Rows" | "Features"}`
  | `pack${"Records" | "Tree"}`
  | "subtractSums"
  | "transpose"
  | `list${"Rows" | "Residuals"}`
  | `${"tally" | "choose"}Digits`
  | "partition"
  | "differentiate"
  | "quantise"
  | "descend";
type SizeName = `${"GATHERED" | "GROUP" | "BOUNDS" | "LIST" | "SHUFFLE" | "WALK_NODE"}_BYTES`;

/** Their parameters are described in assembly/. None returns an address, which would be negative above 2 GiB. */
export type Kernels = Record<KernelName, (...parameters: number[]) => number> &
  Record<SizeName, WebAssembly.Global>;

const CACHE_LINE = 64;
const MOST_BYTES = 2 ** 32 - 2 ** 16;

/** Room for any of the kernels' own structures. */
export const STRUCT_BYTES = 192;

export class Arena {
  private readonly memory = createMemory(FIRST_FREE_BYTE);
  readonly kernels = instantiate<Kernels>(binary, this.memory);
  /** Where each job's allocations start. */
  start = FIRST_FREE_BYTE;
  /** The next free address. Setting it back frees all that was allocated since. */
  top = FIRST_FREE_BYTE;
  /** Allocating may replace these views. */
  words = new Int32Array(this.memory.buffer);
  floats = new Float64Array(this.memory.buffer);

  allocate(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    if (this.top > MOST_BYTES)
      throw new InputError(
        "These trees need more than 4 GB in one thread. Use fewer rows, features or classes.",
      );
    if (this.top > this.words.byteLength) {
      reserve(this.memory, this.top);
      this.words = new Int32Array(this.memory.buffer);
      this.floats = new Float64Array(this.memory.buffer);
    }
    return address;
  }

  zeros(bytes: number): number {
    const address = this.allocate(bytes);
    this.bytes(address, bytes).fill(0);
    return address;
  }

  copyOf(source: ArrayBufferView): number {
    const address = this.allocate(source.byteLength);
    this.write(address, source);
    return address;
  }

  write(address: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.bytes(address, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.words.buffer, address, length);
  }

  /** The nearest float64 to the 64-bit integer at the address. */
  integer(address: number): number {
    const word = address >>> 2;
    return this.words[word + 1] * 2 ** 32 + (this.words[word] >>> 0);
  }
}

let arena: Arena | undefined;

export function emptyArena(): Arena {
  arena ??= new Arena();
  arena.top = arena.start;
  return arena;
}
