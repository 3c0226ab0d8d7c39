/** Lays out a part of a tree from left to right: a column for each level, and a row for each of its ends. */
import type { NodeView, SplitView } from "../../../../src/explain/tree-view.ts";
import type { Side } from "./words.ts";

export interface Stop {
  view: NodeView;
  /** How the node is reached from its parent. Absent at the root. */
  by?: { split: SplitView; side: Side };
}

/** From the tree's root to a node. */
export type Trail = readonly Stop[];

export interface Placed extends Stop {
  trail: Trail;
  column: number;
  row: number;
  children: Placed[];
}

const SIDES = ["left", "right"] as const;

/** Every node, parents first. `above` leads to `top` and leaves it out. */
export function layOut(top: Stop, above: Trail): { nodes: Placed[]; rowCount: number } {
  let rowCount = 0;
  function place(stop: Stop, before: Trail): Placed {
    const { split, children: below = [] } = stop.view;
    const trail = [...before, stop];
    const children = below.map((view, index) =>
      place({ view, by: split && { split, side: SIDES[index] } }, trail),
    );
    const row = children.length > 0 ? (children[0].row + children[1].row) / 2 : rowCount++;
    return { ...stop, trail, column: before.length - above.length, row, children };
  }
  const flatten = (node: Placed): Placed[] => [node, ...node.children.flatMap(flatten)];
  const nodes = flatten(place(top, above));
  return { nodes, rowCount };
}
