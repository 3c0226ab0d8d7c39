import { z } from "zod";
import { validate } from "../src/base/validate.ts";

export const controlSchema = z.strictObject({
  signal: z
    .custom<AbortSignal>((value) => value instanceof AbortSignal, "Expected an AbortSignal")
    .optional(),
  onProgress: z
    .custom<(fraction: number) => void>((value) => typeof value === "function", "Expected a function")
    .optional(),
});

/** Callers may have no type checker, and a misspelt option must not pass in silence. */
export function checkOptions<Options>(schema: z.ZodType<Options>, options: unknown = {}): Options {
  return validate(schema, options, "The options object");
}
