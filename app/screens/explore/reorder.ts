import type { Aggregates, Boxes } from "../../../src/explore/aggregate.ts";
import type { Choice } from "./choices.ts";

const byName = new Intl.Collator("en", { numeric: true }).compare;

function sizeOf(data: Aggregates | Boxes, group: number): number {
  const sizes =
    data.kind === "box"
      ? data.cells.flatMap((row) => row[group]?.quartiles[1] ?? [])
      : data.cells.flatMap((row) => row[group].value ?? []);
  return sizes.length > 0 ? sizes.reduce((sum, size) => sum + size) : -Number.MAX_VALUE;
}

/** Levels in the chosen order. Pooled and missing ones stay last; numbers and dates keep their own order. */
export function reorder<Data extends Aggregates | Boxes>(data: Data, order: Choice["order"]): Data {
  const { groups, ordered } = data.groups;
  if (ordered || order === "commonest") return data;
  const compare = (a: number, b: number) =>
    order === "name" ? byName(groups[a].label, groups[b].label) : sizeOf(data, b) - sizeOf(data, a);
  const all = [...groups.keys()];
  const places = [
    ...all.filter((group) => !groups[group].role).sort(compare),
    ...all.filter((group) => groups[group].role),
  ];
  return {
    ...data,
    groups: { ...data.groups, groups: places.map((group) => groups[group]) },
    cells: data.cells.map((row) => places.map((group) => row[group])),
  };
}
