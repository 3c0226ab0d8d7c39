import type { Aggregates } from "../../../../src/explore/aggregate.ts";
import { formatPercent } from "../../../../src/present/format.ts";
import { hint } from "../../../charts/Hints.tsx";
import { Note } from "../../../components/Notices.tsx";
import styles from "../explore.module.css";
import type { Size } from "./GroupPlot.tsx";
import { stack } from "./stack.ts";
import { cellLabel, describeCell, groupLabel, isSplit, shorten } from "./words.ts";

const LABEL_ROOM = 44;
const LEAST_LABELLED = 0.025;

const pointAt = (turn: number, radius: number) => [
  radius * Math.sin(2 * Math.PI * turn),
  -radius * Math.cos(2 * Math.PI * turn),
];

/** Each arc is drawn in halves, since one arc cannot close a circle. */
function slicePath(from: number, to: number, outer: number, inner: number): string {
  const arcs = (radius: number, end: number, sweep: number) =>
    [(from + to) / 2, end]
      .map((turn) => `A${radius} ${radius} 0 0 ${sweep} ${pointAt(turn, radius)}`)
      .join("");
  return `M${pointAt(from, outer)}${arcs(outer, to, 1)}L${pointAt(to, inner)}${arcs(inner, from, 0)}Z`;
}

/** A pie of the groups for each series. */
export function Pies({ data, size }: { data: Aggregates; size: Size }) {
  const { groups, series, cells } = data;
  if (cells.flat().some(({ value }) => value !== null && value < 0)) {
    return <Note>Some values are negative, which a pie cannot show. Choose a bar chart.</Note>;
  }
  const side = Math.floor(Math.min(size.height, size.width / Math.min(3, cells.length)));
  const radius = side / 2 - LABEL_ROOM;
  const shares = stack(
    groups.groups.map((_, group) => cells.map((row) => row[group].value)),
    "shares",
  );
  return (
    <div className={styles.pies}>
      {series.groups.map((own, index) => (
        <div key={index}>
          {isSplit(series) && <h3>{shorten(`${series.title}: ${groupLabel(own)}`, side / 8)}</h3>}
          <svg width={side} height={side}>
            <g transform={`translate(${side / 2} ${side / 2})`} fontSize={11} textAnchor="middle">
              {groups.groups.map(({ label, colour }, group) => {
                const [from, to] = shares[group][index];
                if (to === from) return null;
                const [x, y] = pointAt((from + to) / 2, radius + 22);
                const share = formatPercent(to - from);
                return (
                  <g
                    key={group}
                    {...hint(cellLabel(label, series, index), describeCell(data, index, group), share)}
                  >
                    <path d={slicePath(from, to, radius, radius / 2)} fill={colour} stroke="var(--surface)" />
                    {to - from >= LEAST_LABELLED && (
                      <text x={x} y={y + 4} fill="var(--text)">
                        {share}
                      </text>
                    )}
                  </g>
                );
              })}
            </g>
          </svg>
        </div>
      ))}
    </div>
  );
}
