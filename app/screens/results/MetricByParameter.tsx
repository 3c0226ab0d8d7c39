import type { ReactNode } from "react";
import { Area, Line, ReferenceDot } from "recharts";
import type { ModelReport } from "../../../src/experiment/report.ts";
import type { MetricName } from "../../../src/metrics/names.ts";
import { METRICS } from "../../../src/worker/schemas.ts";
import { extent, linearAxis } from "../../charts/axes.ts";
import { parameterAxis } from "../../charts/parameter-axis.ts";
import { Plot, STILL } from "../../charts/Plot.tsx";
import { Figure } from "../../components/Card.tsx";
import { foldScores, formatScore, inSentence } from "../../components/format.ts";
import { isBestCell, type Swept } from "./swept.ts";

export interface GridChartProps {
  model: ModelReport;
  metric: MetricName;
  colour: string;
  across: Swept;
  actions: ReactNode;
}

/** A slice of the grid through its best cell. */
export function MetricByParameter({ model, metric, colour, across, actions }: GridChartProps) {
  const { label } = METRICS[metric];
  const held = Object.entries(model.best).filter(([name]) => name !== across.name);
  const x = parameterAxis(across.title, across.values, across.logarithmic);
  const rows = model.grid
    .flatMap((cell) => {
      if (cell.mean === null || held.some(([name, value]) => cell.params[name] !== value)) return [];
      const value = cell.params[across.name];
      return [
        {
          x: x.place(value),
          value,
          mean: cell.mean,
          range: extent(foldScores(cell)),
          best: isBestCell(model, cell),
        },
      ];
    })
    .sort((a, b) => a.x - b.x);
  const best = rows.find((row) => row.best);
  const at = held.map(([name, value]) => `${name} ${value}`).join(", ");
  return (
    <Figure
      title={`${label} by ${inSentence(across.label)}`}
      note={`Mean and range over the folds${at && `, at ${at}`}.`}
      actions={actions}
    >
      <Plot
        x={x}
        y={linearAxis(
          `Validation ${inSentence(label)}`,
          rows.flatMap(({ range }) => range),
        )}
        rows={rows}
        describe={({ value, mean, range }) => [
          `${across.name} ${value}`,
          `Mean: ${formatScore(mean)}`,
          `Folds: ${formatScore(range[0])} to ${formatScore(range[1])}`,
        ]}
      >
        <Area {...STILL} dataKey="range" stroke="none" fill={colour} fillOpacity={0.16} activeDot={false} />
        <Line {...STILL} dataKey="mean" stroke={colour} strokeWidth={2} dot={{ r: 3, fill: colour }} />
        {best && (
          <ReferenceDot x={best.x} y={best.mean} r={7} fill="none" stroke="var(--text)" strokeWidth={1.5} />
        )}
      </Plot>
    </Figure>
  );
}
