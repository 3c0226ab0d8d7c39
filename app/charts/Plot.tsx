import { useEffect, useState, type ReactNode } from "react";
import { CartesianGrid, ComposedChart, Tooltip, XAxis, YAxis } from "recharts";
import { ErrorBoundary } from "../components/ErrorBoundary.tsx";
import type { Axis } from "./axes.ts";
import styles from "./charts.module.css";

/** For every series: an animation would take time from the page while it trains. */
export const STILL = { isAnimationActive: false } as const;

/** A line that is there for comparison. */
export const GUIDE = { stroke: "var(--faint)", strokeDasharray: "4 4" } as const;

const MARGIN = { top: 8, right: 16, bottom: 0, left: 0 };
const TICK = { fill: "var(--muted)", fontSize: 11 };
const AXIS_LABEL = { fill: "var(--muted)", fontSize: 12, textAnchor: "middle" } as const;
const TURN_MS = 30;

let turns = Promise.resolve();

/** Charts that appear together are drawn in separate tasks, so that none of those is long. */
function useTurn(): boolean {
  const [ready, setReady] = useState(false);
  useEffect(() => {
    turns = turns
      .then(() => new Promise((resolve) => setTimeout(resolve, TURN_MS)))
      .then(() => setReady(true));
  }, []);
  return ready;
}

const axisProps = ({ domain, ticks, format }: Axis) =>
  ({
    type: "number",
    domain,
    ticks,
    tickFormatter: format,
    tick: TICK,
    tickLine: false,
    stroke: "var(--line-strong)",
    allowDataOverflow: false,
    // Any other interval measures each label, which forces a layout.
    interval: 0,
  }) as const;

interface PlotProps<Row> {
  x: Axis;
  y: Axis;
  height?: number;
  /** Rows for the series to share; each has an `x`. */
  rows?: Row[];
  /** The lines of the tooltip for one of `rows`. */
  describe?: (row: Row) => string[];
  children: ReactNode;
}

/** Labelled axes and a grid, around Recharts' series. */
export function Plot<Row extends { x: number }>({
  x,
  y,
  height = 280,
  rows,
  describe,
  children,
}: PlotProps<Row>) {
  const ready = useTurn();
  const tickWidth = 7 * Math.max(...y.ticks.map((tick) => y.format(tick).length));
  return (
    <div className={styles.plot} style={{ height }}>
      <ErrorBoundary>
        {ready && (
          <ComposedChart
            responsive
            width="100%"
            height="100%"
            data={rows}
            margin={MARGIN}
            accessibilityLayer={describe !== undefined}
          >
            <CartesianGrid stroke="var(--line)" syncWithTicks />
            <XAxis
              {...axisProps(x)}
              dataKey="x"
              height={42}
              label={{ ...AXIS_LABEL, value: x.label, position: "insideBottom", offset: 3 }}
            />
            <YAxis
              {...axisProps(y)}
              width={32 + tickWidth}
              label={{ ...AXIS_LABEL, value: y.label, position: "insideLeft", angle: -90, offset: 8 }}
            />
            {children}
            {describe && (
              <Tooltip
                {...STILL}
                cursor={GUIDE}
                content={({ label }) => {
                  const row = rows?.find(({ x }) => x === label);
                  return row && <div className={styles.tooltip}>{describe(row).join("\n")}</div>;
                }}
              />
            )}
          </ComposedChart>
        )}
      </ErrorBoundary>
    </div>
  );
}
