/** Plain data as bytes: JSON, with its typed arrays beside it and with the numbers that JSON lacks. */

const ARRAYS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

/** Starts a string that stands for something else. A real string that starts with it gets a second one. */
const MARK = "~";
const LENGTH_BYTES = 4;

const isPlain = (value: object) =>
  Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** Throws on what it cannot bring back, such as a Map. The length is a multiple of 4. */
export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays: ArrayBufferView[] = [];
  let arrayBytes = 0;
  function mark(this: unknown, _key: string, part: unknown): unknown {
    if (typeof part === "string") return part.startsWith(MARK) ? MARK + part : part;
    if (Object.is(part, -0)) return `${MARK}-0`;
    if (typeof part === "number") return Number.isFinite(part) ? part : MARK + part;
    if (part === undefined) return Array.isArray(this) ? MARK : undefined;
    if (typeof part !== "object" || part === null || isPlain(part)) return part;
    const type = Object.entries(ARRAYS).find(([, Type]) => part instanceof Type)?.[0];
    if (!type || !ArrayBuffer.isView(part)) throw new TypeError("Only plain data can be packed.");
    arrays.push(part);
    arrayBytes += part.byteLength;
    return `${MARK}${type} ${part.byteLength}`;
  }
  const text = new TextEncoder().encode(JSON.stringify(value, mark));
  let at = LENGTH_BYTES + text.length;
  const bytes = new Uint8Array(4 * Math.ceil((at + arrayBytes) / 4));
  new DataView(bytes.buffer).setUint32(0, text.length, true);
  bytes.set(text, LENGTH_BYTES);
  for (const { buffer, byteOffset, byteLength } of arrays) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
  }
  return bytes;
}

/** Throws on bytes that `pack` could not have made. The value's shape is for the caller to check. */
export function unpack(bytes: Uint8Array<ArrayBuffer>): unknown {
  let at = LENGTH_BYTES;
  const take = (length: number) => {
    if (!(length >= 0 && at + length <= bytes.length)) throw new RangeError("A part is missing.");
    return bytes.slice(at, (at += length)).buffer;
  };
  const text = take(new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true));
  return JSON.parse(new TextDecoder().decode(text), (_key, part: unknown) => {
    if (typeof part !== "string" || !part.startsWith(MARK)) return part;
    const rest = part.slice(MARK.length);
    if (rest === "") return undefined;
    if (rest.startsWith(MARK)) return rest;
    const [type, length] = rest.split(" ");
    if (!Object.hasOwn(ARRAYS, type)) return Number(rest);
    return new ARRAYS[type as keyof typeof ARRAYS](take(Number(length)));
  });
}
