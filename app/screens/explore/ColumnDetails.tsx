import { useState } from "react";
import type { ValueCounts, ValuesRequest } from "../../../src/explore/value-counts.ts";
import { formatCount, formatPercent } from "../../../src/present/format.ts";
import type { ColumnProfile } from "../../../src/table/profile.ts";
import type { TableSummary } from "../../../src/worker/api.ts";
import { count } from "../../../src/worker/declarations.ts";
import { useWidth } from "../../charts/use-width.ts";
import { Select, TextInput } from "../../components/fields.tsx";
import { useChart, type ChartState } from "../../state/engine/use-query.ts";
import layout from "../../styles/layout.module.css";
import { Chart } from "./Chart.tsx";
import { ChartFigure, insideFigure } from "./ChartFigure.tsx";
import styles from "./explore.module.css";
import { Pager } from "./Pager.tsx";
import { formatValue, groupLabel } from "./plots/words.ts";

const VALUES_A_PAGE = 15;
const ORDERS = [
  ["commonest", "Commonest first"],
  ["rarest", "Rarest first"],
  ["value", "By value"],
] as const;

function factsOf(
  { type, missing, distinct, statistics }: ValueCounts["profile"],
  rowCount: number,
): string[][] {
  const facts = [
    ["Type", type],
    ["Values", formatCount(rowCount - missing)],
    ["Missing", missing > 0 ? `${formatCount(missing)} (${formatPercent(missing / rowCount)})` : "0"],
    ["Distinct", formatCount(distinct)],
  ];
  if (!statistics) return facts;
  const { min, max, mean, deviation, quartiles } = statistics;
  const dates = type === "datetime";
  const value = (amount: number) => formatValue(amount, dates);
  return [
    ...facts,
    ["Mean", value(mean)],
    ["Standard deviation", dates ? `${formatValue(deviation / 86_400_000)} days` : value(deviation)],
    ...["Minimum", "Lower quartile", "Median", "Upper quartile", "Maximum"].map((label, place) => [
      label,
      value([min, ...quartiles, max][place]),
    ]),
  ];
}

function CountTable({ data, rowCount }: { data: ValueCounts; rowCount: number }) {
  const { values, mostRows, profile } = data;
  const line = (key: number, label: string, rows: number, colour: string) => (
    <tr key={key}>
      <th scope="row" className={layout.truncate} title={label}>
        {label}
      </th>
      <td>
        <div
          style={{ width: `${(100 * rows) / Math.max(mostRows, profile.missing)}%`, background: colour }}
        />
      </td>
      <td>{formatCount(rows)}</td>
      <td>{formatPercent(rows / rowCount)}</td>
    </tr>
  );
  return (
    <table className={styles.counts} aria-label="Value counts">
      <thead>
        <tr>
          <th>Value</th>
          <td />
          <th>Rows</th>
          <th>Share</th>
        </tr>
      </thead>
      <tbody>
        {values.map((value, place) => line(place, groupLabel(value), value.rows, "var(--accent-fill)"))}
      </tbody>
      {profile.missing > 0 && <tfoot>{line(0, "(missing)", profile.missing, "var(--faint)")}</tfoot>}
    </table>
  );
}

interface DetailsProps {
  table: TableSummary;
  column: ColumnProfile;
  filter: string;
}

function Profile({ table, column, filter, counts }: DetailsProps & { counts: ChartState<ValueCounts> }) {
  const [measure, width] = useWidth();
  const request = column.statistics && ({ kind: "histogram", column: column.name } as const);
  const bins = useChart(table.id, request, filter);
  return (
    <div ref={measure}>
      <ChartFigure title={column.name} rowCount={table.rowCount} state={counts}>
        {({ profile }) => (
          <div className={layout.stack}>
            <dl className={styles.profile}>
              {factsOf(profile, counts.value!.rowCount).map(([label, value]) => (
                <div key={label}>
                  <dt>{label}</dt>
                  <dd>{value}</dd>
                </div>
              ))}
            </dl>
            {request && bins.value && (
              <Chart kind="histogram" data={bins.value.data} width={insideFigure(width)} height={200} />
            )}
          </div>
        )}
      </ChartFigure>
    </div>
  );
}

/** One column's profile and value counts. */
export function ColumnDetails({ table, column, filter }: DetailsProps) {
  const [view, setView] = useState<Required<Pick<ValuesRequest, "search" | "order" | "start">>>({
    search: "",
    order: "commonest",
    start: 0,
  });
  const counts = useChart(
    table.id,
    { kind: "values", column: column.name, count: VALUES_A_PAGE, ...view },
    filter,
  );
  const tools = (
    <>
      <TextInput
        aria-label="Find a value"
        placeholder="Find a value"
        value={view.search}
        onChange={(search) => setView({ ...view, search, start: 0 })}
      />
      <div>
        <Select
          aria-label="Order of values"
          value={view.order}
          options={ORDERS}
          onChange={(order) => setView({ ...view, order, start: 0 })}
        />
      </div>
    </>
  );
  const hasRows = counts.error === undefined && counts.value?.rowCount !== 0;
  return (
    <>
      <Profile table={table} column={column} filter={filter} counts={counts} />
      {hasRows && (
        <ChartFigure
          title={`Value counts of ${column.name}`}
          rowCount={table.rowCount}
          state={counts}
          actions={tools}
        >
          {(data) => (
            <>
              <CountTable data={data} rowCount={counts.value!.rowCount} />
              <div className={layout.spread}>
                <small>
                  {view.search !== "" &&
                    `“${view.search}” is in ${count(data.matches, "value")}, on ${count(data.matchingRows, "row")}.`}
                </small>
                <Pager
                  noun="values"
                  start={data.start}
                  step={VALUES_A_PAGE}
                  total={data.matches}
                  onChange={(start) => setView({ ...view, start })}
                />
              </div>
            </>
          )}
        </ChartFigure>
      )}
    </>
  );
}
