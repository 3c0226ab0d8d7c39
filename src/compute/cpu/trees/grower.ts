/** Grows one tree depth first, for trees, forests and boosting alike. A team's members all grow the same tree. */
import { childKey, rootKey, rowKey } from "../../trees/sampling.ts";
import type { BoostJob, ForestJob } from "../../trees/jobs.ts";
import type { Tree } from "../../trees/tree.ts";
import type { Criterion } from "./criteria.ts";
import { createSampler, type Sample } from "./sampler.ts";
import { SPLIT, Splitter } from "./splitter.ts";
import { SumCosts } from "./sum-costs.ts";
import type { Team } from "./team.ts";
import { TreeBuilder } from "./tree-builder.ts";
import { lengthOf, type Range, type Workspace } from "./workspace.ts";

/** Beyond this, histograms are not kept: every node is summed a feature at a time. */
export const MOST_HISTOGRAM_BYTES = 16 * 2 ** 20;

export interface TreeRequest {
  /** The numbers that key the draws of features and of rows. */
  tree: number;
  sample: number;
  /** Rising. */
  features: Int32Array;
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
  private readonly drawSample: (key: number) => Sample;
  /** A node of fewer rows is searched without a histogram, most of whose slots would be empty. */
  private readonly fewRows: number;
  /** One more is needed only on going into a smaller child, so there are at most log₂(rows). */
  private readonly histograms: number[];
  /** By depth: the node's split, which holds its left child's sums, and its right child's sums. */
  private readonly levels: { split: number; rightTotals: number }[];
  private readonly rootTotals: number;
  private readonly treeFeatures: number;
  private readonly nodeFeatures: Range;
  private readonly spare: number;
  private readonly shuffles: number;

  constructor(
    private readonly space: Workspace,
    private readonly job: ForestJob | BoostJob,
    team: Team,
  ) {
    const { arena, histogramBytes, slotBytes, shard } = space;
    const featureCount = job.rows.features.length;
    this.builder = new TreeBuilder("classCount" in job ? job.classCount || 1 : 1);
    this.splitter = new Splitter(space, team);
    this.costs = new SumCosts(space, job.featuresPerNode, team);
    this.drawSample = createSampler(space, job.repeatThresholds);
    const keepsHistograms = histogramBytes <= MOST_HISTOGRAM_BYTES;
    this.fewRows = team.size > 1 ? 0 : keepsHistograms ? histogramBytes / featureCount / 24 : Infinity;
    const histogramCount = keepsHistograms ? Math.min(job.maxDepth, Math.log2(16 * job.fitCount)) + 1 : 0;
    this.histograms = Array.from({ length: histogramCount }, () => arena.allocate(histogramBytes));
    this.levels = Array.from({ length: job.maxDepth }, () => ({
      split: arena.allocate(this.splitter.splitBytes),
      rightTotals: arena.allocate(slotBytes),
    }));
    this.rootTotals = arena.allocate(slotBytes);
    this.treeFeatures = arena.allocate(4 * featureCount);
    const drawn = arena.allocate(4 * featureCount);
    this.nodeFeatures = { begin: drawn, end: drawn + 4 * job.featuresPerNode };
    this.spare = arena.allocate(4 * shard.rowCount);
    this.shuffles = arena.allocate(arena.kernels.SHUFFLE_BYTES.value);
    arena.kernels.fillShuffles(this.shuffles);
  }

  /** The workspace's records must hold the rows' values and weights. */
  grow({ tree, sample, features, criterion, leaves }: TreeRequest): Tree {
    const { arena, address } = this.space;
    const { seed, minInstancesPerNode } = this.job;
    const { minWeight, l2, smoothing, entropy } = criterion.rules;
    arena.kernels.setRules(address, minInstancesPerNode, minWeight, l2, smoothing, Number(entropy));
    arena.write(this.treeFeatures, features);
    const list = { begin: this.treeFeatures, end: this.treeFeatures + features.byteLength };
    const growth = { criterion, features: list, leaves };
    const { rows, idle } = this.drawSample(rowKey(seed, sample));
    this.splitter.sumTotals(rows, this.rootTotals);
    const root = this.addNode(growth, 0, rootKey(seed, tree), this.rootTotals);
    root.rows = rows;
    if (leaves) root.idle = idle;
    this.visit(growth, root, this.canSplit(growth, root), 0, false);
    return this.builder.finish();
  }

