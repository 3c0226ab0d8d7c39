/** The texts that a model knows, wherever it keeps them. */
import { memoised } from "../base/memoise.ts";
import { isDiscovery } from "../base/task.ts";
import { textsComparedWith } from "../expression/columns.ts";
import { definitionOf, factorsOf, givesNumbers } from "../features/encoder.ts";
import { POOLED_LEVEL } from "../features/encoders/levels.ts";
import { predictorOf } from "../models/predictors.ts";
import { finderLevels, type Scorer } from "./finder.ts";
import { membersOf, type Pipeline } from "./pipeline.ts";

/** By feature, the commonest first. */
export const featureLevels = memoised((pipeline: Pipeline) => {
  const { features } = pipeline;
  const known = features.map((): (readonly string[])[] => []);
  for (const { encoders, kind, model, offsets } of membersOf(pipeline).map((member) => member.pipeline)) {
    for (const [index, encoder] of encoders.entries()) {
      const learnt =
        definitionOf(encoder).knownLevels?.(encoder) ?? predictorOf({ kind }).knownLevels(model, index);
      const levels = encoder.kind === "product" && encoder.level ? [encoder.level] : learnt;
      const factors = factorsOf(encoder).filter((factor) => factor === encoder || !givesNumbers(factor));
      // An interaction joins its categories' levels with colons.
      const parts = levels.map((level) => (factors.length > 1 ? level.split(":") : [level]));
      for (const [place, factor] of factors.entries()) {
        const own = parts.flatMap((all) => (all.length === factors.length ? all[place] : []));
        known[factor.input].push(own, "pooled" in factor ? factor.pooled : []);
      }
    }
    if (offsets) known[offsets.input].push(offsets.levels);
  }
  const distinct = (at: number) => [...new Set(known[at].flat())].filter((level) => level !== POOLED_LEVEL);
  return new Map(
    features.flatMap(({ name, kind }, at) => (kind === "category" ? [[name, distinct(at)]] : [])),
  );
});

/**
 * Of the file's text columns, and of the features that steps make. The texts that steps test for are `partial` where
 * a column's other levels were not recorded: beside 'Red', training may have had red.
 */
export const knownLevels = memoised((pipeline: Scorer) => {
  const { inputs, steps } = pipeline;
  const ofFeatures = isDiscovery(pipeline) ? finderLevels(pipeline) : featureLevels(pipeline);
  const isMade = (name: string) => steps.some(({ column }) => column === name);
  const [ofInputs, partial] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const { name, type, levels } of inputs) {
    if (type !== "text" || (isMade(name) && !levels)) continue;
    const learnt = isMade(name) ? undefined : ofFeatures.get(name);
    const read = levels ?? steps.flatMap(({ expression }) => textsComparedWith(name, expression));
    ((levels ?? learnt) ? ofInputs : partial).set(name, [...new Set([...read, ...(learnt ?? [])])]);
  }
  return { ofInputs, partial, ofMade: [...ofFeatures].filter(([name]) => isMade(name)) };
});
