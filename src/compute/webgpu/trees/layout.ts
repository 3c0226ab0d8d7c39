/** How a group of fits is cut into shards of rows, stretches and batches of trees, batches of nodes and tiles of bins. */
import { total } from "../../../base/arrays.ts";
import { GpuError } from "../../../base/errors.ts";
import { slotCount } from "../../../features/binned-rows.ts";
import { lossNamed } from "../../../losses/catalogue.ts";
import { WEIGHT_LIMIT } from "../../trees/quantise.ts";
import { deviceBindingBytes, type Gpu } from "../gpu.ts";
import { submissionWork } from "../session.ts";
import { likelyNodes, mostRepeats, nodeBatchBounds, searchedBound } from "./bounds.ts";
import type { Shape } from "./fit.ts";
import { channelCount, MOST_JOBS } from "./kernels.ts";
import { structOf } from "./structs.ts";
import { tuningOf } from "./tuning.ts";

/** `sizes` is `Sizes` of structs.wgsl. */
export type Layout = ReturnType<typeof layOut>;

type Shapes = readonly Shape[];

const MOST_TILES = 65535;
const MOST_BATCH_NODES = 8192;
/** Keeps a shard's chunks within the limit on workgroups, and its rows within `ROW_BITS`. */
const MOST_SHARD_BYTES = 2 ** 29;
const MOST_INDEXED_ROWS = 2 ** 25;
/** Also keeps the search of a node batch to one submission. */
const MOST_HISTOGRAM_BYTES = 2 ** 29;
/** For the nodes of a stretch, unless a single tree needs more. */
const MOST_STRETCH_BYTES = 2 ** 26;
const MOST_NODE_BYTES = 2 ** 30;
/** For the trees of a group on the host, were they all as large as they can be. */
const MOST_TREE_BYTES = 2 ** 30;
/** A stretch with this many submissions' worth of work outlasts a readback, however few its dispatches. */
const STRETCH_SUBMISSIONS = 16;
/**
 * In the roots' histograms: just under two for each workgroup. Long chunks flush their tiles less often, but below the
 * root subtraction leaves a quarter to a half of the rows.
 */
const WANTED_TILES = 2000;
/** Fewer rows would not repay the flushing of a tile. */
const LEAST_TILE_ROWS = 2048;
/** Of the row index (two halves), and of a value with its weight. */
export const ROW_BYTES = 8;

/** What it takes to search a sum, and to list or move a row, in cells added to a histogram. */
export const SEARCH_CELLS = 8;
export const ROW_CELLS = 4;

/** Where the digits of a float32 start, as a quantile is found. */
const DIGIT_SHIFTS = [28, 24, 20, 16, 12, 8, 4, 0];

const fitting = (...bounds: number[]) => Math.max(1, Math.floor(Math.min(...bounds)));
const sumOf = (shapes: Shapes, each: (shape: Shape) => number) => total(shapes.map(each));
const mostOf = (shapes: Shapes, each: (shape: Shape) => number) => Math.max(...shapes.map(each));

const nodeBytesOf = ([{ classCount }]: Shapes) => 4 * structOf("Node", channelCount(classCount)).words;
const stretchBytesOn = (gpu: Gpu) => Math.min(MOST_STRETCH_BYTES, gpu.bindingBytes / 2);
const shardBytesOn = (gpu: Gpu) => Math.min(gpu.bindingBytes, MOST_SHARD_BYTES);

function mostShardRows(gpu: Gpu, shapes: Shapes): number {
  const binBytes = total([...new Set(shapes.map(({ rows }) => rows))].map(({ stride }) => stride));
  const cells = sumOf(shapes, ({ rows, maxDepth, outputs }) => Math.max(rows.stride, maxDepth + 1) * outputs);
  return fitting(
    shardBytesOn(gpu) / Math.max(binBytes, ROW_BYTES * sumOf(shapes, ({ outputs }) => outputs)),
    Math.max(LEAST_TILE_ROWS, submissionWork(gpu) / cells),
  );
}

