import { likelyQuestion } from "../../discover/question.ts";
import { rowMap, type MapRequest } from "../../discover/row-map.ts";
import { DEFAULT_SEED } from "../../experiment/spec/defaults.ts";
import { chartData, type ChartData, type ChartRequest } from "../../explore/chart.ts";
import { stoppableRowsWhere, type Stoppable } from "../../expression/stoppable.ts";
import type { Table } from "../../table/table.ts";
import type { EngineState } from "../engine-state.ts";

export interface ChartAnswer<Data = ChartData> {
  /** The rows that pass the filter. */
  rowCount: number;
  data: Data;
}

export function exploreCalls(state: EngineState) {
  const { tables, cancellation } = state;
  const lastFiltered = new WeakMap<Table, { filter: string; rows: Table }>();

  async function filtered(table: Table, filter: string, stoppable: Stoppable): Promise<Table> {
    if (filter.trim() === "") return table;
    const last = lastFiltered.get(table);
    if (last?.filter === filter) return last.rows;
    const rows = table.take(await stoppableRowsWhere(filter, table, { ...stoppable, seed: DEFAULT_SEED }));
    lastFiltered.set(table, { filter, rows });
    return rows;
  }

  return {
    /**
     * A chart of any table's rows that meet `filter`, a Spark SQL condition; of all of them if it is blank.
     * `cancel`, or a newer request in the same lane, makes it reject.
     */
    async chart(id: string, request: ChartRequest, filter: string, lane: string): Promise<ChartAnswer> {
      const stoppable = cancellation.enter(lane);
      const rows = await filtered(tables.get(id).table, filter, stoppable);
      return { rowCount: rows.rowCount, data: await chartData(rows, request, stoppable.signal) };
    },

    likelyQuestion: (id: string, lane: string) =>
      likelyQuestion(tables.get(id).table, cancellation.enter(lane).signal),

    rowMap: (id: string, request: MapRequest, lane: string) =>
      rowMap(tables.get(id).table, request, cancellation.enter(lane).signal),

    /** By their places. Release it after use. */
    takeRows: (id: string, rows: number[]) =>
      state.registerTable(tables.get(id).table.take(Int32Array.from(rows)), []),
  };
}
