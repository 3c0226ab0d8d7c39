import { memoised } from "../base/memoise.ts";
import { isDiscovery } from "../base/task.ts";
import { stepsFor } from "../prepare/lineage.ts";
import type { Scorer } from "./finder.ts";
import { detailsOf } from "./pipeline.ts";

/** Each column's share of a model's importance. */
export interface Reliance {
  onFeature(name: string): number;
  /** Summed over the features that are made from this column of the file. */
  onInput(name: string): number;
}

function measure(pipeline: Scorer): Reliance {
  const { inputs, steps, features } = pipeline;
  const ofFeatures = new Map(
    isDiscovery(pipeline)
      ? features.map(({ name }) => [name, 1 / features.length])
      : detailsOf(pipeline).importances.map(({ column, value }) => [column, value]),
  );
  const derived = new Set(steps.map(({ column }) => column));
  const names = inputs.map(({ name }) => name);
  const ofInputs = new Map<string, number>();
  for (const [feature, share] of ofFeatures) {
    for (const name of derived.has(feature) ? stepsFor([feature], steps, names).inputs : [feature])
      ofInputs.set(name, (ofInputs.get(name) ?? 0) + share);
  }
  return { onFeature: (name) => ofFeatures.get(name) || 0, onInput: (name) => ofInputs.get(name) || 0 };
}

/** It takes a pass over every tree, and a server scores with one model many times. */
export const relianceOf = memoised(measure);