  private addNode({ criterion }: Growth, depth: number, key: number, totals: number): Node {
    const { builder } = this;
    const index = builder.addLeaf(this.space.arena.integer(totals + this.space.slotBytes - 8));
    criterion.setValue(builder.nodes.value, index, totals);
    return { index, depth, key, totals, rows: NO_ROWS, idle: NO_ROWS };
  }

  private canSplit({ criterion }: Growth, { index, depth, totals }: Node): boolean {
    const { maxDepth, minInstancesPerNode } = this.job;
    return (
      depth < maxDepth &&
      this.builder.nodes.cover[index] >= 2 * minInstancesPerNode &&
      !criterion.isPure(totals)
    );
  }

  /** The node may use the histograms from `place` on; that one holds all its sums when it is `summed`. */
  private visit(growth: Growth, node: Node, canSplit: boolean, place: number, summed: boolean): void {
    const { splitter, costs } = this;
    if (!canSplit) return this.markLeaf(growth, node);
    const { split } = this.levels[node.depth];
    const features = this.featuresOf(growth, node);
    const histogram = this.histograms[place];
    const dense = summed || lengthOf(node.rows) >= this.fewRows;
    const drawsFeatures = features !== growth.features;
    const levelsBelow = this.job.maxDepth - node.depth - 1;
    const sumsAll =
      summed || !drawsFeatures || (dense && costs.allFeaturesPay(growth.features, node.rows, levelsBelow));
    if (dense && !summed) splitter.sumHistogram(node.rows, sumsAll ? growth.features : features, histogram);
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
      dense &&
      sumsAll &&
      largerSplits &&
      lengthOf(larger.rows) >= this.fewRows &&
      (!drawsFeatures || costs.subtractionPays(growth.features, smaller.rows, larger.rows));
    if (subtracts) {
      splitter.sumHistogram(smaller.rows, growth.features, this.histograms[place + 1]);
      splitter.subtract(histogram, this.histograms[place + 1], growth.features);
    }
    this.visit(growth, smaller, smallerSplits, subtracts ? place + 1 : place, subtracts);
    this.visit(growth, larger, largerSplits, place, subtracts);
  }

  private featuresOf({ features }: Growth, { key }: Node): Range {
    const wanted = this.job.featuresPerNode;
    if (wanted >= lengthOf(features)) return features;
    this.space.arena.kernels.drawFeatures(
      key,
      features.begin,
      lengthOf(features),
      wanted,
      this.nodeFeatures.begin,
    );
    return this.nodeFeatures;
  }

  /** Makes the split that the search found, if it is worth making. */
  private divide(growth: Growth, { index, depth, key, totals }: Node): [left: Node, right: Node] | null {
    const { builder } = this;
    const { words, floats, kernels } = this.space.arena;
    const { split, rightTotals } = this.levels[depth];
    const leftTotals = split + SPLIT.leftSums;
    const score = floats[split >>> 3];
    const gain = score > 0 ? growth.criterion.gain(score, totals, leftTotals) : 0;
    if (gain === 0) return null;
    const feature = words[(split + SPLIT.feature) >>> 2];
    const { nodes } = builder;
    nodes.feature[index] = feature;
    nodes.left[index] = builder.size;
    nodes.missingLeft[index] = words[(split + SPLIT.missingLeft) >>> 2];
    nodes.gain[index] = gain;
    nodes.split[index] = this.job.rows.features[feature].categorical
      ? builder.addSet(words, (split + SPLIT.leftSet) >>> 2)
      : words[(split + SPLIT.threshold) >>> 2];
    kernels.subtractSums(rightTotals, totals, leftTotals, this.space.slotBytes);
    return [
      this.addNode(growth, depth + 1, childKey(key, "left"), leftTotals),
      this.addNode(growth, depth + 1, childKey(key, "right"), rightTotals),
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
