/** What a model remembers of its training, so that a scored file can be set against it. */
import { z } from "zod";

export const provenanceSchema = z.strictObject({
  /** How many rows the model learnt from. */
  rows: z.int().min(1),
});

export type Provenance = z.infer<typeof provenanceSchema>;
