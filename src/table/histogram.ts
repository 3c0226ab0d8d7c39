import { inBlocks } from "../base/arrays.ts";

export interface Histogram {
  /** One more than the counts. A bar holds its left edge; the last holds its right edge too. */
  edges: number[];
  counts: number[];
}

/** The 1, 2, 2.5 or 5 times a power of ten that is nearest to `rough`. */
function roundStep(rough: number, whole: boolean): number {
  const power = Math.floor(Math.log10(rough));
  const steps = [1, 2, 2.5, 5, 10].map((leading) => Number(`${leading}e${power}`));
  const allowed = whole ? [...steps.filter(Number.isInteger), 1] : steps;
  const distance = (step: number) => Math.abs(Math.log(step / rough));
  return allowed.reduce((best, step) => (distance(step) < distance(best) ? step : best));
}

export function roundEdges(min: number, max: number, binCount: number, whole: boolean): number[] {
  if (whole && max - min < binCount * 1.5 && Math.abs(max) < 2 ** 52) {
    return Array.from({ length: max - min + 2 }, (_, index) => min + index);
  }
  const rough = max / binCount - min / binCount;
  // Values that differ only in their last bits leave no room for round edges.
  if (rough <= Math.max(1e-300, Math.abs(max) * 1e-13)) return [min, max];
  const step = roundStep(rough, whole);
  const edge = (multiple: number) => Number((multiple * step).toPrecision(15));
  let multiple = Math.floor(min / step);
  if (edge(multiple) > min) multiple--;
  else if (edge(multiple + 1) <= min) multiple++;
  const edges = [edge(multiple)];
  while (edges[edges.length - 1] < max) edges.push(edge(++multiple));
  return edges.every(Number.isFinite) ? edges : [min, max];
}

function finiteRange(values: Float64Array): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  return [min + 0, max + 0];
}

/** Whether no value has a fraction. */
function areWhole(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (Math.floor(values[row]) < values[row]) return false;
  return true;
}

function addToBars(values: Float64Array, edges: Float64Array, counts: Int32Array): void {
  const last = edges.length - 2;
  const first = edges[0];
  const scale = 1 / (edges[1] - first);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (!(value >= first && value < Infinity)) continue;
    let bar = ((value - first) * scale) | 0;
    if (bar > last) bar = last;
    while (value < edges[bar]) bar--;
    while (value >= edges[bar + 1] && bar < last) bar++;
    counts[bar]++;
  }
}

/**
 * About `binCount` equal bars on round edges, or one for each of a few whole numbers. Only finite values count.
 * Giving the `known` extent of the values saves a pass over them.
 */
export function histogram(
  values: Float64Array,
  binCount: number,
  known?: { min: number; max: number },
): Histogram {
  const [min, max] =
    known && Number.isFinite(known.max - known.min) ? [known.min, known.max] : finiteRange(values);
  if (min > max) return { edges: [0], counts: [] };
  const edges = roundEdges(min, max, Math.max(1, binCount), areWhole(values));
  const [bounds, counts] = [Float64Array.from(edges), new Int32Array(edges.length - 1)];
  inBlocks(values, (block) => addToBars(block, bounds, counts));
  return { edges, counts: [...counts] };
}
