/** A result with the user's names for its groups, and the rows with what it says of each. */
import { indices } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { spaceWidth } from "../features/space.ts";
import { applyFinder, finderColumns, type Finder } from "../pipeline/finder.ts";
import { columnsFor } from "../pipeline/predict.ts";
import { freeName } from "../pipeline/prediction-columns.ts";
import type { Table } from "../table/table.ts";
import type { Discovery } from "./run.ts";
import { groupName, namesOf } from "./words.ts";

/** With no name that is not blank, the model adds no `cluster_name`. */
export function withNames(found: Discovery, given: readonly string[] | undefined): Discovery {
  const { report, model, experiment } = found;
  if (!given || !report.clusters || model.task !== "clusters") return found;
  const groups = report.clusters.groups.map((group, at) => ({ ...group, name: groupName(given, at) }));
  const names = namesOf(given, groups.length);
  return {
    report: { ...report, clusters: { ...report.clusters, groups } },
    model: { ...model, model: { centres: model.model.centres, names } },
    experiment: { ...experiment, clusters: { ...experiment.clusters, names } },
  };
}

const BATCH = { rows: 2 ** 13, values: 2 ** 20 };

/** The added columns come first, and one of the table's own that has such a name gives way. */
export async function discoveredRows(model: Finder, table: Table, signal?: AbortSignal): Promise<Table> {
  const found = new Float64Array(table.rowCount);
  const step = Math.min(BATCH.rows, Math.ceil(BATCH.values / spaceWidth(model)));
  const all = indices(table.rowCount);
  for (let first = 0; first < all.length; first += step) {
    await pause(signal);
    const batch = table.take(all.subarray(first, first + step));
    found.set(applyFinder(model, columnsFor(model, batch), batch.rowCount).predictions, first);
  }
  const added = new Map(finderColumns(model, found));
  const taken = new Set([...table.names, ...added.keys()]);
  const own = table.names.map((name) => (added.has(name) ? freeName(name, "_input", taken) : name));
  const moved = table.names.flatMap((name, at) =>
    own[at] === name ? [] : [[own[at], table.column(name)] as const],
  );
  return table.withColumns([...moved, ...added]).select([...added.keys(), ...own]);
}
