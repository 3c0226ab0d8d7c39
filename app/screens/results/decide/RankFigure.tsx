import type { RankChart } from "../../../../src/present/class-charts.ts";
import { ChartCard } from "../../../charts/ChartCard.tsx";
import { CurveChart } from "../../../charts/CurveChart.tsx";

export function RankFigure({ chart, colour }: { chart: RankChart; colour: string }) {
  const { title, caption, points, ...plot } = chart;
  return (
    <ChartCard title={title} note={`${caption} The dashed line is chance.`}>
      <CurveChart {...plot} curves={[{ name: title, colour, points, leading: true }]} />
    </ChartCard>
  );
}
