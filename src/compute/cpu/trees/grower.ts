/** Grows one tree depth first, for trees, forests and boosting alike. A team's members all grow the same tree. */
import { indices } from "../../../base/arrays.ts";
import { middleOf, sideBounds, type Bounds } from "../../trees/constraints.ts";
import { childKey, rootKey, rowKey, treeFeaturesKey } from "../../trees/sampling.ts";
import type { BoostJob, ForestJob } from "../../trees/jobs.ts";
import type { Criterion } from "./criteria.ts";
import { createSampler, type Sample } from "./sampler.ts";
import { SPLIT, Splitter } from "./splitter.ts";
import { SumCosts } from "./sum-costs.ts";
import type { Team } from "./team.ts";
import { TreeBuilder } from "./tree-builder.ts";
import { lengthOf, type Range, type Workspace } from "./workspace.ts";

/** Beyond this, histograms are not kept: every node is searched as it is summed. */
export const MOST_HISTOGRAM_BYTES = 16 * 2 ** 20;

export interface TreeRequest {
  /** The numbers that key the draws of features and of rows. */
  tree: number;
  sample: number;
  criterion: Criterion;
  /** In boosting, the address at which to note every row's leaf. */
  leaves?: number;
}

interface Node extends Sample {
  index: number;
  depth: number;
  key: number;
  /** The address of its sums. */
  totals: number;
  /** Of its mean, and of all below it. */
  bounds: Bounds;
}

/** What a tree's nodes have in common. */
interface Growth {
  criterion: Criterion;
  features: Range;
  leaves: number | undefined;
}

const NO_ROWS: Range = { begin: 0, end: 0 };

export class Grower {
  private readonly builder: TreeBuilder;
  private readonly splitter: Splitter;
  private readonly costs: SumCosts;
  private readonly sharesRows: boolean;
  private readonly drawSample: (key: number) => Sample;
  /** One more is needed only on going into a smaller child, so there are at most log₂(rows). */
  private readonly histograms: number[];
  /** By depth: the node's split, which holds its left child's sums, and its right child's sums. */
  private readonly levels: { split: number; rightTotals: number }[];
  private readonly rootTotals: number;
  private readonly allFeatures: Range;
  private readonly treeFeatures: Range;
  private readonly nodeFeatures: Range;
  private readonly spare: number;
  private readonly shuffles: number;

  constructor(
    private readonly space: Workspace,
    private readonly job: ForestJob | BoostJob,
    team: Team,
  ) {
    const { arena, histogramBytes, totalsBytes, shard } = space;
    const featureCount = job.rows.features.length;
    this.builder = new TreeBuilder("classCount" in job ? job.classCount || 1 : 1);
    this.sharesRows = team.dividing("rows").size > 1;
    this.splitter = new Splitter(space, team);
    this.costs = new SumCosts(space, job.featuresPerNode);
    this.drawSample = createSampler(space, job.repeatThresholds);
    const keepsHistograms = histogramBytes <= MOST_HISTOGRAM_BYTES;
    const histogramCount = keepsHistograms ? Math.min(job.maxDepth, Math.log2(16 * job.fitCount)) + 1 : 0;
    this.histograms = Array.from({ length: histogramCount }, () => arena.allocate(histogramBytes));
    this.levels = Array.from({ length: job.maxDepth }, () => ({
      split: arena.allocate(this.splitter.splitBytes),
      rightTotals: arena.allocate(totalsBytes),
    }));
    this.rootTotals = arena.allocate(totalsBytes + 8);
    const listOf = (length: number) => {
      const begin = arena.copyOf(indices(length));
      return { begin, end: begin + 4 * length };
    };
    this.allFeatures = listOf(featureCount);
    this.treeFeatures = listOf("featuresPerTree" in job ? job.featuresPerTree : featureCount);
    this.nodeFeatures = listOf(job.featuresPerNode);
    this.spare = arena.allocate(4 * shard.rowCount);
    this.shuffles = arena.allocate(arena.kernels.SHUFFLE_BYTES.value);
    arena.kernels.fillShuffles(this.shuffles);
  }

  /** The workspace's records must hold the rows' values and weights. The builder holds the tree until the next grows. */
  grow({ tree, sample, criterion, leaves }: TreeRequest): TreeBuilder {
    this.builder.clear();
    const { arena, address } = this.space;
    const { seed, minInstancesPerNode } = this.job;
    const { minWeight, l2, smoothing, entropy, sense, bounds } = criterion.rules;
    arena.kernels.setRules(address, minInstancesPerNode, minWeight, l2, smoothing, Number(entropy), sense);
    const features = this.draw(treeFeaturesKey(seed, tree), this.allFeatures, this.treeFeatures);
    const growth = { criterion, features, leaves };
    const { rows, idle } = this.drawSample(rowKey(seed, sample));
    this.splitter.sumTotals(rows, this.rootTotals);
    const root = this.addNode(growth, 0, rootKey(seed, tree), this.rootTotals, bounds);
    root.rows = rows;
    if (leaves) root.idle = idle;
    this.visit(growth, root, this.canSplit(growth, root), 0, false);
    return this.builder;
  }

  private addNode({ criterion }: Growth, depth: number, key: number, totals: number, bounds: Bounds): Node {
    const { builder } = this;
    const index = builder.addLeaf(this.space.arena.integer(totals + this.space.totalsBytes - 8));
    criterion.setValue(builder.nodes.value, index, totals, bounds);
    return { index, depth, key, totals, bounds, rows: NO_ROWS, idle: NO_ROWS };
  }

