import { useVirtualizer } from "@tanstack/react-virtual";
import { memo, useEffect, useState, type KeyboardEvent } from "react";
import type { RowOrder } from "../../../src/pipeline/row-view.ts";
import { formatCount } from "../../../src/present/format.ts";
import type { ColumnProfile } from "../../../src/table/profile.ts";
import type { TableSummary } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { useQuery } from "../../state/engine/use-query.ts";
import { Problem } from "../Notices.tsx";
import { ColumnHeader } from "./ColumnHeader.tsx";
import styles from "./DataTable.module.css";
import { ROW_HEIGHT, rowView } from "./row-scroll.ts";

const HEADER_HEIGHT = 112;
/** Rows and columns are fetched in whole pages, with one to spare on each side. */
const PAGE = 40;

const isNumeric = ({ type }: ColumnProfile) => type === "integer" || type === "number";

function columnWidth({ name, type, distribution }: ColumnProfile, isSortable: boolean): number {
  const labels = distribution.kind === "levels" ? distribution.top.map(({ label }) => label.length) : [];
  const characters = Math.max(name.length + (isSortable ? 2 : 0), type === "datetime" ? 20 : 0, ...labels);
  return Math.min(260, Math.max(148, characters * 7.5 + 28));
}

/** Long fractions are rounded to fit; the cell's tooltip has every digit. */
function shorten(text: string, column: ColumnProfile): string {
  if (column.type !== "number" || text.length <= 10) return text;
  const value = Number(text);
  if (Math.abs(value) < 1e-4) return value.toExponential(2);
  return value.toFixed(Math.abs(value) < 1000 ? 6 : 2);
}

function pagesAround(first: number, count: number): [start: number, count: number] {
  return [Math.max(0, Math.floor(first / PAGE) - 1) * PAGE, (Math.ceil(count / PAGE) + 3) * PAGE];
}

function useInnerHeight(element: HTMLElement | null): number {
  const [height, setHeight] = useState(0);
  useEffect(() => {
    if (!element) return undefined;
    const observer = new ResizeObserver(() => setHeight(element.clientHeight));
    observer.observe(element);
    return () => observer.disconnect();
  }, [element]);
  return height;
}

interface DataTableProps {
  label: string;
  table: TableSummary;
  /** Columns that stand out. */
  marked: (name: string) => boolean;
  /** Shows the marked columns before the others. */
  markedFirst?: boolean;
  /** A column to show before all others. */
  leading?: string;
  /** Makes each heading a button. The table comes already in that `order`. */
  sorting?: { order?: RowOrder; onSort: (column: string) => void };
  /** Makes each row's number a button. */
  rowAction?: { title: string; run: (row: number) => void };
}

