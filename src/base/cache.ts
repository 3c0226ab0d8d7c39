/** About how much memory a value of plain objects, lists and typed arrays holds. */
function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength + 100;
  if (typeof value === "string") return 16 + value.length;
  if (typeof value !== "object" || value === null) return 8;
  if (Array.isArray(value) && typeof value[0] === "number") return 32 + 8 * value.length;
  return Object.values(value).reduce<number>((sum, part) => sum + bytesOf(part), 32);
}

/** Results by the fingerprint of all that they depend on. Past its budget, the ones unused for longest go. */
export class Cache {
  /** Hears of each result that is stored or used. Scratch values are quick to make again, so it hears of none. */
  onResult?: (key: string, value: unknown, bytes: number) => void;
  private readonly entries = new Map<string, { value: unknown; bytes: number; isScratch: boolean }>();
  private bytes = 0;

  constructor(private readonly budget = 2 ** 29) {}

  get<Value>(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    if (!entry.isScratch) this.onResult?.(key, entry.value, entry.bytes);
    return entry.value as Value;
  }

  set(key: string, value: unknown, { isScratch = false } = {}): void {
    const bytes = bytesOf(value);
    if (bytes > this.budget || this.entries.has(key)) return;
    this.entries.set(key, { value, bytes, isScratch });
    if (!isScratch) this.onResult?.(key, value, bytes);
    this.bytes += bytes;
    for (const [oldest, entry] of this.entries) {
      if (this.bytes <= this.budget) break;
      this.entries.delete(oldest);
      this.bytes -= entry.bytes;
    }
  }
}

/** What the cache has under the key, or else what `make` gives, which it then keeps as scratch. */
export async function cached<Value>(
  cache: Cache | undefined,
  keyOf: () => string | Promise<string>,
  make: () => Promise<Value>,
): Promise<Value> {
  if (!cache) return make();
  const key = await keyOf();
  const value = cache.get<Value>(key) ?? (await make());
  cache.set(key, value, { isScratch: true });
  return value;
}
