/** True in Node and in a cross-origin isolated page. */
export const canShareMemory = typeof SharedArrayBuffer === "function";

/** A buffer that reaches the pool's threads without a copy, where memory can be shared. */
export function shareableBuffer(bytes: number): ArrayBufferLike {
  return canShareMemory ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

export const isShared = ({ buffer }: ArrayBufferView) => !(buffer instanceof ArrayBuffer);

/** The view, or a copy of it in shared memory. */
export function shared<View extends Uint8Array | Float32Array | Float64Array>(view: View): View {
  if (isShared(view)) return view;
  const copy = new (view.constructor as new (buffer: SharedArrayBuffer) => View)(
    new SharedArrayBuffer(view.byteLength),
  );
  copy.set(view);
  return copy;
}

export interface MemoryBudget {
  /** For everything that the tab or the process holds. */
  bytes: number;
  /** The part that can be text. It lives on JavaScript's heap, and a full heap ends the tab without an error. */
  textBytes: number;
  /** "this tab" or "this process", for messages. */
  holder: string;
}

const GIB = 2 ** 30;
/** The rest is for the system, and for the engine's own code. */
const USABLE_SHARE = 0.9;
/** For a browser that does not tell. */
const USUAL_DEVICE_GIB = 8;
/** Chromium gives a tab's typed arrays, and its heap, no more address space than this. */
const MOST_TAB_GIB = 16;
const MOST_HEAP_GIB = 4;

function tabBudget(): MemoryBudget {
  const { deviceMemory = USUAL_DEVICE_GIB } = (globalThis.navigator ?? {}) as { deviceMemory?: number };
  return {
    bytes: Math.min(deviceMemory, MOST_TAB_GIB) * GIB * USABLE_SHARE,
    textBytes: Math.min(deviceMemory / 2, MOST_HEAP_GIB) * GIB * USABLE_SHARE,
    holder: "this tab",
  };
}

/** What this browser tab or Node process can hold. In Node, TABFIT_MEMORY_GB overrides the machine's memory. */
export function memoryBudget(): MemoryBudget {
  const node = globalThis.process as NodeJS.Process | undefined;
  if (!node?.versions?.node) return tabBudget();
  // Not imported, since browsers load this file too.
  const installed = node.getBuiltinModule?.("os").totalmem() ?? Infinity;
  const heap = node.getBuiltinModule?.("v8").getHeapStatistics().heap_size_limit ?? MOST_HEAP_GIB * GIB;
  const chosen = Number(node.env.TABFIT_MEMORY_GB) * 1e9;
  const bytes =
    chosen > 0 ? chosen : Math.min(installed, node.constrainedMemory() || Infinity) * USABLE_SHARE;
  return { bytes, textBytes: Math.min(bytes, heap * USABLE_SHARE), holder: "this process" };
}
