import { DefaultZIndexes, Line, ReferenceDot, ReferenceLine } from "recharts";
import type { CurvePoint } from "../../src/explain/evaluation.ts";
import { unitAxis } from "./axes.ts";
import { GUIDE, Plot, STILL } from "./Plot.tsx";

export interface Curve {
  name: string;
  colour: string;
  points: CurvePoint[];
  /** Drawn on top of the others, and bolder. */
  leading: boolean;
}

interface CurveChartProps {
  xLabel: string;
  yLabel: string;
  curves: readonly Curve[];
  /** What guessing would give. */
  chance: readonly [CurvePoint, CurvePoint];
  /** A point of the leading curve. */
  marker?: CurvePoint;
}

/** Curves in the unit square. */
export function CurveChart({ xLabel, yLabel, curves, chance, marker }: CurveChartProps) {
  const leader = curves.find(({ leading }) => leading);
  return (
    <Plot x={unitAxis(xLabel)} y={unitAxis(yLabel)}>
      <ReferenceLine segment={chance} {...GUIDE} />
      {curves.map(({ name, colour, points, leading }) => (
        <Line
          {...STILL}
          key={name}
          data={points}
          dataKey="y"
          dot={false}
          activeDot={false}
          stroke={colour}
          strokeWidth={leading ? 2.25 : 1.25}
          strokeOpacity={leading ? 1 : 0.75}
          zIndex={DefaultZIndexes.axis + (leading ? 2 : 1)}
        />
      ))}
      {marker && (
        <ReferenceDot {...marker} r={5.5} fill={leader?.colour} stroke="var(--surface)" strokeWidth={2} />
      )}
    </Plot>
  );
}
