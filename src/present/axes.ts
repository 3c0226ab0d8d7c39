import { clamp } from "../base/numbers.ts";
import { formatAmount, withMinus } from "./format.ts";

export interface Axis {
  label: string;
  domain: [number, number];
  ticks: number[];
  format: (tick: number) => string;
}

export function extent(values: Iterable<number>): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return least <= most ? [least, most] : [0, 1];
}

const TICKS_WANTED = 5;
/** Doubles lose their digits below about 1e-308. */
const LEAST_SPAN = 1e-305;

const withinDoubles = (value: number) => clamp(value, -Number.MAX_VALUE, Number.MAX_VALUE);

/** Fractions get equal decimals. Other ticks are short, unless that would print two of them alike. */
function tickFormat(ticks: number[], step: number): Axis["format"] {
  if (step < 1 && step >= 1e-5) return (tick) => withMinus(tick.toFixed(Math.ceil(-Math.log10(step) - 1e-9)));
  return new Set(ticks.map(formatAmount)).size === ticks.length ? formatAmount : String;
}

/** Spans the values, from one round number to another. */
export function linearAxis(label: string, values: Iterable<number>, { whole = false } = {}): Axis {
  let [least, most] = extent(values);
  if (most - least <= Math.max(Math.abs(most) * 1e-9, LEAST_SPAN)) {
    const margin = most === 0 ? 1 : Math.max(Math.abs(most) / 100, LEAST_SPAN);
    [least, most] = [least - margin, most + margin].map(withinDoubles);
  }
  const rough = (most / 2 - least / 2) / (TICKS_WANTED / 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(
    whole ? 1 : 0,
    power * ([1, 2, 5].find((factor) => factor * power >= rough * 0.75) ?? 10),
  );
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  const round = Array.from({ length: last - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
  const ticks = round.filter(Number.isFinite);
  const domain: Axis["domain"] = [withinDoubles(round[0]), withinDoubles(round[round.length - 1])];
  return { label, domain, ticks, format: tickFormat(ticks, step) };
}

export const unitAxis = (label: string) => linearAxis(label, [0, 1]);
