/** Runs every method at each backtest's origin and at the end, and blends them. */
import { concatenate } from "../base/arrays.ts";
import { forEachAtOnce } from "../base/concurrency.ts";
import { cpuBackend } from "../compute/cpu/backend.ts";
import { METHOD_NAMES } from "../experiment/spec/forecast.ts";
import { outliveThreads, type Pool } from "../platform/pool.ts";
import { blended, blendWeights, MEMBERS, scoresOf, type Backtest } from "./blend.ts";
import { unitOf } from "./calendar.ts";
import { asItStood } from "./history.ts";
import { forecastByBoosting } from "./methods/boosted.ts";
import { localTask, type LocalForecasts } from "./methods/local.ts";
import type { ForecastPlan } from "./plan.ts";
import { actualsAfter, totalOf, type ForecastResult, type Origin } from "./result.ts";

export interface ForecastControl {
  pool: Pool;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

const SERIES_PER_TASK = 25;
/** The periods before the earliest backtest that are kept for the charts. */
const SHOWN_PAST = 400;

const isNeverNegative = ({ values }: { values: Float64Array }) => !values.some((value) => value < 0);

async function forecastsAt(
  plan: ForecastPlan,
  back: number,
  control: ForecastControl,
  onDone: (share: number) => void,
) {
  const { horizon, seasons } = plan;
  const { pool, signal = new AbortController().signal } = control;
  const histories = plan.series.map((series) => asItStood(series, back, horizon));
  const sum = totalOf(plan.series)?.values;
  // Copies, or a thread would be sent the whole of each buffer.
  const pasts = [
    ...histories.map(({ values }) => values.slice()),
    ...(sum ? [sum.slice(0, sum.length - back)] : []),
  ];
  const tasks: Promise<LocalForecasts[]>[] = [];
  for (let from = 0; from < pasts.length; from += SERIES_PER_TASK) {
    const input = { horizon, seasons, histories: pasts.slice(from, from + SERIES_PER_TASK) };
    const task = outliveThreads(() => pool.run(localTask, input, { signal }));
    tasks.push(task.finally(() => onDone(input.histories.length / pasts.length / 2)));
  }
  const boosted = forecastByBoosting(histories, plan, { backend: cpuBackend(pool), signal, isCrowded: true });
  const [boosting, ...batches] = await Promise.all([boosted.finally(() => onDone(1 / 2)), ...tasks]);
  const local = batches.flat();
  const joined = (key: keyof LocalForecasts) => concatenate(local.map((one) => one[key]));
  const hasFloor = histories.every(isNeverNegative);
  const own = (forecasts: Float64Array) =>
    forecasts.slice(0, histories.length * horizon).map((value) => (hasFloor ? Math.max(0, value) : value));
  const forecasts = {
    naive: own(joined("naive")),
    smoothing: own(joined("smoothing")),
    theta: own(joined("theta")),
    boosting: own(boosting),
  };
  return { back, forecasts, spreads: joined("spread"), actuals: actualsAfter(plan.series, back, horizon) };
}

export async function runForecast(plan: ForecastPlan, control: ForecastControl): Promise<ForecastResult> {
  const { series, calendar, horizon, backtests: backs } = plan;
  const made: (Backtest & Omit<Origin, "forecasts">)[] = [];
  let done = 0;
  const onDone = (share: number) => control.onProgress?.((done += share) / (backs.length + 1));
  await forEachAtOnce([...backs, 0], Math.min(4, control.pool.size + 1), async (back, at) => {
    made[at] = await forecastsAt(plan, back, control, onDone);
  });

  // An origin's blend is weighed only by what had happened by then, as the forecast's own is.
  const weightsAt = (back: number) =>
    blendWeights(
      made
        .filter((earlier) => earlier.back > back)
        .map((earlier) => ({
          ...earlier,
          actuals: earlier.actuals.map((value, at) => (at % horizon < earlier.back - back ? value : NaN)),
        })),
    );
  const origins = made.map(({ back, forecasts, spreads }) => ({
    back,
    spreads,
    forecasts: { ...forecasts, blend: blended(forecasts, weightsAt(back)) },
  }));
  const weights = weightsAt(0);
  const models = METHOD_NAMES.map((name) => ({
    name,
    ...(name !== "blend" && { weight: weights[MEMBERS.indexOf(name)] }),
    backtest: scoresOf(origins.map(({ forecasts }, at) => [forecasts[name], made[at].actuals])),
  }));
  const shown = backs[0] + Math.max(SHOWN_PAST, 2 * horizon);
  return {
    report: {
      target: plan.target,
      forecast: plan.settled,
      period: unitOf(calendar),
      seriesCount: series.length,
      backtests: backs,
      models,
      notices: plan.notices,
    },
    calendar,
    series: series.map(({ key, first, values }) => ({
      key,
      first: first + Math.max(0, values.length - shown),
      values: values.slice(-shown),
    })),
    origins,
    hasFloor: series.every(isNeverNegative),
  };
}
