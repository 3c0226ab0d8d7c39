/** The host's view of the structs in structs.wgsl, read from that file so that the two cannot drift apart. */
import source from "./wgsl/structs.wgsl?raw";

type StructName =
  "Sizes" | "Job" | "Shard" | "Feature" | "Batch" | "Node" | "Candidate" | "Range" | "Chunk" | "Selection";

export interface Struct {
  words: number;
  /** Each field's first word. */
  at: Record<string, number>;
  types: Record<string, string>;
}

const known = new Map<string, Struct>();

function parse(name: StructName, channels: number): Struct {
  const body = source.split(`struct ${name} {`)[1].split("}")[0];
  const struct: Struct = { words: 0, at: {}, types: {} };
  for (const [, field, type] of body.matchAll(/^ +(\w+): (.+),/gm)) {
    const wide = type === "array<Wide, CHANNELS>";
    if (wide) struct.words += struct.words % 2;
    struct.at[field] = struct.words;
    struct.types[field] = type;
    struct.words += wide ? 2 * channels : type === "BinSet" ? 8 : Number(/, (\d+)>$/.exec(type)?.[1] ?? 1);
  }
  return struct;
}

export function structOf(name: StructName, channels = 0): Struct {
  const key = `${name} ${channels}`;
  if (!known.has(key)) known.set(key, parse(name, channels));
  return known.get(key)!;
}

/** An array of the struct, from the values of its scalar fields. Fields that are left out are 0. */
export function pack(
  name: StructName,
  items: readonly Readonly<Record<string, number>>[],
  length = items.length,
): Uint32Array {
  const { words, at, types } = structOf(name);
  const packed = new Uint32Array(length * words);
  const floats = new Float32Array(packed.buffer);
  items.forEach((item, index) => {
    for (const [field, value] of Object.entries(item)) {
      if (!(field in at)) throw new Error(`struct ${name} has no field ${field}.`);
      (types[field] === "f32" ? floats : packed)[index * words + at[field]] = value;
    }
  });
  return packed;
}
