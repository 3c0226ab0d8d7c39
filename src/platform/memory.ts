/** True in Node and in a cross-origin isolated page. */
export const canShareMemory = typeof SharedArrayBuffer === "function";

/** A buffer that reaches the pool's threads without a copy, where memory can be shared. */
export function shareableBuffer(bytes: number): ArrayBufferLike {
  return canShareMemory ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}
