/** The options that every call takes. */
import { z } from "zod";
import { byName } from "../src/base/by-name.ts";
import { InputError } from "../src/base/errors.ts";
import { validate } from "../src/base/validate.ts";
import type { Control } from "./types.ts";

export const controlSchema = z.strictObject({
  signal: z
    .custom<AbortSignal>((value) => value instanceof AbortSignal, "Expected an AbortSignal")
    .optional(),
  onProgress: z
    .custom<(fraction: number) => void>((value) => typeof value === "function", "Expected a function")
    .optional(),
});

export const tablesSchema = byName(z.unknown()).optional();

/** Callers may have no type checker, and a misspelt option must not pass in silence. */
export function checkOptions<Options>(schema: z.ZodType<Options>, options: unknown = {}): Options {
  return validate(schema, options, "The options object");
}

/**
 * Runs a call's work. Progress arrives in threads' events, where a throw from the caller's function would end
 * the program, so it stops the work and rejects the call instead.
 */
export async function controlled<Result>(
  { signal, onProgress }: Control,
  work: (control: Control) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const stop = new AbortController();
  const passOn = () => stop.abort(signal?.reason);
  signal?.addEventListener("abort", passOn);
  let thrown: { error: unknown } | undefined;
  function report(fraction: number) {
    try {
      if (!thrown) onProgress?.(fraction);
    } catch (error) {
      thrown = { error };
      stop.abort(error);
    }
  }
  try {
    const result = await work({ signal: stop.signal, onProgress: report });
    if (thrown) throw thrown.error;
    return result;
  } catch (error) {
    if (thrown) throw thrown.error;
    if (error instanceof DOMException && error.name === "NotReadableError")
      throw new InputError("The file was changed or removed since it was opened. Read it again.");
    throw error;
  } finally {
    signal?.removeEventListener("abort", passOn);
  }
}
