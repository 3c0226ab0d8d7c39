import { z } from "zod";
import { PLAIN_ISSUES } from "./plain-issues.ts";

/** An object keyed by names that users chose. `z.record` would drop a column named `__proto__`. */
export function byName<Value>(value: z.ZodType<Value>): z.ZodType<Record<string, Value>> {
  return z
    .custom<Record<string, Value>>(
      (input) => typeof input === "object" && input !== null && !Array.isArray(input),
      "must be a group of keys in braces",
    )
    .superRefine((entries, context) => {
      for (const [name, entry] of Object.entries(entries)) {
        for (const issue of value.safeParse(entry, PLAIN_ISSUES).error?.issues ?? []) {
          context.addIssue({ code: "custom", message: issue.message, path: [name, ...issue.path] });
        }
      }
    });
}

/** Reads such an object without meeting `constructor` and the other inherited names. */
export function ownValue<Value>(entries: Record<string, Value> | undefined, name: string): Value | undefined {
  return entries && Object.hasOwn(entries, name) ? entries[name] : undefined;
}
