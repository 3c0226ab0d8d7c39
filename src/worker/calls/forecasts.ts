import { InputError, isInputError } from "../../base/errors.ts";
import type { Notice, Remedy } from "../../base/notice.ts";
import type { MethodName } from "../../experiment/spec/forecast.ts";
import { checkExperiment } from "../../experiment/spec/parse.ts";
import type { Experiment } from "../../experiment/spec/schema.ts";
import { periodText, unitOf } from "../../forecast/calendar.ts";
import { forecastFromFile, forecastToFile } from "../../forecast/file.ts";
import { readFuture } from "../../forecast/future-file.ts";
import {
  forecastTable,
  hasTotal,
  seriesLines,
  seriesView,
  type Choice,
  type SeriesChoice,
} from "../../forecast/output.ts";
import { planForecast, type ForecastOptions, type Settled } from "../../forecast/plan.ts";
import type { ForecastReport } from "../../forecast/result.ts";
import { runForecast } from "../../forecast/run.ts";
import type { EngineState } from "../engine-state.ts";
import { csvBlob } from "./tables.ts";

/** What `forecast` would do. */
export interface ForecastReview {
  /** As far as it could be settled. */
  settled: Partial<Settled>;
  plan?: Pick<ForecastReport, "forecast" | "period" | "seriesCount"> & {
    /** The columns that have future values. */
    offered: string[];
    /** The first and the last period that are forecast. */
    span: string[];
  };
  notices: Notice[];
  problem?: string;
  remedies?: Remedy[];
}

export interface OpenForecast {
  id: string;
  report: ForecastReport;
  /** The series end together, so they can be added up. */
  hasTotal: boolean;
}

const LANE = "forecast";

export function forecastCalls(state: EngineState) {
  const { tables, forecasts, cancellation } = state;
  const planOf = (
    id: string,
    experiment: Experiment,
    futureId: string | undefined,
    options: ForecastOptions,
  ) =>
    planForecast(state.sourceOf(id), checkExperiment(experiment), {
      ...options,
      future: futureId === undefined ? undefined : tables.get(futureId).table,
    });

  return {
    /** Reads a file of future values beside the table from `open`. */
    async openFuture(id: string, file: File) {
      const { table, notices } = await readFuture(file, state.sourceOf(id), state.readControl());
      return state.registerTable(table, notices);
    },

    async reviewForecast(id: string, experiment: Experiment, futureId?: string): Promise<ForecastReview> {
      const settled: Partial<Settled> = {};
      const onSettled = (part: Partial<Settled>) => void Object.assign(settled, part);
      try {
        const plan = await planOf(id, experiment, futureId, { ...cancellation.enter("review"), onSettled });
        const { calendar, series, horizon, offered, notices } = plan;
        const end = series.reduce(
          (latest, { first, values }) => Math.max(latest, first + values.length),
          -Infinity,
        );
        const span = [end, end + horizon - 1].map((period) => periodText(calendar, period));
        return {
          settled,
          notices,
          plan: {
            forecast: plan.settled,
            period: unitOf(calendar),
            seriesCount: series.length,
            offered,
            span,
          },
        };
      } catch (error) {
        if (!isInputError(error)) throw error;
        return { settled, notices: [], problem: error.message, remedies: (error as InputError).remedies };
      }
    },

    /** Gives the forecast as a file, for `openForecast`. */
    async forecast(
      id: string,
      experiment: Experiment,
      futureId: string | undefined,
      onProgress: (fraction: number) => void,
    ) {
      const stoppable = cancellation.enter(LANE);
      const plan = await planOf(id, experiment, futureId, stoppable);
      const control = { pool: state.host.pool, signal: stoppable.signal, onProgress };
      return forecastToFile(await state.withHardware(() => runForecast(plan, control)));
    },

    stopForecast: async () => cancellation.cancel(LANE, new InputError("The forecast was stopped.")),

    /** Release it after use. */
    async openForecast(file: Blob): Promise<OpenForecast> {
      const result = await forecastFromFile(file);
      return { id: forecasts.put(result), report: result.report, hasTotal: hasTotal(result) };
    },

    viewSeries: async (id: string, shown: SeriesChoice, choice: Choice) =>
      seriesView(forecasts.get(id), shown, choice),

    listSeries: async (id: string, method: MethodName, search: string, most: number) =>
      seriesLines(forecasts.get(id), method, search, most),

    downloadForecast: (id: string, choice: Choice) => csvBlob(forecastTable(forecasts.get(id), choice)),
  };
}
