import { z } from "zod";
import { readOptionsSchema } from "../io/read-options.ts";

/** What the steps' schemas are made of. Not all of Zod, which would then be bundled whole. */
export const schemas = {
  string: z.string,
  number: z.number,
  int: z.int,
  boolean: z.boolean,
  literal: z.literal,
  enum: z.enum,
  object: z.strictObject,
  readOptions: readOptionsSchema,
  column: () => z.string().min(1),
  /** A step that is switched off stays in the list and does nothing. */
  step: <Kind extends string, Keys extends z.ZodRawShape>(kind: Kind, keys: Keys) =>
    z.strictObject({ step: z.literal(kind), ...keys, enabled: z.boolean().optional() }),
};

export type Schemas = typeof schemas;

/** What a model keeps of a step that works row by row. */
export type KeptStep = { step: "derive"; column: string; expression: string };
