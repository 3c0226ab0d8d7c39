/** A short name for a value's content: 128 bits, for telling data apart and not for security. */

/** Arrays are never changed once made, so each is read only once. */
const known = new WeakMap<object, string>();

const rotate = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits));

/** Each lane takes a word and its neighbour's state, so no change stays within 32 bits. The primes are xxHash's. */
function hashWords(words: Int32Array): string {
  let [a, b, c, d] = [words.length, 0x9e3779b1, 0x85ebca77, 0xc2b2ae3d];
  const step = (lane: number, word: number, other: number) =>
    Math.imul(rotate(lane ^ word, 13) + other, 0x9e3779b1);
  // Two rounds past the end carry the last words into every lane.
  for (let at = 0; at < words.length + 12; at += 4) {
    const isWhole = at + 3 < words.length;
    a = step(a, Math.imul(isWhole ? words[at] : (words[at] ?? 0), 0x85ebca77), d);
    b = step(b, Math.imul(isWhole ? words[at + 1] : (words[at + 1] ?? 0), 0x85ebca77), a);
    c = step(c, Math.imul(isWhole ? words[at + 2] : (words[at + 2] ?? 0), 0x85ebca77), b);
    d = step(d, Math.imul(isWhole ? words[at + 3] : 0, 0x85ebca77), c);
  }
  return [a, b, c, d].map((lane) => (lane >>> 0).toString(36)).join(".");
}

function hashText(text: string): string {
  return hashWords(new Int32Array(text.length).map((_, at) => text.charCodeAt(at)));
}

function once(value: object, hash: () => string): string {
  if (!known.has(value)) known.set(value, hash());
  return known.get(value)!;
}

/** `value` is JSON, in which typed arrays of 32 or 64 bits an item may stand. */
export function fingerprint(value: unknown): string {
  const shorten = (_key: string, part: unknown) => {
    if (ArrayBuffer.isView(part)) {
      return once(
        part,
        () =>
          part.constructor.name +
          hashWords(new Int32Array(part.buffer, part.byteOffset, part.byteLength / 4)),
      );
    }
    const isLongText = Array.isArray(part) && part.length > 100 && typeof part[0] === "string";
    return isLongText ? once(part, () => hashText(JSON.stringify(part))) : part;
  };
  return hashText(JSON.stringify(value, shorten));
}
