import type { LossPoint } from "../../src/models/learner.ts";
import type { ModelKind } from "../../src/models/parameters.ts";
import { linearAxis } from "../../src/present/axes.ts";

const MOST_POINTS = 150;

export interface LossChartProps {
  points: readonly LossPoint[];
  kind: ModelKind;
  colour: string;
}

/** The thinned rows, axes and lines of a loss chart. */
export function lossView({ points, kind, colour }: LossChartProps) {
  const stride = Math.ceil(points.length / MOST_POINTS);
  const rows = points
    .filter((_, index) => index % stride === 0 || index === points.length - 1)
    .map((point) => ({ ...point, x: point.step }));
  const lines = [
    { field: "train", label: "Training rows", colour, dashed: false } as const,
    ...(rows.some(({ validation }) => validation !== undefined)
      ? [{ field: "validation", label: "Rows set aside", colour, dashed: true } as const]
      : []),
  ];
  const steps = rows.map(({ x }) => x);
  const losses = rows.flatMap(({ train, validation }) => [train, validation ?? train]);
  return {
    rows,
    lines,
    x: linearAxis(kind === "boosting" ? "Round" : "Iteration", steps, { whole: true }),
    y: linearAxis("Loss", losses),
  };
}

export const lossStroke = ({ colour, dashed }: { colour: string; dashed: boolean }) => ({
  stroke: colour,
  strokeWidth: 2,
  strokeDasharray: dashed ? "4 3" : undefined,
});
