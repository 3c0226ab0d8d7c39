import type { ReactNode, SVGProps } from "react";
import type { Axis } from "../../src/present/axes.ts";
import { pathThrough, scalesOf, type Area, type Point, type Scales } from "../../src/present/scales.ts";
import styles from "./charts.module.css";
import { AXIS_LABEL, MARGIN, PLOT_HEIGHT, TICK, X_AXIS_HEIGHT, yAxisWidth } from "./look.ts";
import { useWidth } from "./use-width.ts";

const TICK_GAP = 8;

interface StillPlotProps {
  x: Axis;
  y: Axis;
  height?: number;
  children: (scales: Scales, area: Area) => ReactNode;
}

/**
 * Labelled axes and a grid in plain SVG, for the charts that a run draws unasked. They have no tooltip.
 * Recharts redraws from a store of its own, in one task that React cannot cut into slices.
 */
export function StillPlot({ x, y, height = PLOT_HEIGHT, children }: StillPlotProps) {
  const [ref, width] = useWidth();
  const [left, right] = [MARGIN.left + yAxisWidth(y), width - MARGIN.right];
  const [top, bottom] = [MARGIN.top, height - MARGIN.bottom - X_AXIS_HEIGHT];
  const area = { x: left, y: top, width: right - left, height: bottom - top };
  const scales = scalesOf(x, y, area);
  const { across, down } = scales;
  const grid = [
    ...x.ticks.map((tick) => `M${across(tick)},${top}V${bottom}`),
    ...y.ticks.map((tick) => `M${left},${down(tick)}H${right}`),
  ];
  return (
    <div ref={ref} className={styles.still} style={{ height }}>
      {area.width > 0 && (
        <svg width={width} height={height}>
          <path d={grid.join("")} stroke="var(--line)" />
          <path d={`M${left},${top}V${bottom}H${right}`} fill="none" stroke="var(--line-strong)" />
          {x.ticks.map((tick) => (
            <text key={tick} {...TICK} x={across(tick)} y={bottom + TICK_GAP} dy="0.71em" textAnchor="middle">
              {x.format(tick)}
            </text>
          ))}
          {y.ticks.map((tick) => (
            <text key={tick} {...TICK} x={left - TICK_GAP} y={down(tick)} dy="0.355em" textAnchor="end">
              {y.format(tick)}
            </text>
          ))}
          <text {...AXIS_LABEL} x={(left + right) / 2} y={height - 3}>
            {x.label}
          </text>
          <text {...AXIS_LABEL} transform={`translate(12 ${(top + bottom) / 2}) rotate(-90)`}>
            {y.label}
          </text>
          {children(scales, area)}
        </svg>
      )}
    </div>
  );
}

type TraceProps = { points: readonly Point[]; scales: Scales } & Omit<SVGProps<SVGPathElement>, "points">;

/** A line inside a `StillPlot`. */
export function Trace({ points, scales, ...look }: TraceProps) {
  return <path d={pathThrough(points, scales)} fill="none" strokeLinejoin="round" {...look} />;
}
