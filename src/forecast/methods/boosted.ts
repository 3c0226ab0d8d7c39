/** One boosted model over all series, which forecasts every step directly from the origin. */
import { indices, total } from "../../base/arrays.ts";
import { clamp } from "../../base/numbers.ts";
import { pause } from "../../base/pause.ts";
import { Stream, streamKey, uniform } from "../../base/random.ts";
import { sortedNumbers } from "../../base/sort.ts";
import { day, dayOfYear, weekday } from "../../expression/functions/calendar.ts";
import { DEFAULT_ENCODING } from "../../features/encoding.ts";
import type { Dataset } from "../../features/feature.ts";
import { resolveParams } from "../../models/catalogue.ts";
import type { Resources } from "../../models/learner.ts";
import { DAY } from "../../table/datetime-text.ts";
import { fitOnce, UNHEARD } from "../../tuning/fit-once.ts";
import { hasDates, lengthOf, timeOf, WEEK, type Calendar } from "../calendar.ts";
import type { History, Outlook } from "../history.ts";
import { lagRows, type LagRow } from "./lag-features.ts";

interface Panel extends Outlook {
  calendar: Calendar;
  seed: number;
}

/** Pairs of an origin and a step are drawn evenly, as neighbours say much the same. */
const MOST_ROWS = 60_000;
const LEAST_ROWS = 20;
const LEAST_BEFORE_ORIGIN = 4;
/** With fewer values in all, the trees are shallow. */
const FEW_VALUES = 1500;

function calendarFeatures({ calendar, seasons }: Panel, period: number): number[] {
  if (!hasDates(calendar)) return seasons.map((season) => period - season * Math.floor(period / season));
  const [time, length] = [timeOf(calendar, period), lengthOf(calendar)];
  if (length < DAY) return [weekday(time), time % DAY];
  return [dayOfYear(time), length <= WEEK ? day(time) : 0, length === DAY ? weekday(time) : 0];
}

/** Rows by column. */
class Rows {
  readonly columns: number[][] = [];
  count = 0;

  add({ features }: LagRow, calendar: number[]): void {
    [...features, ...calendar].forEach((value, at) =>
      (this.columns[at] ??= []).push(Number.isFinite(value) ? value : NaN),
    );
    this.count++;
  }
}

export async function forecastByBoosting(
  histories: readonly History[],
  panel: Panel,
  resources: Resources,
): Promise<Float64Array> {
  const { horizon, seasons, seed } = panel;
  const valueCount = total(histories.map(({ values }) => values.length));
  const share = Math.min(1, MOST_ROWS / (valueCount * horizon));
  const key = streamKey(seed, Stream.forecastRows);
  const [past, ahead] = [new Rows(), new Rows()];
  const [labels, weights, bases, scales]: number[][] = [[], [], [], []];
  const calendars = new Map<number, number[]>();
  const calendarAt = (period: number) =>
    calendars.get(period) ?? calendars.set(period, calendarFeatures(panel, period)).get(period)!;
  let draws = 0;
  for (const history of histories) {
    const { values, first } = history;
    const rowAt = lagRows(history, seasons);
    // Rows from before the first whole season would teach the trees to add a season that the base already has.
    const { isSeasonal } = rowAt(values.length, 1);
    for (let stretch = 0; stretch < values.length * horizon * share; stretch++) {
      if (draws % 1000 === 0) await pause(resources.signal);
      const pair = Math.floor((stretch + uniform(key, draws++)) / share);
      const [origin, step] = [Math.floor(pair / horizon), (pair % horizon) + 1];
      if (origin < LEAST_BEFORE_ORIGIN || origin + step > values.length) continue;
      const row = rowAt(origin, step);
      const label = (values[origin + step - 1] - row.base) / row.scale;
      if (!Number.isFinite(label) || (isSeasonal && !row.isSeasonal)) continue;
      past.add(row, calendarAt(first + origin + step - 1));
      labels.push(label);
      // Large series and late periods matter more.
      weights.push(Math.sqrt(row.scale) * Math.exp((origin + step) / values.length));
    }
    for (let step = 1; step <= horizon; step++) {
      const row = rowAt(values.length, step);
      ahead.add(row, calendarAt(first + values.length + step - 1));
      bases.push(row.base);
      scales.push(row.scale || 0);
    }
  }
  if (past.count < LEAST_ROWS) return Float64Array.from(bases);

  const rowCount = past.count + ahead.count;
  const padded = (values: number[], rest: number[] = []) =>
    new Float64Array(rowCount).map((_, row) => values[row] ?? rest[row - past.count] ?? 1);
  // A jump from a calm stretch is huge in its units, and would teach the trees little else. A known column may explain one.
  const sizes = sortedNumbers(Float64Array.from(labels, Math.abs));
  const most = 1.25 * sizes[Math.floor((histories[0].known.length > 0 ? 0.999 : 0.95) * sizes.length)];
  const meanWeight = total(weights) / past.count;
  const data: Dataset = {
    rowCount,
    features: past.columns.map((values, at) => ({
      kind: "number",
      name: String(at),
      values: padded(values, ahead.columns[at]),
    })),
    target: {
      task: "regression",
      classes: [],
      labels: padded(labels).map((label) => clamp(label, -most, most)),
    },
    weights: padded(weights).map((weight) => clamp(weight / meanWeight, 0.02, 20)),
  };
  // Each value is the label of this many rows, which are no new evidence.
  const repeats = Math.max(1, past.count / valueCount);
  const params = resolveParams("boosting", {
    maxIter: 130,
    stepSize: 0.06,
    maxDepth: valueCount < FEW_VALUES ? 3 : 6,
    maxBins: 64,
    subsamplingRate: 0.8,
    colsampleByTree: 0.6,
    minInstancesPerNode: Math.ceil(5 * repeats),
    regParam: 10 * repeats,
  });
  const fold = { train: indices(past.count), holdout: indices(rowCount).subarray(past.count) };
  const trial = { params, encoding: DEFAULT_ENCODING };
  const fit = await fitOnce("boosting", { data, seed, trial, fold }, { ...resources, ...UNHEARD });
  if ("error" in fit) throw new Error(fit.error);
  return fit.predictions.map((label, at) => bases[at] + scales[at] * label);
}