/** Whether the fits can be one group. One that needs several shards is alone. */
export function fitTogether(gpu: Gpu, shapes: Shapes): boolean {
  const [{ loss, classCount }] = shapes;
  // Two nodes of a `Tree` for each that is searched.
  const treeBytes = 2 * (29 + 8 * Math.max(1, classCount));
  return (
    shapes.length <= MOST_JOBS &&
    shapes.every((shape) => shape.loss === loss && shape.classCount === classCount) &&
    mostOf(shapes, ({ rows }) => rows.rowCount) <= mostShardRows(gpu, shapes) &&
    sumOf(shapes, (shape) => shape.outputs * searchedBound(shape)) * nodeBytesOf(shapes) <=
      stretchBytesOn(gpu) &&
    sumOf(shapes, (shape) => shape.treeCount * searchedBound(shape)) * treeBytes <= MOST_TREE_BYTES
  );
}

function tileOf(classCount: number, featureCount: number, slots: number, tileWords: number) {
  const room = Math.floor(tileWords / (channelCount(classCount) + (classCount > 0 ? 0 : 1)));
  // Every feature if they fit; otherwise whole words of bins, whole features, or a part of one.
  const unit = [featureCount * slots, 4 * slots, slots].find((bins) => bins <= room) ?? 1;
  const tileBins = room - (room % unit);
  return { tileWords, tileBins, tileCount: Math.ceil((featureCount * slots) / tileBins) };
}

/** A row's entry and gradients are read once for each tile: the fewest tiles, in the least memory that gives them. */
function bestTile(gpu: Gpu, classCount: number, featureCount: number, slots: number) {
  const { tileWords, mostTileScale } = tuningOf(gpu);
  const largest = Math.min(mostTileScale, gpu.device.limits.maxComputeWorkgroupStorageSize / (4 * tileWords));
  let best = tileOf(classCount, featureCount, slots, tileWords);
  for (let scale = 2; scale <= largest; scale++) {
    const larger = tileOf(classCount, featureCount, slots, scale * tileWords);
    if (larger.tileCount < best.tileCount) best = larger;
  }
  if (best.tileCount > MOST_TILES) {
    throw new GpuError(
      `The GPU cannot grow trees on ${featureCount} features for ${classCount || 1} outputs.`,
    );
  }
  return best;
}

/** Each fit's trees in a tree batch: a round of boosting, or as much of a forest as there is room for. */
function batchTreesOf(gpu: Gpu, shapes: Shapes, shardRows: number, bytesPerNode: number): number[] {
  const each = fitting(
    MOST_BATCH_NODES / shapes.length,
    MOST_INDEXED_ROWS / sumOf(shapes, ({ rows }) => rows.rowCount),
    shardBytesOn(gpu) / (ROW_BYTES * shardRows * shapes.length),
    submissionWork(gpu) / (shardRows * sumOf(shapes, ({ featuresPerNode }) => featuresPerNode)),
    stretchBytesOn(gpu) / (sumOf(shapes, searchedBound) * bytesPerNode),
  );
  return shapes.map(({ loss, outputs, treeCount }) => (loss ? outputs : Math.min(each, treeCount)));
}

