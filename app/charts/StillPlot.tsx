import type { Plot } from "../../src/present/figures/figure.ts";
import { PLOT_HEIGHT } from "../../src/present/figures/look.ts";
import { frameOf, shapeOf } from "../../src/present/figures/shapes.ts";
import styles from "./charts.module.css";
import { DensePoints } from "./DensePoints.tsx";
import { drawShape } from "./draw-shape.ts";
import { Hints } from "./Hints.tsx";
import { PointPicker } from "./PointPicker.tsx";
import { useWidth } from "./use-width.ts";

interface StillPlotProps<Pick> {
  plot: Plot<Pick>;
  height?: number;
  onPick?: (pick: Pick) => void;
}

/**
 * A plot in plain SVG, for the charts that a run draws unasked. Recharts redraws from a store of its own, in one task
 * that React cannot cut into slices.
 */
export function StillPlot<Pick>({ plot, height = plot.height ?? PLOT_HEIGHT, onPick }: StillPlotProps<Pick>) {
  const { x, y, marks, cloud, readings = [] } = plot;
  const [ref, width] = useWidth();
  const { area, scales, shapes } = frameOf(x, y, width, height);
  const edge = (at: number) =>
    scales.across(((readings[at - 1] ?? readings[at]).x + (readings[at] ?? readings[at - 1]).x) / 2);
  return (
    <Hints>
      <div ref={ref} className={styles.still} style={{ height }}>
        {area.width > 0 && (
          <svg width={width} height={height}>
            {shapes.map(drawShape)}
            {cloud && <DensePoints {...{ x, y, area, cloud }} />}
            {marks.map((mark, at) => drawShape(shapeOf(mark, scales), at))}
            {readings.map(({ lines }, at) => (
              <rect
                key={at}
                {...area}
                x={edge(at)}
                width={edge(at + 1) - edge(at)}
                className={styles.reading}
                data-hint={lines.join("\n")}
              />
            ))}
            {cloud && onPick && (
              <PointPicker {...{ cloud, scales, area }} onPick={(points) => onPick(cloud.pick(points))} />
            )}
          </svg>
        )}
      </div>
    </Hints>
  );
}
