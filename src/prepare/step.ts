import { z } from "zod";
import { schemas } from "./schemas.ts";
import { derive } from "./steps/derive.ts";
import { dropMissing } from "./steps/drop-missing.ts";
import { drop } from "./steps/drop.ts";
import { filter } from "./steps/filter.ts";
import { group } from "./steps/group.ts";
import { join } from "./steps/join.ts";
import { rename } from "./steps/rename.ts";
import { sample } from "./steps/sample.ts";

export const stepSchema = z.discriminatedUnion("step", [
  filter.schema(schemas),
  derive.schema(schemas),
  drop.schema(schemas),
  rename.schema(schemas),
  dropMissing.schema(schemas),
  sample.schema(schemas),
  join.schema(schemas),
  group.schema(schemas),
]);

export type Step = z.infer<typeof stepSchema>;
export type StepOf<Kind extends Step["step"]> = Extract<Step, { step: Kind }>;
export type DeriveStep = StepOf<"derive">;
