/** The columns that a forecast needs, where the experiment does not name them. */
import { indices, indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { pause } from "../base/pause.ts";
import { hashWith, spreadSample } from "../base/random.ts";
import { distinctOf } from "../base/sort.ts";
import { timeSteps } from "../experiment/guesses/time-steps.ts";
import { valueReader } from "../experiment/structure/grouping.ts";
import { namesOwnTime, namesPeople, namesPeriod, namesYear } from "../experiment/structure/names.ts";
import { timeColumns } from "../experiment/structure/time-columns.ts";
import type { Table } from "../table/table.ts";
import { timeReader } from "./time-reader.ts";

const SAMPLED_ROWS = 100_000;
const MOST_CANDIDATES = 40;
const MOST_SERIES_COLUMNS = 5;
/** Of the rows of one time, the share that columns must tell apart to be their key. */
const NEARLY_ALL = 0.9;

/** The likeliest first. Text that spells weeks or months is among them. */
export function timeCandidates(table: Table, target: string | undefined, seed: number): string[] {
  const names = table.names.filter((name) => name !== target);
  const found = timeColumns({ table, rows: indices(table.rowCount), seed }, names);
  const sample = table.take(spreadSample(indices(table.rowCount), 2000, seed));
  const spelt = timeSteps(sample, names, []).filter(({ expression }) => !expression.startsWith("CASE"));
  const named = names.filter(
    (name) => table.typeOf(name) === "integer" && (namesPeriod(name) || namesYear(name)),
  );
  const dates = names.filter((name) => table.typeOf(name) === "datetime");
  const ofKinds = (...kinds: string[]) =>
    found.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
  const likely = [
    ...ofKinds("date"),
    ...spelt.map(({ column }) => column),
    ...dates.filter((name) => !namesOwnTime(name)),
  ];
  return [...new Set([...likely, ...ofKinds("year", "period"), ...named, ...ofKinds("counter"), ...dates])];
}

export function proposedTime(table: Table, target: string, seed: number): string {
  const candidates = timeCandidates(table, target, seed);
  const [time] = candidates;
  // Weeks or months that start again each year are read with their year.
  const years = candidates.find(
    (name) =>
      table.typeOf(name) === "integer" && timeReader(table, name, [target], []).columns.includes(time, 1),
  );
  if (time !== undefined) return years ?? time;
  throw new InputError(
    "A forecast needs a column of dates, years or numbered periods, and none was found. Name it as the time.",
  );
}

/**
 * The fewest columns that, with the time, tell the rows apart, and whose values each last through several times.
 * None where no columns do: the rows are then single events, or one series.
 */
export async function proposedSeries(
  table: Table,
  times: Float64Array,
  target: string,
  timeNames: readonly string[],
  signal?: AbortSignal,
) {
  // Whole times, so that the rows of each stay together.
  const share = SAMPLED_ROWS / table.rowCount;
  const distinct = distinctOf(times.filter(Number.isFinite));
  const some = new Set(
    Array.from(
      spreadSample(indices(distinct.length), Math.max(4, Math.ceil(share * distinct.length)), 0),
      (at) => distinct[at],
    ),
  );
  const rows = indicesWhere(table.rowCount, (row) => some.has(times[row]));
  const hashesWith = (hashes: Int32Array, name: string) => {
    const valueOf = valueReader(table.column(name));
    return hashes.map((hash, at) => hashWith(hash, valueOf(rows[at])));
  };
  const countOf = (hashes: Int32Array) => distinctOf(Float64Array.from(hashes)).length;
  const cellsOf = (series: Int32Array) => countOf(series.map((hash, at) => hashWith(hash, times[rows[at]])));
  const leastTimes = Math.max(2, Math.min(some.size / 10, 12));
  const seriesOf = (names: string[]) => names.reduce(hashesWith, new Int32Array(rows.length));
  const candidates = table.names
    .filter(
      (name) =>
        name !== target &&
        !timeNames.includes(name) &&
        ["text", "integer", "boolean"].includes(table.typeOf(name)),
    )
    .slice(0, MOST_CANDIDATES)
    .filter((name) => countOf(seriesOf([name])) * leastTimes <= rows.length);

  let chosen: string[] = [];
  let cells = some.size;
  while (cells < rows.length && chosen.length < MOST_SERIES_COLUMNS) {
    const before = seriesOf(chosen);
    let best = { name: "", cells, worth: 0 };
    for (const name of candidates.filter((one) => !chosen.includes(one))) {
      await pause(signal);
      const series = hashesWith(before, name);
      const [seriesCount, more] = [countOf(series), cellsOf(series)];
      // A price or a flag tells rows apart too, but cuts each series into pieces that fill few of the times.
      const filled = more / (seriesCount * some.size);
      const worth = filled ** 2 * Math.log(more / cells);
      if (more >= 1.05 * cells && more >= leastTimes * seriesCount && worth > best.worth)
        best = { name, cells: more, worth };
    }
    if (best.worth === 0) break;
    [chosen, cells] = [[...chosen, best.name], best.cells];
  }
  // A region says nothing once its stores are known.
  for (const name of chosen) {
    const others = chosen.filter((other) => other !== name);
    if (cellsOf(seriesOf(others)) === cells) chosen = others;
  }
  const filled = cells / (countOf(seriesOf(chosen)) * some.size);
  // In a full table, a row that came twice is no sign of events.
  const different = filled >= NEARLY_ALL ? cellsOf(seriesOf([...chosen, target])) : rows.length;
  const isKey =
    (cells >= (filled >= 0.7 ? NEARLY_ALL : 0.995) * rows.length || cells >= 0.995 * different) &&
    (filled >= 0.3 || !chosen.some(namesPeople));
  return isKey ? table.names.filter((name) => chosen.includes(name)) : [];
}
