import { useMemo } from "react";
import { Area, ReferenceLine } from "recharts";
import type { Evaluation } from "../../../src/explain/evaluation.ts";
import { count } from "../../../src/worker/schemas.ts";
import { extent, linearAxis } from "../../charts/axes.ts";
import { ChartCard } from "../../charts/ChartCard.tsx";
import { DensePoints } from "../../charts/DensePoints.tsx";
import { Legend } from "../../charts/Legend.tsx";
import { GUIDE, Plot, STILL } from "../../charts/Plot.tsx";
import { formatAmount, formatCount } from "../../components/format.ts";
import styles from "./results.module.css";

interface ChartProps {
  target: string;
  evaluation: Extract<Evaluation, { task: "regression" }>;
  colour: string;
}

const RESIDUAL = "Residual (actual − predicted)";

function ActualAgainstPredicted({ target, evaluation: { points, line, rowCount }, colour }: ChartProps) {
  const predictedRange = extent(points.predicted);
  const range = [...predictedRange, ...extent(points.actual)];
  const x = linearAxis(`Predicted ${target}`, range);
  const y = linearAxis(`Actual ${target}`, range);
  const segment = (intercept: number, slope: number, [from, to]: [number, number]) =>
    [
      { x: from, y: intercept + slope * from },
      { x: to, y: intercept + slope * to },
    ] as const;
  const shown = points.actual.length;
  return (
    <ChartCard
      title="Actual against predicted"
      note={
        shown < rowCount
          ? `A sample of ${formatCount(shown)} of ${count(rowCount, "row")}.`
          : "Each point is a row."
      }
    >
      <Plot x={x} y={y} noSeries>
        <DensePoints x={x} y={y} xs={points.predicted} ys={points.actual} colour={colour} />
        <ReferenceLine segment={segment(0, 1, x.domain)} {...GUIDE} />
        {line && (
          <ReferenceLine
            segment={segment(line.intercept, line.slope, predictedRange)}
            ifOverflow="hidden"
            stroke="var(--text)"
            strokeWidth={1.5}
          />
        )}
      </Plot>
      <Legend
        entries={[
          ...(line
            ? [{ label: "Fitted line", colour: "var(--text)", value: `slope ${formatAmount(line.slope)}` }]
            : []),
          { label: "Perfect", colour: GUIDE.stroke, dashed: true },
        ]}
      />
    </ChartCard>
  );
}

function Residuals({ target, evaluation: { points }, colour }: ChartProps) {
  const residuals = useMemo(
    () => points.actual.map((actual, row) => actual - points.predicted[row]),
    [points],
  );
  const x = linearAxis(`Predicted ${target}`, points.predicted);
  const y = linearAxis(RESIDUAL, [0, ...extent(residuals)]);
  return (
    <ChartCard title="Residuals" note="A good fit leaves no pattern around zero.">
      <Plot x={x} y={y} noSeries>
        <DensePoints x={x} y={y} xs={points.predicted} ys={residuals} colour={colour} />
        <ReferenceLine y={0} {...GUIDE} />
      </Plot>
    </ChartCard>
  );
}

function ErrorHistogram({ evaluation: { residuals }, colour }: ChartProps) {
  const { edges, counts } = residuals;
  const rows = edges.map((x, bin) => ({ x, rows: counts[bin] ?? 0 }));
  return (
    <ChartCard title="Size of the errors" note="Above zero, the prediction was too low.">
      <Plot
        x={linearAxis(RESIDUAL, [0, ...edges])}
        y={linearAxis("Rows", [0, ...counts], { whole: true })}
        rows={rows}
      >
        <Area
          {...STILL}
          type="stepAfter"
          dataKey="rows"
          stroke={colour}
          fill={colour}
          fillOpacity={0.35}
          activeDot={false}
        />
        <ReferenceLine x={0} {...GUIDE} />
      </Plot>
    </ChartCard>
  );
}

export function RegressionCharts(props: ChartProps) {
  return (
    <div className={styles.thirds}>
      <ActualAgainstPredicted {...props} />
      <Residuals {...props} />
      <ErrorHistogram {...props} />
    </div>
  );
}
