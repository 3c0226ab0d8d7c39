/** The columns that tell apart the series of rows in time, such as stores. */
import { spreadSample } from "../../base/random.ts";
import { distinctOf } from "../../base/sort.ts";
import type { Times } from "../../features/feature.ts";
import { categoriesOf } from "../../features/from-table.ts";
import { crossedPair } from "../../features/levels.ts";
import type { Table } from "../../table/table.ts";
import { lastingShare, LEAST_GROUPS, type Repeated } from "./entities.ts";
import { valueReader } from "./grouping.ts";
import { namesEntity } from "./names.ts";
import { probeKey, type Evidence } from "./probe.ts";

export interface Series {
  /** The columns' names, joined for people. */
  column: string;
  columns: string[];
  /** For each row, its place in `levels`, or −1. */
  codes: Int32Array;
  levels: readonly string[];
}

const SAMPLED_TIMES = 50;
const MOST_ROWS = 100_000;
const TRIED_COLUMNS = 6;

/** Of the rows of one time, the share that columns must tell apart to be their key. */
const NEARLY_ALL = 0.95;

/** Of the target's variance: what a column must explain to name series without being a key. */
const LEAST_SHARE = 0.3;

export function seriesColumns(
  evidence: Evidence,
  repeated: readonly Repeated[],
  { column, times }: Times,
): string[] {
  const { table, rows: all, features, seed } = evidence;
  const used = new Set(features.map(({ name }) => name));
  const candidates = repeated
    .filter(({ name }) => name !== column && used.has(name))
    .filter(({ grouping }) => lastingShare(grouping, times) >= 0.5)
    .sort((a, b) => b.effect.share - a.effect.share)
    .slice(0, TRIED_COLUMNS);
  const some = new Set(Array.from(spreadSample(all, SAMPLED_TIMES, probeKey(seed)), (row) => times[row]));
  const rows = all.filter((row) => some.has(times[row])).subarray(0, MOST_ROWS);
  const combinations = (names: string[]) => {
    const readers = names.map((name) => valueReader(table.column(name)));
    return new Set(Array.from(rows, (row) => [times[row], ...readers.map((read) => read(row))].join())).size;
  };
  const timeCount = distinctOf(Float64Array.from(rows, (row) => times[row])).length;
  const sharesTimes = rows.length >= 1.5 * timeCount;
  if (sharesTimes) {
    const names = candidates.map(({ name }) => name);
    const pairs = names.flatMap((name, at) => names.slice(at + 1).map((other) => [name, other]));
    const key = [...names.map((name) => [name]), ...pairs].find(
      (some) => combinations(some) >= NEARLY_ALL * rows.length,
    );
    if (key) return key;
  }
  const strongest = candidates.find(
    ({ name, effect, grouping }) =>
      effect.share >= LEAST_SHARE &&
      ((namesEntity(name) && grouping.sizes.length >= LEAST_GROUPS) ||
        (table.typeOf(name) === "text" && combinations([name]) >= 1.5 * timeCount)),
  );
  return strongest ? [strongest.name] : [];
}

export function seriesOf(table: Table, columns: string[]): Series | undefined {
  if (columns.length === 0) return undefined;
  const parts = columns.map((name) => categoriesOf(table.column(name)));
  return { column: columns.join(" and "), columns, ...parts.reduce((a, b) => crossedPair(a, b, ", ")) };
}
