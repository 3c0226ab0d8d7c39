import { memo } from "react";
import { Line } from "recharts";
import { formatScore } from "../../src/present/format.ts";
import { Legend } from "./Legend.tsx";
import { lossStroke, lossView, type LossChartProps } from "./loss-view.ts";
import { Plot, STILL } from "./Plot.tsx";

export const LossChart = memo(function LossChart(props: LossChartProps) {
  const { rows, lines, x, y } = lossView(props);
  return (
    <>
      <Plot
        x={x}
        y={y}
        rows={rows}
        describe={(row) => [
          `${x.label} ${row.step}`,
          ...lines.map(({ label, field }) => `${label}: ${formatScore(row[field])}`),
        ]}
      >
        {lines.map((line) => (
          <Line key={line.field} {...STILL} {...lossStroke(line)} dot={false} dataKey={line.field} />
        ))}
      </Plot>
      <Legend entries={lines} />
    </>
  );
});
