/** Fits a trend's lines on training rows. docs/reference/learners.md has the method. */
import { gather, total } from "../base/arrays.ts";
import { sortedNumbers } from "../base/sort.ts";
import { TASKS } from "../base/task.ts";
import { encode } from "./encode.ts";
import type { ColumnEncoder, Encoder } from "./encoder.ts";
import { DAYS_A_YEAR } from "./encoders/date-part.ts";
import type { TrendKind } from "./encoding.ts";
import { asCategories, asNumbers, type Dataset, type Times } from "./feature.ts";
import { fitLevels } from "./levels.ts";
import { seriesPlaces, type Trend } from "./trend.ts";

export const YEAR_SECONDS = DAYS_A_YEAR * 86_400;

/** From this span, in years, a slope can be taken between the same months of different years. */
const YEARS_FOR_SEASONS = 1.15;

/** Neighbours in time are alike, so a series' slope is less sure than its rows suggest. */
const VARIANCE_INFLATION = 4;

/** Of a series' mean: a line that is divided by must stay clear of zero. */
const FLOOR_SHARE = 0.1;

/** Compound growth stops at this many times a series' last height, or at that fraction of it. */
const MOST_GROWTH = 1000;

/** The time's index among the features, if a trend can be fitted along it. */
export function trendInput({ features, target, dependence }: Dataset): number | undefined {
  if (!TASKS[target.task].isAmount || !dependence || !("times" in dependence)) return undefined;
  const input = features.findIndex(
    // A line could run against a constraint.
    (feature) => feature.name === dependence.column && feature.kind === "number" && !feature.monotone,
  );
  return input < 0 ? undefined : input;
}

function seriesEncoder({ features, seriesColumns = [] }: Dataset): Encoder | undefined {
  const factors = features.flatMap(({ name }, input): ColumnEncoder[] =>
    seriesColumns.includes(name) ? [{ kind: "levels", input, pooled: [] }] : [],
  );
  return factors.length > 1 ? { kind: "crossed", factors } : factors[0];
}

/** Each row's twelfth of the year; always 0 where the rows do not meet a season twice. */
function seasonsOf({ times, isDate, monthColumn }: Times, rows: Int32Array): Int32Array {
  const years = gather(times, rows).map((time) => (isDate ? time / YEAR_SECONDS : time));
  const span = years.reduce((a, b) => Math.max(a, b)) - years.reduce((a, b) => Math.min(a, b));
  if (!(isDate || monthColumn) || span < YEARS_FOR_SEASONS) return new Int32Array(rows.length);
  // Half a month on, so that a first of the month never lies on a boundary.
  return Int32Array.from(years, (year) => ((Math.floor(12 * year + 0.5) % 12) + 12) % 12);
}

function meansBy(keys: Int32Array, keyCount: number, values: Float64Array): Float64Array {
  const [sums, counts] = [new Float64Array(keyCount), new Int32Array(keyCount)];
  keys.forEach((key, at) => {
    sums[key] += values[at];
    counts[key]++;
  });
  return sums.map((sum, key) => sum / counts[key]);
}

/** Each row's series, of `count`, and its stratum: that series in one season. */
type Panel = { series: Int32Array; strata: Int32Array; count: number };

/** Each series' least-squares slope within its strata, pulled towards the common one as far as it is in doubt. */
function slopesOf(x: Float64Array, y: Float64Array, { series, strata, count }: Panel) {
  const [xMeans, yMeans] = [x, y].map((values) => meansBy(strata, 12 * count, values));
  const [xx, xy, yy, freedom] = [0, 1, 2, 3].map(() => new Float64Array(count));
  series.forEach((place, at) => {
    const [dx, dy] = [x[at] - xMeans[strata[at]], y[at] - yMeans[strata[at]]];
    xx[place] += dx * dx;
    xy[place] += dx * dy;
    yy[place] += dy * dy;
    freedom[place]++;
  });
  xMeans.forEach((mean, stratum) => (freedom[Math.floor(stratum / 12)] -= Number(!Number.isNaN(mean))));
  const common = total(xy) / total(xx) || 0;
  const judged = [...xx.keys()].filter((place) => xx[place] > 0 && freedom[place] > 2);
  const gapOf = (place: number) => xy[place] / xx[place] - common;
  const doubtOf = (place: number) =>
    (VARIANCE_INFLATION * Math.max(0, yy[place] - xy[place] ** 2 / xx[place])) /
    ((freedom[place] - 1) * xx[place]);
  const between =
    judged.reduce((sum, place) => sum + xx[place] * (gapOf(place) ** 2 - doubtOf(place)), 0) / total(xx);
  const slopes = new Float64Array(count).fill(common);
  for (const place of between > 0 ? judged : [])
    slopes[place] += (gapOf(place) * between) / (between + doubtOf(place));
  return { slopes, common };
}