  private canSplit({ criterion }: Growth, { index, depth, totals }: Node): boolean {
    const { maxDepth, minInstancesPerNode } = this.job;
    return (
      depth < maxDepth &&
      this.builder.nodes.cover[index] >= 2 * minInstancesPerNode &&
      criterion.maySplit(totals)
    );
  }

  /** The node may use the histograms from `place` on; that one holds all its sums when it is `summed`. */
  private visit(growth: Growth, node: Node, canSplit: boolean, place: number, summed: boolean): void {
    const { splitter, costs, sharesRows } = this;
    if (!canSplit) return this.markLeaf(growth, node);
    const { split } = this.levels[node.depth];
    const features = this.draw(node.key, growth.features, this.nodeFeatures);
    const histogram = this.histograms[place];
    const levelsBelow = this.job.maxDepth - node.depth - 1;
    // Members that divide the rows must sum every node together, and each keeps only the features that it searches.
    const sumsAll =
      summed ||
      (sharesRows
        ? features === growth.features
        : histogram !== undefined && costs.keepingPays(growth.features, node.rows, levelsBelow));
    const dense = sumsAll || sharesRows;
    if (dense && !summed) splitter.sumHistogram(node.rows, sumsAll ? growth.features : features, histogram);
    splitter.keepWithin(node.bounds);
    if (dense) splitter.searchHistogram(histogram, features, node.totals, split);
    else splitter.searchRows(node.rows, features, node.totals, split);

    const children = this.divide(growth, node);
    if (!children) return this.markLeaf(growth, node);
    const [left, right] = children;
    const { cover } = this.builder.nodes;
    const leftIsSmaller = cover[left.index] <= cover[right.index];
    const smaller = leftIsSmaller ? left : right;
    const larger = leftIsSmaller ? right : left;
    const smallerSplits = this.canSplit(growth, smaller);
    const largerSplits = this.canSplit(growth, larger);
    if (!smallerSplits && !largerSplits) return this.markLeaves(growth, node, left.index);
    this.partition(node, left, right, "rows");
    this.partition(node, left, right, "idle");

    const subtracts =
      sumsAll &&
      largerSplits &&
      (sharesRows || costs.subtractionPays(growth.features, smaller.rows, larger.rows));
    if (subtracts) {
      splitter.sumHistogram(smaller.rows, growth.features, this.histograms[place + 1]);
      splitter.subtract(histogram, this.histograms[place + 1], growth.features);
    }
    this.visit(growth, smaller, smallerSplits, subtracts ? place + 1 : place, subtracts);
    this.visit(growth, larger, largerSplits, place, subtracts);
  }

  /** Fills `drawn` from the candidates, unless it would take them all. */
  private draw(key: number, candidates: Range, drawn: Range): Range {
    const [count, wanted] = [lengthOf(candidates), lengthOf(drawn)];
    if (wanted >= count) return candidates;
    this.space.arena.kernels.drawFeatures(key, candidates.begin, count, wanted, drawn.begin);
    return drawn;
  }

  /** Makes the split that the search found, if it is worth making. */
  private divide(
    growth: Growth,
    { index, depth, key, totals, bounds }: Node,
  ): [left: Node, right: Node] | null {
    const { builder } = this;
    const { words, floats, kernels } = this.space.arena;
    const { split, rightTotals } = this.levels[depth];
    const leftTotals = split + SPLIT.leftSums;
    const score = floats[split >>> 3];
    const gain = score > 0 ? growth.criterion.gain(score, totals, leftTotals, bounds) : 0;
    if (gain === 0) return null;
    const feature = words[(split + SPLIT.feature) >>> 2];
    const { nodes } = builder;
    nodes.feature[index] = feature;
    nodes.left[index] = builder.size;
    nodes.missingLeft[index] = words[(split + SPLIT.missingLeft) >>> 2];
    nodes.gain[index] = gain;
    const { categorical, monotone = 0 } = this.job.rows.features[feature];
    nodes.split[index] = categorical
      ? builder.addSet(words, (split + SPLIT.leftSet) >>> 2)
      : words[(split + SPLIT.threshold) >>> 2];
    kernels.subtractSums(rightTotals, totals, leftTotals, this.space.totalsBytes);
    const { rules, meanOf } = growth.criterion;
    const direction = monotone * rules.sense;
    const middle = direction && meanOf ? middleOf(meanOf(leftTotals), meanOf(rightTotals), bounds) : 0;
    return [
      this.addNode(
        growth,
        depth + 1,
        childKey(key, "left"),
        leftTotals,
        sideBounds(bounds, direction, middle, true),
      ),
      this.addNode(
        growth,
        depth + 1,
        childKey(key, "right"),
        rightTotals,
        sideBounds(bounds, direction, middle, false),
      ),
    ];
  }

  private partition(parent: Node, left: Node, right: Node, list: keyof Sample): void {
    const { arena, address } = this.space;
    const { begin, end } = parent[list];
    if (begin === end) return;
    const middle =
      begin +
      arena.kernels.partition(
        address,
        begin,
        end,
        this.levels[parent.depth].split,
        this.spare,
        this.shuffles,
      );
    left[list] = { begin, end: middle };
    right[list] = { begin: middle, end };
  }

  private markLeaf({ leaves }: Growth, { index, rows, idle }: Node): void {
    if (!leaves) return;
    for (const { begin, end } of [rows, idle]) this.space.arena.kernels.markLeaf(begin, end, leaves, index);
  }

  private markLeaves({ leaves }: Growth, { depth, rows, idle }: Node, left: number): void {
    if (!leaves) return;
    const { arena, address } = this.space;
    const { split } = this.levels[depth];
    for (const { begin, end } of [rows, idle])
      arena.kernels.markLeaves(address, begin, end, split, leaves, left);
  }
}