/** `shapes` is one fit, or several that fit together. */
export function layOut(gpu: Gpu, shapes: Shapes) {
  const [{ classCount, loss }] = shapes;
  const tuning = tuningOf(gpu);
  const channels = channelCount(classCount);
  const slots = mostOf(shapes, ({ rows }) =>
    rows.features.reduce((most, one) => Math.max(most, slotCount(one)), 1),
  );
  const mostPerNode = mostOf(shapes, ({ featuresPerNode }) => featuresPerNode);
  const { tileWords, ...tiles } = bestTile(gpu, classCount, mostPerNode, slots);

  const rowCount = mostOf(shapes, ({ rows }) => rows.rowCount);
  const shardRows = Math.ceil(rowCount / Math.ceil(rowCount / mostShardRows(gpu, shapes)));
  const shardCount = Math.ceil(mostOf(shapes, ({ fitCount }) => fitCount) / shardRows);
  const scoredShards = Math.ceil(mostOf(shapes, ({ scoredCount }) => scoredCount) / shardRows);

  const digitShifts = loss && lossNamed(loss).quantileLevel ? DIGIT_SHIFTS : [];
  const bytesPerNode = Math.max(
    nodeBytesOf(shapes),
    4 * structOf("Range").words * shardCount,
    digitShifts.length > 0 ? 2 * 4 * structOf("Selection").words : 0,
  );
  const batchTrees = batchTreesOf(gpu, shapes, shardRows, bytesPerNode);
  const growing = shapes.map((shape, job) => ({ shape, batchTrees: batchTrees[job] }));
  const overTrees = (each: (shape: Shape) => number) =>
    total(shapes.map((shape, job) => batchTrees[job] * each(shape)));
  const rootCount = total(batchTrees);
  const treeBatches = Math.max(...shapes.map(({ treeCount }, job) => Math.ceil(treeCount / batchTrees[job])));
  const halves = treeBatches > 1 ? 2 : 1;
  const nodeCapacity = fitting(
    overTrees(searchedBound),
    Math.min(MOST_NODE_BYTES, deviceBindingBytes(gpu)) / (halves * bytesPerNode),
  );
  const batchNodes = fitting(
    MOST_BATCH_NODES,
    Math.max(...nodeBatchBounds(growing, rootCount, Infinity)),
    Math.min(MOST_HISTOGRAM_BYTES, gpu.bindingBytes) / (2 * mostPerNode * slots * channels * 8),
  );

  // As grower.ts makes them: for the tree batch, for each node batch, for quantiles, and to score.
  const nodeBatches = nodeBatchBounds(growing, rootCount, batchNodes).length;
  const selecting = digitShifts.length && digitShifts.length * (shardCount + 1) + 1;
  const dispatches = 2 + nodeBatches * (4 + 2 * shardCount) + selecting + (loss ? scoredShards : 0);
  const lossCount = loss ? scoredShards * Math.ceil(shardRows / tuning.chunkRows) : 0;
  const work = overTrees(
    (own) =>
      own.featuresPerNode *
      (own.fitCount * own.maxDepth + SEARCH_CELLS * likelyNodes(own) * slots * channels),
  );
  const stretchLength = fitting(
    treeBatches,
    tuning.stretchDispatches / dispatches,
    (STRETCH_SUBMISSIONS * submissionWork(gpu)) / work,
    stretchBytesOn(gpu) / (nodeCapacity * bytesPerNode + 8 * shapes.length * lossCount),
  );

  const batchRows = rootCount * shardRows;
  const sizes = {
    jobCount: shapes.length,
    rootCount,
    stretchLength,
    isBoosted: Number(loss !== null),
    mostPerTree: mostOf(shapes, ({ featuresPerTree, rows }) =>
      featuresPerTree < rows.features.length ? featuresPerTree : 0,
    ),
    mostPerNode,
    slots,
    shardCount,
    shardRows,
    nodeCapacity,
    batchNodes,
    chunkCapacity: batchNodes + Math.ceil(batchRows / tuning.chunkRows),
    histogramRows: fitting(
      Math.max(LEAST_TILE_ROWS, (batchRows * tiles.tileCount) / WANTED_TILES),
      (2 ** 32 - 1) / (WEIGHT_LIMIT * mostOf(shapes, mostRepeats)),
    ),
    ...tiles,
    lossCount,
  };
  const stretchBytes =
    stretchLength * (nodeCapacity * nodeBytesOf(shapes) + 8 * shapes.length * lossCount + 4);
  return {
    sizes,
    classCount,
    tileWords,
    batchTrees,
    scoredShards,
    /** Empty unless leaves take quantiles. */
    digitShifts,
    /** In a tree batch in which every fit takes part. */
    dispatches,
    nodeRecords: halves * stretchLength * nodeCapacity,
    /** With a word to spare for each tree batch's end. */
    readbackBytes: Math.min(stretchBytes, MOST_STRETCH_BYTES + 4 * stretchLength),
  };
}