/** Shares of the rows, in time, at which a line may bend. */
const KNOT_SHARES = [0.3, 0.45, 0.6, 0.7, 0.8, 0.88];

/** Of what straight lines leave unexplained. A wandering series gains something from any bend. */
const LEAST_BEND_GAIN = 0.3;

/** What is left of `y` beside each stratum's mean and each series' own slope. */
function besideLines(x: Float64Array, y: Float64Array, { series, strata, count }: Panel) {
  const [dx, dy] = [x, y].map((values) => {
    const means = meansBy(strata, 12 * count, values);
    return values.map((value, at) => value - means[strata[at]]);
  });
  const products = [dx, dy].map((values) => values.map((value, at) => value * dx[at]));
  const [xx, xy] = products.map((values) => meansBy(series, count, values));
  return dy.map((value, at) => value - dx[at] * (xy[series[at]] / xx[series[at]] || 0));
}

/** One change of slope that all series share, where it explains much: growth that has levelled off must not go on. */
function bendOf(x: Float64Array, y: Float64Array, panel: Panel) {
  const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  const left = besideLines(x, y, panel);
  const ascending = sortedNumbers(x);
  let best = { knot: 0, bend: 0, gain: LEAST_BEND_GAIN * dot(left, left) };
  for (const knot of KNOT_SHARES.map((share) => ascending[Math.floor(share * x.length)])) {
    if (knot === 0 || knot === ascending[0]) continue;
    const hinge = x.map((time) => Math.min(0, time - knot));
    const early = besideLines(x, hinge, panel);
    const bend = dot(left, early) / dot(early, early);
    if (bend * dot(left, early) > best.gain) best = { knot, bend, gain: bend * dot(left, early) };
  }
  return best;
}

/** Undefined without a time to follow. A target that a ratio does not suit gets the nearest kind that does. */
export function fitTrend(data: Dataset, train: Int32Array, wanted: TrendKind): Trend | undefined {
  const input = trendInput(data);
  if (input === undefined) return undefined;
  const { values } = asNumbers(data.features[input]);
  const rows = train.filter((row) => !Number.isNaN(values[row]));
  if (rows.length === 0) return undefined;
  const labels = gather(data.target.labels, rows);
  const least = labels.reduce((a, b) => Math.min(a, b));
  const kind =
    least < 0 || total(labels) === 0 ? "add" : least === 0 && wanted !== "add" ? "multiply" : wanted;

  const series = seriesEncoder(data);
  const levels = series ? fitLevels(asCategories(encode(series, data.features)), rows) : [];
  const places = gather(seriesPlaces({ input, series, levels }, data.features), rows);
  const count = levels.length + 1;
  const origin = rows.reduce((last, row) => Math.max(last, values[row]), -Infinity);
  const x = gather(values, rows).map((time) => time - origin);
  const y = kind === "compound" ? labels.map(Math.log) : labels;
  const meansOf = (all: Float64Array) => meansBy(places, count, all).with(-1, total(all) / all.length);
  const [xMeans, yMeans] = [x, y].map(meansOf);
  // As shares of their means, large and small series can borrow each other's slopes.
  const units = yMeans.map((mean) => (kind === "multiply" ? mean || yMeans.at(-1)! : 1));
  const scaled = y.map((value, at) => value / units[places[at]]);
  const strata = seasonsOf(data.dependence as Times, rows).map((season, at) => 12 * places[at] + season);
  const panel = { series: places, strata, count };
  const { knot, bend: found } = bendOf(x, scaled, panel);
  const early = x.map((time) => Math.min(0, time - knot));
  const without = (bend: number) => scaled.map((value, at) => value - bend * early[at]);
  // A bend may only calm the line: a late jump would otherwise be taken for a steep rise.
  const [straight, bent] = [0, found].map((bend) => slopesOf(x, without(bend), panel));
  const [fitted, bend] = Math.abs(bent.common) < Math.abs(straight.common) ? [bent, found] : [straight, 0];

  const slopes = Array.from(fitted.slopes.with(-1, fitted.common), (slope, at) => slope * units[at] + 0);
  const bends = Array.from(units, (unit) => bend * unit + 0);
  const earlyMeans = meansOf(early);
  const intercepts = slopes.map((slope, at) => yMeans[at] - slope * xMeans[at] - bends[at] * earlyMeans[at]);
  const reach = kind === "compound" ? Math.log(MOST_GROWTH) : Number.MAX_VALUE / 2;
  const floors = intercepts.map((last, at) => (kind === "multiply" ? FLOOR_SHARE * units[at] : last - reach));
  const ceilings = intercepts.map((last) => last + reach);
  return {
    kind,
    input,
    origin,
    ...(series && { series }),
    levels,
    intercepts,
    slopes,
    knot,
    bends,
    floors,
    ceilings,
  };
}
