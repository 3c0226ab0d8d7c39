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

/** A chart is built up in this order. */
const Stage = { frame: 1, axes: 2, series: 3, tooltip: 4 };

let turns = Promise.resolve();

/** Resolves when no chart has a stage left to draw. */
export async function plotsDrawn(): Promise<void> {
  for (let awaited; awaited !== turns;) {
    await (awaited = turns);
    // A stage asks for the next only after it has been painted.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 30)));
  }
}

/** Each stage of each chart is drawn in a task of its own: a whole chart can hold the page for 100 ms. */
function useStage(): number {
  const [stage, setStage] = useState(0);
  useEffect(() => {
    if (stage === Stage.tooltip) return;
    turns = turns.then(() => new Promise((resolve) => setTimeout(resolve))).then(() => setStage(stage + 1));
  }, [stage]);
  return stage;
}

const axisProps = ({ domain, ticks, format }: Axis, allowDataOverflow: boolean) =>
  ({
    type: "number",
    domain,
    allowDataOverflow,
    ticks,
    tickFormatter: format,
    tick: TICK,
    tickLine: false,
    stroke: "var(--line-strong)",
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
  /** Set when no child is a Recharts series; Recharts would otherwise ignore the domains. */
  noSeries?: boolean;
  children: ReactNode;
}

/** Labelled axes and a grid, around Recharts' series. */
export function Plot<Row extends { x: number }>({
  x,
  y,
  height = 280,
  rows,
  describe,
  noSeries = false,
  children,
}: PlotProps<Row>) {
  const stage = useStage();
  const tickWidth = 7 * Math.max(...y.ticks.map((tick) => y.format(tick).length));
  return (
    <div className={styles.plot} style={{ height }}>
      <ErrorBoundary>
        {stage >= Stage.frame && (
          <ComposedChart
            responsive
            width="100%"
            height="100%"
            data={rows}
            margin={MARGIN}
            accessibilityLayer={describe !== undefined}
          >
            {stage >= Stage.axes && (
              <>
                <CartesianGrid stroke="var(--line)" syncWithTicks />
                <XAxis
                  {...axisProps(x, noSeries)}
                  dataKey="x"
                  height={42}
                  label={{ ...AXIS_LABEL, value: x.label, position: "insideBottom", offset: 3 }}
                />
                <YAxis
                  {...axisProps(y, noSeries)}
                  width={32 + tickWidth}
                  label={{ ...AXIS_LABEL, value: y.label, position: "insideLeft", angle: -90, offset: 8 }}
                />
              </>
            )}
            {stage >= Stage.series && children}
            {stage >= Stage.tooltip && describe && (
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
