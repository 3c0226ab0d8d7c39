import type { ModelReport } from "../experiment/results/report.ts";

type ModelKind = ModelReport["kind"];

// After Okabe and Ito's colour-blind-safe palette, in tones that read on both themes.
const KIND_COLOURS: Record<ModelKind, string> = {
  linear: "#2b8bd6",
  tree: "#cc79a7",
  forest: "#0f9f78",
  boosting: "#e2920a",
  neural: "#d6456b",
  blend: "#8468d9",
};
const SPARE_COLOURS = ["#d55e00", "#56b4e9", "#99992e", "#8c6d5a"];

/** The first model of a kind has the kind's colour, so it is the same in every run. */
export function modelColour<Model extends { kind: ModelKind }>(
  models: readonly Model[],
  model: Model,
): string {
  const repeats = models.filter((other) => models.find(({ kind }) => kind === other.kind) !== other);
  const repeat = repeats.indexOf(model);
  return repeat < 0 ? KIND_COLOURS[model.kind] : SPARE_COLOURS[repeat % SPARE_COLOURS.length];
}
