/** Chart-sized answers, each from every row of a table. */
import type { Table } from "../table/table.ts";
import { againstTarget, type Panels, type TargetRequest } from "./against-target.ts";
import {
  aggregate,
  boxes,
  type AggregateRequest,
  type Aggregates,
  type Boxes,
  type BoxRequest,
} from "./aggregate.ts";
import { binRows, type Bins, type HistogramRequest } from "./bins.ts";
import { correlations, type CorrelationRequest, type Correlations } from "./correlation.ts";
import { scatter, type Scatter, type ScatterRequest } from "./scatter.ts";
import { valueCounts, type ValueCounts, type ValuesRequest } from "./value-counts.ts";

export type ChartRequest =
  | ValuesRequest
  | HistogramRequest
  | AggregateRequest
  | BoxRequest
  | ScatterRequest
  | TargetRequest
  | CorrelationRequest;

export type ChartData = ValueCounts | Bins | Aggregates | Boxes | Scatter | Panels | Correlations;

async function compute(table: Table, request: ChartRequest, signal?: AbortSignal): Promise<ChartData> {
  switch (request.kind) {
    case "values":
      return valueCounts(table, request, signal);
    case "histogram":
      return binRows(table, request);
    case "aggregate":
      return aggregate(table, request);
    case "box":
      return boxes(table, request);
    case "scatter":
      return scatter(table, request);
    case "target":
      return againstTarget(table, request, signal);
    case "correlation":
      return correlations(table, request, signal);
  }
}

/** The last chart of each kind, so that coming back to one costs nothing. */
const kept = new WeakMap<Table, Map<ChartRequest["kind"], { key: string; data: ChartData }>>();

export async function chartData(
  table: Table,
  request: ChartRequest,
  signal?: AbortSignal,
): Promise<ChartData> {
  const key = JSON.stringify(request);
  const last = kept.get(table)?.get(request.kind);
  if (last?.key === key) return last.data;
  const data = await compute(table, request, signal);
  kept.set(table, new Map(kept.get(table)).set(request.kind, { key, data }));
  return data;
}
