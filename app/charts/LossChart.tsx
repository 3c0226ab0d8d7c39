import { memo } from "react";
import { Line } from "recharts";
import type { LossPoint } from "../../src/models/learner.ts";
import type { ModelKind } from "../../src/models/parameters.ts";
import { formatScore } from "../components/format.ts";
import { linearAxis } from "./axes.ts";
import { Legend } from "./Legend.tsx";
import { Plot, STILL } from "./Plot.tsx";

const MOST_POINTS = 150;

interface LossChartProps {
  points: readonly LossPoint[];
  kind: ModelKind;
  colour: string;
  height?: number;
}

export const LossChart = memo(function LossChart({ points, kind, colour, height }: LossChartProps) {
  const stride = Math.ceil(points.length / MOST_POINTS);
  const rows = points
    .filter((_, index) => index % stride === 0 || index === points.length - 1)
    .map((point) => ({ ...point, x: point.step }));
  const watched = rows.some(({ validation }) => validation !== undefined);
  const stepName = kind === "boosting" ? "Round" : "Iteration";
  const line = { ...STILL, stroke: colour, strokeWidth: 2, dot: false };
  return (
    <>
      <Plot
        x={linearAxis(
          stepName,
          rows.map(({ x }) => x),
          { whole: true },
        )}
        y={linearAxis(
          "Loss",
          rows.flatMap(({ train, validation }) => [train, validation ?? train]),
        )}
        height={height}
        rows={rows}
        describe={({ step, train, validation }) => [
          `${stepName} ${step}`,
          `Training rows: ${formatScore(train)}`,
          ...(watched ? [`Rows set aside: ${formatScore(validation)}`] : []),
        ]}
      >
        <Line {...line} dataKey="train" />
        {watched && <Line {...line} dataKey="validation" strokeDasharray="4 3" />}
      </Plot>
      <Legend
        entries={[
          { label: "Training rows", colour },
          ...(watched ? [{ label: "Rows set aside", colour, dashed: true }] : []),
        ]}
      />
    </>
  );
});
