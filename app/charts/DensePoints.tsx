import { useEffect, useRef } from "react";
import type { Axis } from "../../src/present/axes.ts";
import type { Area } from "../../src/present/scales.ts";

interface DensePointsProps {
  x: Axis;
  y: Axis;
  area: Area;
  xs: Float64Array;
  ys: Float64Array;
  colour: string;
}

const POINTS_A_FRAME = 1000;

/** A scatter inside a `StillPlot`, on a canvas: thousands of SVG circles would hang the page. */
export function DensePoints({ x, y, area, xs, ys, colour }: DensePointsProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = area;
  const [left, right] = x.domain;
  const [bottom, top] = y.domain;

  useEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context) return undefined;
    context.canvas.width = width * devicePixelRatio;
    context.canvas.height = height * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.fillStyle = colour;
    context.globalAlpha = Math.min(0.7, Math.max(0.3, 14 / Math.sqrt(xs.length)));
    const radius = xs.length > 3000 ? 1.5 : 2.5;
    let frame = 0;
    const drawFrom = (start: number) => {
      const end = Math.min(xs.length, start + POINTS_A_FRAME);
      for (let index = start; index < end; index++) {
        const across = ((xs[index] - left) / (right - left)) * width;
        const down = ((top - ys[index]) / (top - bottom)) * height;
        context.beginPath();
        context.arc(across, down, radius, 0, 2 * Math.PI);
        context.fill();
      }
      if (end < xs.length) frame = requestAnimationFrame(() => drawFrom(end));
    };
    drawFrom(0);
    return () => cancelAnimationFrame(frame);
  }, [xs, ys, colour, width, height, left, right, bottom, top]);

  return (
    <foreignObject {...area}>
      <canvas ref={canvas} style={{ display: "block", width, height }} />
    </foreignObject>
  );
}
