/** A part of one tree, with its splits in the columns' own units. */
import { InputError } from "../base/errors.ts";
import { LEAF } from "../compute/trees/tree.ts";
import type { Bins } from "../features/binning.ts";
import type { TrendKind } from "../features/encoding.ts";
import { LINKS } from "../losses/links.ts";
import { FAMILIES, isBlend } from "../models/catalogue.ts";
import type { StoredTree } from "../models/trees/model.ts";
import { modelShapeOf, type Pipeline } from "../pipeline/pipeline.ts";

export type SplitView = { column: string; missingGoes: "left" | "right" } & (
  | {
      kind: "number";
      /** Values at or below it go left. */ threshold: number;
      /** Then it is in seconds since 1970. */ isTime: boolean;
    }
  /** Every value goes left, and only missing ones right. */
  | { kind: "missing" }
  /** A level that training never saw goes the missing way. */
  | { kind: "category"; left: string[]; right: string[] }
);

export interface NodeView {
  /** Ask for the tree from this node to see more below it. */
  node: number;
  /** Training rows, bootstrap repeats included. */
  rows: number;
  /** A forest's class fractions or mean, or what a boosted tree adds to the score. */
  value: number[];
  /** Absent in a leaf. */
  split?: SplitView;
  /** Absent in a leaf, and at the depth where the view ends. */
  children?: [left: NodeView, right: NodeView];
}

export interface TreeView {
  treeCount: number;
  nodeCount: number;
  /** In boosting: the tree's round from 1, and the class whose score it adds to. */
  boosted?: { round: number; class?: string };
  /** The trees then predict the distance from the line, or the ratio to it. */
  trend?: TrendKind;
  /** The trees' values are then logarithms: of a prediction, or of the target that they were fitted to. */
  isLogarithm: boolean;
  /** The trees then predict for one unit of this column. */
  exposure?: string;
  /** The trees' output is then adjusted before it becomes a probability. */
  isCalibrated: boolean;
  root: NodeView;
}

export interface TreeWindow {
  /** From 0. */
  tree: number;
  node?: number;
  /** Levels below `node`. */
  depth: number;
}

function splitView(tree: StoredTree, node: number, bins: Bins, column: string, isTime: boolean): SplitView {
  const split = tree.split[node];
  if ("edges" in bins) {
    const common = { column, missingGoes: tree.missingLeft[node] ? "left" : "right" } as const;
    return split < bins.edges.length
      ? { ...common, kind: "number", threshold: bins.edges[split], isTime }
      : { ...common, kind: "missing" };
  }
  const goesLeft = (bin: number) => ((tree.leftSets[split * 8 + (bin >> 5)] >>> (bin & 31)) & 1) === 1;
  const side = (left: boolean) =>
    bins.levels.filter((_, index) => goesLeft(Math.min(index, bins.binCount - 1)) === left);
  return {
    column,
    missingGoes: goesLeft(bins.binCount) ? "left" : "right",
    kind: "category",
    left: side(true),
    right: side(false),
  };
}

export function viewTree(pipeline: Pipeline, { tree: index, node: top = 0, depth }: TreeWindow): TreeView {
  if (isBlend(pipeline)) throw new InputError("A blend has no trees of its own. Look at one of its members.");
  if (!("trees" in pipeline.model))
    throw new InputError(`A ${FAMILIES[pipeline.kind].label.toLowerCase()} has no trees.`);
  const { trees, binning, link, baseScores } = pipeline.model;
  const tree = trees[index];
  if (tree?.feature[top] === undefined)
    throw new InputError(`The model has no tree ${index + 1} with a node ${top}.`);
  const { features } = modelShapeOf(pipeline);
  const width = tree.value.length / tree.feature.length;
  const isTime = (name: string) =>
    pipeline.inputs.some((input) => input.name === name && input.type === "datetime") &&
    !pipeline.steps.some(({ column }) => column === name);

  const view = (node: number, levels: number): NodeView => {
    const own = {
      node,
      rows: tree.cover[node],
      value: [...tree.value.subarray(node * width, (node + 1) * width)],
    };
    const feature = tree.feature[node];
    if (feature === LEAF) return own;
    const { name } = features[feature];
    const split = splitView(tree, node, binning[feature], name, isTime(name));
    const left = tree.left[node];
    return levels > 0
      ? { ...own, split, children: [view(left, levels - 1), view(left + 1, levels - 1)] }
      : { ...own, split };
  };

  const { response } = pipeline;
  const outputs = baseScores.length;
  const boosted = {
    round: Math.floor(index / outputs) + 1,
    class: pipeline.classes[outputs > 1 ? index % outputs : 1],
  };
  return {
    treeCount: trees.length,
    nodeCount: tree.feature.length,
    boosted: link === "mean" ? undefined : boosted,
    trend: pipeline.trend?.kind,
    isLogarithm: (link !== "mean" && LINKS[link].scale === "log") || response?.logShift !== undefined,
    exposure: response?.exposure && pipeline.features[response.exposure.input].name,
    isCalibrated: pipeline.calibration !== undefined,
    root: view(top, depth),
  };
}
