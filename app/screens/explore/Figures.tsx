import { useState } from "react";
import type { Aggregates, Boxes } from "../../../src/explore/aggregate.ts";
import type { Bins } from "../../../src/explore/bins.ts";
import type { Correlations } from "../../../src/explore/correlation.ts";
import { formatCount } from "../../../src/present/format.ts";
import { Disclosure } from "../../components/fields.tsx";
import tables from "../../styles/table.module.css";
import styles from "./explore.module.css";
import { Pager } from "./Pager.tsx";
import { formatCorrelation } from "./plots/CorrelationMap.tsx";
import { binLabel } from "./plots/Histogram.tsx";
import { cellLabel, formatValue, measureLabel } from "./plots/words.ts";

type Tabled = Aggregates | Boxes | Bins | Correlations;

const ROWS_A_PAGE = 30;
const BOX_HEADS = [
  "Low whisker",
  "Lower quartile",
  "Median",
  "Upper quartile",
  "High whisker",
  "Outliers",
  "Rows",
];

function strongestPairs({ columns, cells }: Correlations): string[][] {
  return cells
    .flatMap((pairs, row) =>
      pairs
        .slice(0, row)
        .map((pair, column) => ({ ...pair, name: `${columns[column]} and ${columns[row]}` })),
    )
    .sort((a, b) => Math.abs(b.r ?? 0) - Math.abs(a.r ?? 0))
    .map(({ name, r, rows }) => [name, formatCorrelation(r, 4), formatCount(rows)]);
}

/** The heads, then the rows. */
function linesOf(data: Tabled): string[][] {
  if (data.kind === "correlation") return [["Pair", "Pearson’s r", "Rows"], ...strongestPairs(data)];
  const eachCell = (labels: string[], figures: (series: number, group: number) => (number | null)[]) =>
    labels.flatMap((label, group) =>
      data.series.groups.map((_, series) => [
        cellLabel(label, data.series, series),
        ...figures(series, group).map((figure) => (figure === null ? "–" : formatValue(figure))),
      ]),
    );
  if (data.kind === "histogram") {
    const labels = data.edges.slice(1).map((_, bin) => binLabel(data, bin));
    return [[data.column, "Rows"], ...eachCell(labels, (series, bin) => [data.counts[series][bin]])];
  }
  const labels = data.groups.groups.map(({ label }) => label);
  if (data.kind === "box") {
    const boxes = eachCell(labels, (series, group) => {
      const box = data.cells[series][group];
      return box
        ? [box.whiskers[0], ...box.quartiles, box.whiskers[1], box.outlierCount, box.rows]
        : [...Array(5).fill(null), 0, 0];
    });
    return [[data.groups.title, ...BOX_HEADS], ...boxes];
  }
  const values = eachCell(labels, (series, group) => {
    const { value, rows } = data.cells[series][group];
    return data.measure ? [value, rows] : [rows];
  });
  return [[data.groups.title, ...(data.measure ? [measureLabel(data)] : []), "Rows"], ...values];
}

function FigureTable({ data }: { data: Tabled }) {
  const [asked, setStart] = useState(0);
  const [heads, ...lines] = linesOf(data);
  const start = asked < lines.length ? asked : 0;
  return (
    <div className={styles.figures}>
      <table className={tables.table} aria-label="Figures">
        <thead>
          <tr>
            {heads.map((head, place) => (
              <th key={place} className={place > 0 ? tables.number : undefined}>
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.slice(start, start + ROWS_A_PAGE).map(([label, ...figures], line) => (
            <tr key={line}>
              <th scope="row">{label}</th>
              {figures.map((figure, place) => (
                <td key={place} className={tables.number}>
                  {figure}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <Pager noun="lines" start={start} step={ROWS_A_PAGE} total={lines.length} onChange={setStart} />
    </div>
  );
}

/** A chart's numbers, to read exactly or without a pointer. */
export function Figures({ data }: { data: Tabled }) {
  return (
    <Disclosure summary="Figures">
      <FigureTable data={data} />
    </Disclosure>
  );
}
