/** The encoders of one column. */
import { z } from "zod";
import { buckets } from "./buckets.ts";
import { datePart } from "./date-part.ts";
import type { ColumnEncoderDefinition, EncoderDefinition } from "./definition.ts";
import { levels } from "./levels.ts";
import { number } from "./number.ts";
import { targetEncoding } from "./target-encoding.ts";
import { text, textLength, textScore } from "./text.ts";

export const columnEncoderSchema = z.discriminatedUnion("kind", [
  number.schema,
  datePart.schema,
  buckets.schema,
  levels.schema,
  targetEncoding.schema,
  text.schema,
  textLength.schema,
  textScore.schema,
]);

export type ColumnEncoder = z.infer<typeof columnEncoderSchema>;
type DefinitionOf<Kind> = ColumnEncoderDefinition<Extract<ColumnEncoder, { kind: Kind }>>;

/** Among those of one `use`, the first that applies to a column takes it. */
export const COLUMN_ENCODERS: { [Kind in ColumnEncoder["kind"]]: DefinitionOf<Kind> } = {
  text,
  textLength,
  textScore,
  mean: targetEncoding,
  buckets,
  number,
  levels,
  datePart,
};

export const columnDefinitionOf = ({ kind }: ColumnEncoder): EncoderDefinition<ColumnEncoder> =>
  COLUMN_ENCODERS[kind];
