/** A series' seasonal pattern: classical decomposition, with each harmonic shrunk by how much it varies between cycles. */
import { meansOf } from "../history.ts";

/** With fewer, a season cannot be told from a trend. */
export const LEAST_CYCLES = 1.5;
const MOST_CYCLES = 30;
/** A cycle counts this much of the one after it, as patterns change. */
const FADING = 0.85;
/** The noise of a harmonic is judged with this many neighbours on each side. */
const NEIGHBOURS = 3;

/** The centred moving average over one season, continued in a straight line at both ends. */
function trendOf(values: Float64Array, size: number): Float64Array {
  const [mean, half] = [meansOf(values), size >> 1];
  const centred = (at: number) =>
    (mean(at - half, at - half + size) + mean(at + half + 1 - size, at + half + 1)) / 2;
  const [first, last] = [half, values.length - 1 - half];
  const reach = Math.min(size, last - first);
  const slopeFrom = (at: number) => (centred(at + reach) - centred(at)) / Math.max(1, reach) || 0;
  const [early, late] = [slopeFrom(first), slopeFrom(last - reach)];
  return values.map((_, at) => {
    if (at < first) return centred(first) - early * (first - at);
    return at > last ? centred(last) + late * (at - last) : centred(at);
  });
}

/** The cosine and sine parts of each harmonic from the first, in turn. */
function harmonicsOf(cycle: Float64Array, waves: Float64Array): Float64Array {
  const size = cycle.length;
  const parts = new Float64Array(2 * (size >> 1));
  for (let harmonic = 1; 2 * harmonic <= size; harmonic++) {
    let [cosine, sine] = [0, 0];
    for (let slot = 0, angle = 0; slot < size; slot++) {
      cosine += cycle[slot] * waves[2 * angle];
      sine += cycle[slot] * waves[2 * angle + 1];
      if ((angle += harmonic) >= size) angle -= size;
    }
    [parts[2 * harmonic - 2], parts[2 * harmonic - 1]] = [cosine, sine];
  }
  return parts;
}

const powerAt = (parts: Float64Array, at: number) => parts[2 * at] ** 2 + parts[2 * at + 1] ** 2;

/** The mean of the cycles, less what their differences show to be noise. The latest comes first. */
function commonPattern(cycles: Float64Array[], fading: number): Float64Array {
  const size = cycles[0].length;
  const [mean, meanVariance] = [new Float64Array(size), new Float64Array(size)];
  for (let slot = 0; slot < size; slot++) {
    let [sum, weights, squares] = [0, 0, 0];
    for (let age = 0, weight = 1; age < cycles.length; age++, weight *= fading) {
      if (Number.isNaN(cycles[age][slot])) continue;
      sum += weight * cycles[age][slot];
      weights += weight;
      squares += weight ** 2;
    }
    [mean[slot], meanVariance[slot]] = weights > 0 ? [sum / weights, squares / weights ** 2] : [0, 1];
  }
  const waves = new Float64Array(2 * size).map((_, at) =>
    (at % 2 ? Math.sin : Math.cos)((2 * Math.PI * (at >> 1)) / size),
  );
  const noise = new Float64Array(size >> 1);
  let freedom = 0;
  cycles.forEach((cycle, age) => {
    const parts = harmonicsOf(
      cycle.map((value, slot) => value - mean[slot] || 0),
      waves,
    );
    for (let at = 0; at < noise.length; at++) noise[at] += fading ** age * powerAt(parts, at);
    cycle.forEach(
      (value, slot) => (freedom += Number.isNaN(value) ? 0 : fading ** age * (1 - meanVariance[slot])),
    );
  });
  const noiseNear = meansOf(noise);
  const share = meanVariance.reduce((sum, one) => sum + one) / freedom;
  const parts = harmonicsOf(mean, waves);
  const pattern = new Float64Array(size);
  for (let at = 0; at < noise.length; at++) {
    const reach = Math.min(at, NEIGHBOURS);
    const kept = 1 - (share * noiseNear(at - reach, at + reach + 1)) / powerAt(parts, at);
    if (!(kept > 0)) continue;
    const gain = (kept * (2 * (at + 1) === size ? 1 : 2)) / size;
    for (let slot = 0; slot < size; slot++) {
      const angle = (slot * (at + 1)) % size;
      pattern[slot] += gain * (parts[2 * at] * waves[2 * angle] + parts[2 * at + 1] * waves[2 * angle + 1]);
    }
  }
  return pattern;
}

/** What the season adds to each value and to the `ahead` after them. Zeros where the series is too short to show it. */
export function seasonalPart(values: Float64Array, season: number, ahead: number): Float64Array {
  const [{ length }, size] = [values, Math.round(season)];
  const part = new Float64Array(length + ahead);
  if (length < LEAST_CYCLES * season + 1) return part;
  const trend = trendOf(values, size);
  // Cycles are counted back from the origin, so that the odd week or day of a long year lies in the past.
  const startOf = (age: number) => length - Math.round(age * season);
  const cycles = Array.from({ length: Math.min(MOST_CYCLES, Math.ceil(length / season)) }, (_, age) =>
    new Float64Array(size).map(
      (__, slot) => values[startOf(age + 1) + slot] - trend[startOf(age + 1) + slot],
    ),
  );
  const pattern = commonPattern(cycles, FADING);
  return part.map(
    (_, at) => pattern[Math.min(size - 1, at - startOf(Math.ceil((length - at - 0.5) / season)))],
  );
}

/** The values without these seasons, and what the seasons add to the periods ahead. */
export function adjusted(values: Float64Array, seasons: readonly number[], horizon: number) {
  let [rest, ahead] = [values, new Float64Array(horizon)];
  for (const season of seasons) {
    const part = seasonalPart(rest, season, horizon);
    rest = rest.map((value, at) => value - part[at]);
    ahead = ahead.map((value, step) => value + part[values.length + step]);
  }
  return { rest, ahead };
}
