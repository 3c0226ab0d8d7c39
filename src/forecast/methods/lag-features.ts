/**
 * What the boosted model sees of a series at an origin: lags, rolling means, and what followed the same origin in
 * earlier seasons. All are changes from the series' level there, over its usual change, so that trends carry on.
 */
import { clamp } from "../../base/numbers.ts";
import { meansOf, type History } from "../history.ts";

export interface LagRow {
  /** A forecast is `base + scale × label`. */
  base: number;
  scale: number;
  /** The base has what followed in earlier seasons. */
  isSeasonal: boolean;
  features: number[];
}

/** The level is the mean of a season up to this length, and else of the last few periods. */
const [LONGEST_WINDOW, FEW] = [48, 4];
const CYCLES = 5;

/** Gives the row for the value `step` periods after the first `origin` values. It reads none of the later ones. */
export function lagRows({ values, known }: History, seasons: readonly number[]) {
  const short = Math.round(seasons[0] ?? 1);
  const window = short <= LONGEST_WINDOW ? short : FEW;
  const windows = [1, 2, 3, 6, ...[2, 4, 13].map((times) => times * Math.max(window, 3))];
  const span = Math.max(24, 2 * short);
  const mean = meansOf(values);
  const knownMeans = known.map(meansOf);
  // In a gap, the level and the last value are those before it.
  const [levels, latest] = [0, 0].map(() => new Float64Array(values.length + 1).fill(NaN));
  const centre = short >> 1;
  for (let origin = 1, last = NaN; origin < levels.length; origin++) {
    const [level, value] = [mean(origin - window, origin), values[origin - 1]];
    levels[origin] = Number.isNaN(level) ? levels[origin - 1] : level;
    latest[origin] = last = Number.isNaN(value) ? last : value;
  }
  const change = meansOf(values.map((value, at) => Math.abs(value - latest[at])));
  // A long season's lag is a whole number of short ones, so that a Saturday is set against a Saturday.
  const lagOf = (season: number, cycles: number) =>
    season === seasons[0] ? Math.round(season * cycles) : short * Math.round((season * cycles) / short);

  /** Means over the last cycles, each grown to today's level: what the step brought, its surroundings, and the origin's own value. */
  function earlier(season: number, origin: number, step: number) {
    const [at, first] = [origin + step - 1, Math.ceil(step / lagOf(season, 1))];
    let [count, last, followed, around, own, atOrigin] = [0, NaN, 0, 0, 0, 0];
    const lags: number[] = [];
    for (let cycle = first; cycle < first + CYCLES; cycle++) {
      const lag = lagOf(season, cycle);
      if (lag < step || origin - lag < window || Number.isNaN(values[at - lag] - levels[origin - lag]))
        continue;
      const [then, value] = [levels[origin - lag], values[at - lag]];
      const growth = levels[origin] > 0 && then > 0 ? clamp(levels[origin] / then, 0.5, 2) : 1;
      const near = (from: number, to: number) => mean(at - lag + from, Math.min(origin, at - lag + to));
      if (count++ === 0) last = growth * (value - then);
      followed += growth * (value - then);
      around += growth * (near(-window, window + 1) - then);
      own += growth * (value - near(-centre, short - centre));
      atOrigin += growth * (latest[origin - lag] - then);
      lags.push(lag);
    }
    const surprise = latest[origin] - levels[origin] - atOrigin / count;
    const changes = [
      last,
      followed / count,
      around / count,
      own / count,
      surprise,
      values[at - lags[0]] - levels[origin],
    ];
    return { changes, usual: followed / count || 0, lags };
  }

  return (origin: number, step: number): LagRow => {
    const [level, at] = [levels[origin], origin + step - 1];
    const scale = 0.8 * (change(origin - span, origin) || 0) + 0.2 * change(0, origin);
    const reach = Math.min(origin - window, 3 * span);
    const drift = reach > 0 ? ((level - levels[origin - reach]) / reach) * (step + window / 2) : NaN;
    const cycles = seasons.map((season) => earlier(season, origin, step));
    const moves = [
      drift,
      ...windows.map((size) => mean(origin - size, origin) - level),
      ...cycles.flatMap(({ changes }) => changes),
    ];
    const lags = cycles.at(0)?.lags ?? [];
    // The base holds the effects that a known column had in the window and at the lags.
    const ahead = known.flatMap((column, place) => [
      column[at],
      column[at] - knownMeans[place](origin - window, origin),
      column[at] - lags.reduce((sum, lag) => sum + column[at - lag], 0) / lags.length,
    ]);
    return {
      base: level + (cycles.at(0)?.usual ?? 0),
      scale,
      isSeasonal: lags.length > 0,
      features: [step, scale / Math.abs(level), ...moves.map((move) => move / scale), ...ahead],
    };
  };
}
