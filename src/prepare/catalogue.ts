import type { Lineage, StepDefinition } from "./definition.ts";
import type { Step, StepOf } from "./step.ts";
import { derive } from "./steps/derive.ts";
import { dropMissing } from "./steps/drop-missing.ts";
import { drop } from "./steps/drop.ts";
import { filter } from "./steps/filter.ts";
import { group } from "./steps/group.ts";
import { join } from "./steps/join.ts";
import { rename } from "./steps/rename.ts";
import { sample } from "./steps/sample.ts";

export const STEPS: { [Kind in Step["step"]]: StepDefinition<StepOf<Kind>> } = {
  filter,
  derive,
  drop,
  rename,
  dropMissing,
  sample,
  join,
  group,
};

export const definitionOf = <Kind extends Step["step"]>(of: { step: Kind }): StepDefinition<StepOf<Kind>> =>
  STEPS[of.step];

/** A step that is switched off does nothing. Without `names`, it reads only the columns that it spells out. */
export function lineageOf(step: Step, names: readonly string[] = []): Lineage {
  const own = step.enabled === false ? {} : definitionOf(step).lineage(step, names);
  return { rows: "same", reads: [], makes: [], renames: [], drops: [], ...own };
}
