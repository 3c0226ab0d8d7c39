/** Rows as points, for the tasks with no target: each column becomes one dimension, or one for each common level. */
import { z } from "zod";
import { clamp } from "../base/numbers.ts";
import { asCategories, asNumbers, type Feature } from "./feature.ts";
import type { FeatureSpec } from "./from-table.ts";
import { levelLookup } from "./levels.ts";

const positive = z.number().gt(0);
const levels = z.array(z.string());

/** A number is clipped, tamed, centred and divided by `scale`. A missing one is at the centre. */
const scaledSchema = z.strictObject({
  kind: z.literal("scaled"),
  clip: z.strictObject({ low: z.number(), high: z.number() }).optional(),
  knee: positive.optional(),
  centre: z.number(),
  scale: positive,
});

/** A `pooled` level, an unseen one and a missing cell are 0 in every dimension. */
const oneHotSchema = z.strictObject({
  kind: z.literal("oneHot"),
  levels: levels.min(1),
  pooled: levels,
  weight: positive,
});

/** A level is its surprise: minus the logarithm of its share. */
const raritySchema = z
  .strictObject({
    kind: z.literal("rarity"),
    levels,
    rarities: z.array(z.number()),
    missing: z.number(),
    unseen: z.number(),
  })
  .refine(({ levels, rarities }) => levels.length === rarities.length, "Each level needs one rarity");

export const placingSchema = z.discriminatedUnion("kind", [scaledSchema, oneHotSchema, raritySchema]);

/** How one column places a row. */
export type Placing = z.infer<typeof placingSchema>;
export type Scaled = z.infer<typeof scaledSchema>;

export interface Space {
  features: readonly FeatureSpec[];
  /** One for each feature. */
  placings: Placing[];
}

export interface Dimension {
  /** "income", "income (log)" or "plan = gold". */
  name: string;
  column: string;
  level?: string;
}

export const widthOf = (placing: Placing) => (placing.kind === "oneHot" ? placing.levels.length : 1);

export const spaceWidth = ({ placings }: Space) => placings.reduce((sum, one) => sum + widthOf(one), 0);

export function dimensionsOf({ features, placings }: Space): Dimension[] {
  return placings.flatMap((placing, at) => {
    const column = features[at].name;
    if (placing.kind === "oneHot")
      return placing.levels.map((level) => ({ name: `${column} = ${level}`, column, level }));
    const detail = placing.kind === "rarity" ? " (rarity)" : placing.knee ? " (log)" : "";
    return { name: column + detail, column };
  });
}

/** The levels that the fit saw, the commonest first. */
export const seenLevels = (placing: Placing): string[] =>
  placing.kind === "scaled" ? [] : [...placing.levels, ...(placing.kind === "oneHot" ? placing.pooled : [])];

/** Straight near 0, and a logarithm well past the knee. */
export const tamed = (value: number, knee: number | undefined) =>
  knee === undefined ? value : Math.sign(value) * Math.log1p(Math.abs(value) / knee);

/** Keeps a wild value finite as a float32. */
const FURTHEST = 1e30;

export function scaledValue({ clip, knee, centre, scale }: Scaled, value: number): number {
  if (Number.isNaN(value)) return 0;
  const kept = clip ? clamp(value, clip.low, clip.high) : value;
  return clamp((tamed(kept, knee) - centre) / scale, -FURTHEST, FURTHEST);
}

/** Writes one column's dimensions into `points`, which starts at the first of them and has `width` numbers a row. */
function place(placing: Placing, feature: Feature, points: Float32Array, width: number): void {
  if (placing.kind === "scaled") {
    const { values } = asNumbers(feature);
    for (let row = 0; row < values.length; row++) points[row * width] = scaledValue(placing, values[row]);
    return;
  }
  const { codes } = asCategories(feature);
  const lookup = levelLookup(asCategories(feature), placing.levels);
  for (let row = 0; row < codes.length; row++) {
    const level = codes[row] < 0 ? -1 : lookup[codes[row]];
    if (placing.kind === "rarity")
      points[row * width] =
        level >= 0 ? placing.rarities[level] : codes[row] < 0 ? placing.missing : placing.unseen;
    else if (level >= 0) points[row * width + level] = placing.weight;
  }
}

/** Fills `values` with the rows' points, and yields after each column. `columns` are in the order of the space's features. */
export function* placeRows(space: Space, columns: readonly Feature[], values: Float32Array) {
  const width = spaceWidth(space);
  let first = 0;
  for (const [at, placing] of space.placings.entries()) {
    yield place(placing, columns[at], values.subarray(first), width);
    first += widthOf(placing);
  }
}

export function pointsFrom(space: Space, columns: readonly Feature[], rowCount: number) {
  const width = spaceWidth(space);
  const values = new Float32Array(rowCount * width);
  Array.from(placeRows(space, columns, values));
  return { rowCount, width, values };
}
