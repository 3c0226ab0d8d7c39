import type { ReactNode } from "react";
import { DefaultZIndexes, usePlotArea, ZIndexLayer } from "recharts";
import type { Axis } from "./axes.ts";

/** From a value on each axis to pixels. */
export interface Scales {
  across: (x: number) => number;
  down: (y: number) => number;
}

/** Shapes of one's own inside a `Plot`. Hundreds of them cost less than one Recharts series. */
export function Marks({ x, y, children }: { x: Axis; y: Axis; children: (scales: Scales) => ReactNode }) {
  const area = usePlotArea();
  if (!area) return null;
  const share = ({ domain: [from, to] }: Axis, value: number) => (value - from) / (to - from);
  return (
    <ZIndexLayer zIndex={DefaultZIndexes.bar}>
      {children({
        across: (value) => area.x + share(x, value) * area.width,
        down: (value) => area.y + (1 - share(y, value)) * area.height,
      })}
    </ZIndexLayer>
  );
}
