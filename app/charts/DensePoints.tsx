import { useEffect, useRef } from "react";
import type { Axis } from "../../src/present/axes.ts";
import type { Cloud } from "../../src/present/figures/figure.ts";
import { cloudLook } from "../../src/present/figures/look.ts";
import { scalesOf, type Area } from "../../src/present/scales.ts";

interface DensePointsProps {
  x: Axis;
  y: Axis;
  area: Area;
  cloud: Cloud<unknown>;
}

const POINTS_A_FRAME = 1000;

/** A scatter inside a `StillPlot`, on a canvas: thousands of SVG circles would hang the page. */
export function DensePoints({ x, y, area, cloud: { xs, ys, colour } }: DensePointsProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = area;

  useEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context) return undefined;
    context.canvas.width = width * devicePixelRatio;
    context.canvas.height = height * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    const { radius, opacity } = cloudLook(xs.length);
    context.globalAlpha = opacity;
    const { across, down } = scalesOf(x, y, { x: 0, y: 0, width, height });
    let frame = 0;
    const drawFrom = (start: number) => {
      const end = Math.min(xs.length, start + POINTS_A_FRAME);
      for (let index = start; index < end; index++) {
        context.fillStyle = typeof colour === "string" ? colour : colour(index);
        context.beginPath();
        context.arc(across(xs[index]), down(ys[index]), radius, 0, 2 * Math.PI);
        context.fill();
      }
      if (end < xs.length) frame = requestAnimationFrame(() => drawFrom(end));
    };
    drawFrom(0);
    return () => cancelAnimationFrame(frame);
  }, [xs, ys, colour, width, height, x, y]);

  return (
    <foreignObject {...area}>
      <canvas ref={canvas} style={{ display: "block", width, height }} />
    </foreignObject>
  );
}
