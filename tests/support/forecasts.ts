/** Forecasts from CSV text, on this thread. */
import { checkExperiment } from "../../src/experiment/spec/parse.ts";
import { readFuture } from "../../src/forecast/future-file.ts";
import { forecastTable } from "../../src/forecast/output.ts";
import { planForecast } from "../../src/forecast/plan.ts";
import { runForecast } from "../../src/forecast/run.ts";
import { readTable } from "../../src/io/read-table.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { experimentOf } from "./runs.ts";
import { range } from "./forecast-rows.ts";

export { csv, dayAt, monthAt, range } from "./forecast-rows.ts";

export async function planned(text, forecast = {}, { future, ...keys } = {}) {
  const source = await readTable(new Blob([text]), {});
  const ahead = future && (await readFuture(new Blob([future]), source, {}));
  const experiment = checkExperiment(experimentOf({ target: "y", forecast, ...keys }));
  return planForecast(source, experiment, { future: ahead?.table });
}

export const ran = (plan, pool = poolOnThisThread(POOL_TASKS)) => runForecast(plan, { pool });

export function rowsOf(result, choice = {}) {
  const table = forecastTable(result, choice);
  const cellOf = (column, row) =>
    column.type === "text" ? column.levels[column.codes[row]] : column.values[row];
  return range(table.rowCount).map((row) =>
    Object.fromEntries(table.names.map((name) => [name, cellOf(table.column(name), row)])),
  );
}

export const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
export const errorOf = (rows, actuals) =>
  meanOf(rows.map(({ prediction }, at) => Math.abs(prediction - actuals[at])));
export const coverageOf = (rows, actuals) =>
  meanOf(
    rows.map((row, at) => Number(row.prediction_low <= actuals[at] && actuals[at] <= row.prediction_high)),
  );
