import type { ModelReport } from "../../src/experiment/report.ts";
import styles from "./surfaces.module.css";

type ModelKind = ModelReport["kind"];

// After Okabe and Ito's colour-blind-safe palette, in tones that read on both themes.
const KIND_COLOURS: Record<ModelKind, string> = {
  linear: "#2b8bd6",
  tree: "#cc79a7",
  forest: "#0f9f78",
  boosting: "#e2920a",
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

/** A tint of a colour that text stays readable on, for a strength from 0 to 1. */
export const tint = (colour: string, strength: number) =>
  `color-mix(in srgb, ${colour} ${Math.round(strength * 62)}%, var(--sunken))`;

export function ModelDot({ colour }: { colour: string }) {
  return <span className={styles.dot} style={{ background: colour }} />;
}
