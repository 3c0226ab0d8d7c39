import { useRef, useState, type KeyboardEvent, type MouseEvent } from "react";
import type { Cloud } from "../../src/present/figures/figure.ts";
import type { Area, Scales } from "../../src/present/scales.ts";
import styles from "./charts.module.css";

interface PointPickerProps {
  cloud: Cloud<unknown>;
  scales: Scales;
  area: Area;
  onPick: (points: number[]) => void;
}

/** In pixels: how far the pointer may be from a point, and how close two points are when one hides the other. */
const REACH = 16;
const OVERLAP = 2.5;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Lets the pointer and the keyboard choose among `DensePoints`. */
export function PointPicker({
  cloud: { xs, ys, priority, describe, order: way = "from the largest error down" },
  scales: { across, down },
  area,
  onPick,
}: PointPickerProps) {
  const [active, setActive] = useState<number>();
  const order = useRef<{ of: Float64Array; points: number[] }>(undefined);
  const distance = (point: number, x: number, y: number) =>
    Math.hypot(across(xs[point]) - x, down(ys[point]) - y);

  function nearest({ clientX, clientY, currentTarget }: MouseEvent): number | undefined {
    const { left, top } = currentTarget.getBoundingClientRect();
    const [x, y] = [area.x + clientX - left, area.y + clientY - top];
    let [best, least] = [undefined as number | undefined, REACH];
    for (let point = 0; point < xs.length; point++) {
      const away = distance(point, x, y);
      if (away < least) [best, least] = [point, away];
    }
    return best;
  }

  function pickAt(event: MouseEvent) {
    const point = nearest(event);
    if (point === undefined) return;
    onPick([...xs.keys()].filter((other) => distance(other, across(xs[point]), down(ys[point])) <= OVERLAP));
  }

  function onKeyDown(event: KeyboardEvent) {
    const picks = event.key === "Enter" || event.key === " ";
    if (!picks && !(event.key in STEPS)) return;
    event.preventDefault();
    if (order.current?.of !== xs)
      order.current = { of: xs, points: [...xs.keys()].sort((a, b) => priority(b) - priority(a)) };
    const { points } = order.current;
    const place = active === undefined ? 0 : points.indexOf(active) + (STEPS[event.key] ?? 0);
    const point = points[Math.min(points.length - 1, Math.max(0, place))];
    setActive(point);
    if (picks) onPick([point]);
  }

  return (
    <>
      {active !== undefined && (
        <circle
          cx={across(xs[active])}
          cy={down(ys[active])}
          r={6}
          fill="none"
          stroke="var(--text)"
          strokeWidth={2}
        />
      )}
      <rect
        {...area}
        fill="none"
        className={styles.picker}
        data-active={active !== undefined || undefined}
        role="application"
        aria-label={`Points. Arrow keys go ${way}; Enter shows the row.`}
        tabIndex={0}
        onPointerMove={(event) => setActive(nearest(event))}
        onPointerLeave={() => setActive(undefined)}
        onClick={pickAt}
        onKeyDown={onKeyDown}
      />
      <text
        aria-live="polite"
        x={area.x + 6}
        y={area.y + 13}
        fontSize={11}
        fill="var(--text)"
        pointerEvents="none"
      >
        {active !== undefined && describe(active)}
      </text>
    </>
  );
}
