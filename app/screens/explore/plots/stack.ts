import { linearAxis, type Axis } from "../../../../src/present/axes.ts";
import { inSentence } from "../../../../src/present/format.ts";

export type Layout = "beside" | "stacked" | "shares";

/** Where each value starts and ends, as [series][group]. Negative values stack downwards. */
export function stack(values: (number | null)[][], layout: Layout): [number, number][][] {
  const groups = values[0] ?? [];
  const totals = groups.map((_, group) =>
    values.reduce((sum, series) => sum + Math.abs(series[group] ?? 0), 0),
  );
  const tops = groups.map(() => [0, 0]);
  return values.map((series) =>
    series.map((value, group) => {
      const size = (value ?? 0) / (layout === "shares" ? totals[group] || 1 : 1);
      if (layout === "beside") return [0, size];
      const side = Number(size < 0);
      return [tops[group][side], (tops[group][side] += size)];
    }),
  );
}

export function stackAxis(label: string, spans: [number, number][][], layout: Layout, whole: boolean): Axis {
  const ends = [0, ...spans.flat(2)];
  if (layout !== "shares") return linearAxis(label, ends, { whole });
  // A sum of shares can pass 1 by a rounding error.
  const axis = linearAxis(
    `Share of ${inSentence(label)}`,
    ends.map((end) => Number(end.toFixed(9))),
  );
  return { ...axis, format: (share) => `${Math.round(100 * share)}%` };
}
