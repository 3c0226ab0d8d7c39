import type { ReactNode } from "react";
import { DefaultZIndexes, usePlotArea, ZIndexLayer } from "recharts";
import type { Axis } from "../../src/present/axes.ts";
import { scalesOf, type Scales } from "../../src/present/scales.ts";

/** Shapes of one's own inside a `Plot`. Hundreds of them cost less than one Recharts series. */
export function Marks({ x, y, children }: { x: Axis; y: Axis; children: (scales: Scales) => ReactNode }) {
  const area = usePlotArea();
  if (!area) return null;
  return <ZIndexLayer zIndex={DefaultZIndexes.bar}>{children(scalesOf(x, y, area))}</ZIndexLayer>;
}
