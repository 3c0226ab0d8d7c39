import type { ParameterValue, Params } from "../models/parameters.ts";

export type Grid = Record<string, readonly ParameterValue[]>;

export function gridSize(grid: Grid): number {
  return Object.values(grid).reduce((size, values) => size * new Set(values).size, 1);
}

/** Every combination, the last parameter changing fastest. An empty grid has one cell. */
export function expandGrid(grid: Grid): Params[] {
  return Object.entries(grid).reduce<Params[]>(
    (cells, [name, values]) =>
      cells.flatMap((cell) => [...new Set(values)].map((value) => ({ ...cell, [name]: value }))),
    [{}],
  );
}
