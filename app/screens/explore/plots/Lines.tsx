import { Area, Line } from "recharts";
import type { Aggregates } from "../../../../src/explore/aggregate.ts";
import { linearAxis } from "../../../../src/present/axes.ts";
import { Plot, STILL } from "../../../charts/Plot.tsx";
import { groupAxis, type Size } from "./GroupPlot.tsx";
import { stack, stackAxis, type Layout } from "./stack.ts";
import { cellLabel, describeCell, isSplit, measureLabel, shorten } from "./words.ts";

const MOST_DOTS = 60;

/** Missing values have no place along numbers or dates, so their figures are given in words. */
const isOffTheLine = ({ groups }: Aggregates, group: number) =>
  groups.ordered && groups.groups[group].role === "missing";

export function offTheLine(data: Aggregates): string[] {
  const last = data.groups.groups.length - 1;
  if (last < 0 || !isOffTheLine(data, last)) return [];
  const figures = data.cells.flatMap((row, index) =>
    row[last].rows > 0
      ? [`${cellLabel("(missing)", data.series, index)}: ${describeCell(data, index, last)}`]
      : [],
  );
  return figures.length > 0 ? [`Not on the line: ${figures.join("; ")}.`] : [];
}

/** Lines, or with a `layout`, areas. */
export function Lines({ data, layout, size }: { data: Aggregates; layout?: Layout; size: Size }) {
  const { series, cells } = data;
  const groups = data.groups.groups.filter((_, group) => !isOffTheLine(data, group));
  const values = cells.map((row) => row.slice(0, groups.length).map(({ value }) => value));
  const rows = groups.map(({ place, label }, group) => ({ x: place ?? group, label, group }));
  type Row = (typeof rows)[number];
  const places = rows.map(({ x }) => x);
  const x =
    groups[0]?.place === undefined
      ? groupAxis({ ...data.groups, groups }, size.width)
      : linearAxis(shorten(data.groups.title, 60), places, { whole: places.every(Number.isInteger) });
  const label = shorten(measureLabel(data), 50);
  const spans = stack(values, layout ?? "beside");
  const y =
    layout || !data.measure
      ? stackAxis(label, spans, layout ?? "beside", !data.measure)
      : linearAxis(
          label,
          values.flat().filter((value) => value !== null),
        );
  const describe = ({ label, group }: Row) => [
    label,
    ...series.groups.map(
      ({ label }, index) => `${isSplit(series) ? `${label}: ` : ""}${describeCell(data, index, group)}`,
    ),
  ];
  return (
    <Plot x={x} y={y} height={size.height} rows={rows} describe={describe}>
      {series.groups.map(({ colour }, index) => {
        const own = values[index];
        // A point between two gaps has no line to show it.
        const isMarked = (group: number) =>
          own[group] !== null &&
          (rows.length <= MOST_DOTS || (own[group - 1] ?? own[group + 1] ?? null) === null);
        const isGap = (group: number) => layout === "beside" && own[group] === null;
        return [
          layout && (
            <Area
              {...STILL}
              key="area"
              dataKey={({ group }: Row) => (isGap(group) ? null : spans[index][group])}
              stroke="none"
              fill={colour}
              fillOpacity={layout === "beside" ? 0.22 : 0.7}
              activeDot={false}
            />
          ),
          <Line
            {...STILL}
            key="line"
            dataKey={({ group }: Row) => (layout && !isGap(group) ? spans[index][group][1] : own[group])}
            stroke={colour}
            strokeWidth={rows.length > 200 ? 1.25 : 2}
            dot={({ cx, cy, index: group }) =>
              isMarked(group) ? (
                <circle key={group} cx={cx} cy={cy} r={layout ? 1.5 : 2.75} fill={colour} />
              ) : null
            }
          />,
        ];
      })}
    </Plot>
  );
}
