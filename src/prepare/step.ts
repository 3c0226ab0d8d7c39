import { z } from "zod";

const columnName = z.string().min(1);

/** A step that is switched off stays in the list and does nothing. */
const common = { enabled: z.boolean().optional() };

export const stepSchema = z.discriminatedUnion("step", [
  z.strictObject({ step: z.literal("filter"), where: z.string(), ...common }),
  z.strictObject({ step: z.literal("derive"), column: columnName, expression: z.string(), ...common }),
  z.strictObject({ step: z.literal("drop"), columns: z.array(columnName), ...common }),
  z.strictObject({ step: z.literal("rename"), column: columnName, to: columnName, ...common }),
  z.strictObject({ step: z.literal("dropMissing"), columns: z.array(columnName).optional(), ...common }),
  z.strictObject({
    step: z.literal("sample"),
    fraction: z.number().positive().max(100),
    seed: z.int().optional(),
    withReplacement: z.boolean().optional(),
    ...common,
  }),
]);

export type Step = z.infer<typeof stepSchema>;
export type DeriveStep = Extract<Step, { step: "derive" }>;
