import type { CurvePoint } from "../../src/explain/evaluation.ts";
import type { Axis } from "../../src/present/axes.ts";
import { GUIDE } from "./look.ts";
import { StillPlot, Trace } from "./StillPlot.tsx";

export interface Curve {
  name: string;
  colour: string;
  points: CurvePoint[];
  /** Drawn on top of the others, and bolder. */
  leading: boolean;
}

interface CurveChartProps {
  x: Axis;
  y: Axis;
  curves: readonly Curve[];
  /** What guessing would give. */
  chance: readonly CurvePoint[];
  /** A point of the leading curve. */
  marker?: CurvePoint;
}

export function CurveChart({ x, y, curves, chance, marker }: CurveChartProps) {
  const leader = curves.find(({ leading }) => leading);
  return (
    <StillPlot x={x} y={y}>
      {(scales) => (
        <>
          <Trace points={chance} scales={scales} {...GUIDE} />
          {curves
            .toSorted((a, b) => Number(a.leading) - Number(b.leading))
            .map(({ name, colour, points, leading }) => (
              <Trace
                key={name}
                data-series
                points={points}
                scales={scales}
                stroke={colour}
                strokeWidth={leading ? 2.25 : 1.25}
                strokeOpacity={leading ? 1 : 0.75}
              />
            ))}
          {marker && (
            <circle
              cx={scales.across(marker.x)}
              cy={scales.down(marker.y)}
              r={5.5}
              fill={leader?.colour}
              stroke="var(--surface)"
              strokeWidth={2}
            />
          )}
        </>
      )}
    </StillPlot>
  );
}
