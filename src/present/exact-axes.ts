/** Axes that end exactly where they are told to, not at the next round number. */
import { linearAxis, type Axis } from "./axes.ts";

type Domain = [number, number];

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const MONTH = 30.44 * DAY;
const CLOCK_STEPS = [
  1000,
  10_000,
  MINUTE,
  5 * MINUTE,
  15 * MINUTE,
  HOUR,
  3 * HOUR,
  6 * HOUR,
  DAY,
  2 * DAY,
  7 * DAY,
  14 * DAY,
];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 12_000, 120_000];

/** `2018-05-30 18:28:14`, as far as `length` characters. */
const timeText = (time: number, length: number) =>
  new Date(time).toISOString().replace("T", " ").slice(0, length);

/** A date, with its time of day if it has one. */
export const formatTime = (time: number) =>
  timeText(time, time % DAY === 0 ? 10 : time % MINUTE === 0 ? 16 : 19);

function multiples(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

function timeTicks([from, to]: Domain, most: number): Pick<Axis, "ticks" | "format"> {
  const rough = (to - from) / most;
  const step = CLOCK_STEPS.find((length) => length >= rough);
  if (step !== undefined) {
    const length = step >= DAY ? 10 : step >= MINUTE ? 16 : 19;
    return { ticks: multiples(from, to, step), format: (time) => timeText(time, length) };
  }
  const months = MONTH_STEPS.find((length) => length * MONTH >= rough) ?? Infinity;
  const monthOf = (time: number) => new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth();
  const ticks = multiples(monthOf(from), monthOf(to), months)
    .map((month) => new Date(0).setUTCFullYear(0, month))
    .filter((time) => time >= from);
  return { ticks, format: (time) => timeText(time, months >= 12 ? 4 : 7) };
}

export function exactAxis(label: string, [from, to]: Domain, dates: boolean, mostDates = 5): Axis {
  const domain: Domain = from < to ? [from, to] : linearAxis(label, [from]).domain;
  if (dates) return { label, domain, ...timeTicks(domain, mostDates) };
  const round = linearAxis(label, domain);
  return { ...round, domain, ticks: round.ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]) };
}
