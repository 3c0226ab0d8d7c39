const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;

/** Memory below this address holds a module's constant data. */
export const FIRST_FREE_BYTE = 2 * PAGE_BYTES;

const compiled = new Map<string, WebAssembly.Module>();

export function createMemory(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES), maximum: MOST_PAGES });
}

/** Grows the memory if it must. Views made before the call may be detached by it. */
export function reserve(memory: WebAssembly.Memory, bytes: number): void {
  const lacking = Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES);
  if (lacking > 0) memory.grow(lacking);
}

/** `binary` is the default export of a `?wasm` import. Each thread compiles it once. */
export function instantiate<Exports>(binary: string, memory: WebAssembly.Memory): Exports {
  let module = compiled.get(binary);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
    compiled.set(binary, module);
  }
  const abort = () => {
    throw new Error("A WebAssembly kernel failed.");
  };
  return new WebAssembly.Instance(module, { env: { memory, abort } }).exports as Exports;
}
