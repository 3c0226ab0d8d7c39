/** The CPU time of each kind of chart on 2 million generated rows. See docs/performance.md. */
import { uniform } from "../src/base/random.ts";
import { chartData, type ChartRequest } from "../src/explore/chart.ts";
import { rowsWhere } from "../src/expression/evaluate.ts";
import type { Column } from "../src/table/column.ts";
import { Table } from "../src/table/table.ts";

const ROWS = 2_000_000;

/** One value in fifty is missing. */
const numbers = (key: number): Column => ({
  type: "number",
  values: new Float64Array(ROWS).map((_, row) => (uniform(key + 100, row) < 0.02 ? NaN : uniform(key, row))),
});

const texts = (size: number): Column => ({
  type: "text",
  levels: Array.from({ length: size }, (_, code) => `level ${code}`),
  codes: new Int32Array(ROWS).map((_, row) => (size === ROWS ? row : size * uniform(size + 200, row))),
});

const names = Array.from({ length: 16 }, (_, key) => `x${key}`);
const table = Table.of(
  ROWS,
  names.map((name, key) => [name, numbers(key)] as const),
)
  .withColumn("group", texts(200))
  .withColumn("split", texts(4));

async function time(label: string, request: ChartRequest, rows = () => table): Promise<void> {
  const before = process.cpuUsage();
  await chartData(rows(), request);
  const { user, system } = process.cpuUsage(before);
  console.log(`${label}: ${Math.round((user + system) / 1000)} ms`);
}

const by = { column: "group", most: 30 };
const scatter = {
  kind: "scatter",
  x: "x3",
  y: "x4",
  colour: "split",
  size: "x5",
  width: 820,
  height: 350,
} as const;
const panels = { kind: "target", features: names.slice(0, 12), width: 200, height: 160 } as const;
const values = { kind: "values", column: "x7", start: 0, count: 15 } as const;

await time("Histogram", { kind: "histogram", column: "x0" });
await time("Histogram, filtered", { kind: "histogram", column: "x0" }, () =>
  table.take(rowsWhere("x1 > 0.5", table)),
);
await time("Medians", {
  kind: "aggregate",
  by,
  split: "split",
  measure: { aggregate: "median", column: "x1" },
});
await time("Boxes", { kind: "box", column: "x2", by });
await time("Scatter", scatter);
await time("Scatter, new opacity", { ...scatter, opacity: 0.1 });
await time("Each feature, against a number", { ...panels, target: "x15" });
await time("Each feature, against classes", { ...panels, target: "split" });
await time("Correlations", { kind: "correlation", columns: names });
await time("Value counts of numbers", values);
const distinct = Table.of(ROWS, [["id", texts(ROWS)]]);
await time("Value counts of texts, searched", { ...values, column: "id", search: "777" }, () => distinct);
