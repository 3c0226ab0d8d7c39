import { heatMapOf } from "../../../src/present/heat-map.ts";
import type { Swept } from "../../../src/present/swept.ts";
import { ChartCard } from "../../charts/ChartCard.tsx";
import { Matrix } from "../../charts/Matrix.tsx";
import type { GridChartProps } from "./MetricByParameter.tsx";

export function HeatMap({ model, metric, colour, across, down, actions }: GridChartProps & { down: Swept }) {
  const { note, rows, columns, cellAt } = heatMapOf(model, metric, across, down);
  return (
    <ChartCard title="Heat map" note={note} actions={actions}>
      <Matrix label="Heat map" rows={rows} columns={columns} colour={colour} cell={cellAt} />
    </ChartCard>
  );
}