function Grid({ label, table, marked, markedFirst, leading, sorting, rowAction }: DataTableProps) {
  const [scroller, setScroller] = useState<HTMLDivElement | null>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const viewHeight = Math.max(0, useInnerHeight(scroller) - HEADER_HEIGHT);
  const view = rowView(table.rowCount, viewHeight, scrollTop);
  useEffect(() => void scroller?.scrollTo({ top: 0 }), [scroller, table.id]);
  const order = [...table.columns.keys()];
  const rank = ({ name }: ColumnProfile) => (name === leading ? 0 : markedFirst && marked(name) ? 1 : 2);
  order.sort((a, b) => rank(table.columns[a]) - rank(table.columns[b]));
  const [firstColumn, setFirstColumn] = useState(0);
  // No screen is a page of columns wide.
  const [from, width] = pagesAround(firstColumn, PAGE);
  const wanted = [...pagesAround(view.first, view.count), order.slice(from, from + width)] as const;
  const { value: rows, error, stale } = useQuery(engine.rows, [table.id, ...wanted]);
  const gutter = 32 + 8 * formatCount(Math.max(table.rowCount, ...(rows?.rowNumbers ?? []))).length;
  const directionOf = ({ name }: ColumnProfile) =>
    sorting?.order?.column !== name ? undefined : sorting.order.descending ? "descending" : "ascending";
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing memoised depends on the virtualiser
  const across = useVirtualizer({
    horizontal: true,
    count: table.columns.length,
    getScrollElement: () => scroller,
    estimateSize: (place) => columnWidth(table.columns[order[place]], sorting !== undefined),
    paddingStart: gutter,
    overscan: 2,
    onChange: ({ range }) => setFirstColumn(range?.startIndex ?? 0),
  });
  const columns = across.getVirtualItems().map(({ index: place, start, size }) => {
    const index = order[place];
    const profile = table.columns[index];
    const style = { left: start, width: size };
    return {
      index,
      profile,
      cell: { "aria-colindex": place + 2, "data-marked": marked(profile.name) || undefined, style },
    };
  });

  // The browser's own steps would skip rows of a scaled table, and its End can be lost on a busy page.
  function stepByKey(event: KeyboardEvent) {
    const steps: Record<string, number> = {
      ArrowDown: ROW_HEIGHT,
      ArrowUp: -ROW_HEIGHT,
      PageDown: viewHeight,
      PageUp: -viewHeight,
      End: (table.rowCount + 1) * ROW_HEIGHT,
      Home: -(table.rowCount + 1) * ROW_HEIGHT,
    };
    if (!(event.key in steps)) return;
    event.preventDefault();
    const pixels = steps[event.key];
    scroller?.scrollBy(0, Math.sign(pixels) * Math.max(1, Math.abs(pixels) / view.scale));
  }

  if (error !== undefined && !stale) return <Problem>{error}</Problem>;
  return (
    <div
      ref={setScroller}
      role="table"
      aria-label={label}
      aria-rowcount={table.rowCount + 1}
      aria-colcount={table.columns.length + 1}
      tabIndex={0}
      className={styles.scroller}
      onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
      onKeyDown={stepByKey}
    >
      <div
        className={styles.extent}
        style={{ width: across.getTotalSize(), height: HEADER_HEIGHT + view.scrollHeight }}
      >
        <div
          className={styles.view}
          style={{ height: HEADER_HEIGHT + Math.min(viewHeight, view.scrollHeight) }}
        >
          <div role="row" aria-rowindex={1} className={styles.head} style={{ height: HEADER_HEIGHT }}>
            <div role="columnheader" className={styles.gutter} style={{ width: gutter }}>
              Row
            </div>
            {columns.map(({ index, profile, cell }) => (
              <div
                key={index}
                role="columnheader"
                aria-sort={directionOf(profile)}
                className={styles.headCell}
                {...cell}
              >
                <ColumnHeader
                  profile={profile}
                  rowCount={table.rowCount}
                  direction={directionOf(profile)}
                  onSort={sorting?.onSort}
                />
              </div>
            ))}
          </div>
          {Array.from({ length: view.count }, (_, place) => {
            const row = view.first + place;
            const cells = rows?.cells[row - rows.start];
            const number = cells && formatCount(rows.rowNumbers[row - rows.start]);
            const top = HEADER_HEIGHT + place * ROW_HEIGHT - view.shift;
            return (
              <div
                key={row}
                role="row"
                aria-rowindex={row + 2}
                className={styles.row}
                style={{ top, height: ROW_HEIGHT }}
              >
                <div role="rowheader" className={styles.gutter} style={{ width: gutter }}>
                  {number && rowAction ? (
                    <button type="button" title={rowAction.title} onClick={() => rowAction.run(row)}>
                      {number}
                    </button>
                  ) : (
                    number
                  )}
                </div>
                {columns.map(({ index, profile, cell }) => {
                  const text = cells?.[index];
                  return (
                    <div
                      key={index}
                      role="cell"
                      className={isNumeric(profile) ? styles.number : styles.cell}
                      title={text?.slice(0, 500)}
                      {...cell}
                    >
                      {text === null ? (
                        <span className={styles.missing}>missing</span>
                      ) : (
                        text && shorten(text.slice(0, 100), profile)
                      )}
                    </div>
                  );
                })}
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}

/** Shows a table that stays in the worker, fetching only the rows in sight. */
export const DataTable = memo(function DataTable(props: DataTableProps) {
  // Another order of the same columns keeps the place across, and the focus on the heading that was pressed.
  return <Grid key={props.sorting ? undefined : props.table.id} {...props} />;
});
