import { middleOf, settleLeaves, sideBounds, UNBOUNDED } from "../../trees/constraints.ts";
import { LEAF, emptyNodes, SET_WORDS, type Tree } from "../../trees/tree.ts";
import type { Sums } from "./criteria.ts";
import type { Fit } from "./fit.ts";
import { channelCount, NONE } from "./kernels.ts";
import { structOf } from "./structs.ts";

/** A stretch's Node records, and the number that the device gave the first. */
interface Nodes {
  records: Uint32Array;
  firstRecord: number;
}

/** Nodes are numbered level by level, whatever order the device made them in. */
export function decodeTree({ records, firstRecord }: Nodes, root: number, fit: Fit): Tree {
  const { features } = fit.shape.rows;
  const channels = channelCount(fit.shape.classCount);
  const { words, at } = structOf("Node", channels);
  const wordOf = (record: number) => (record - firstRecord) * words;
  const largest = new Float32Array(records.buffer, 4 * (wordOf(root) + at.largest), 2);
  const criterion = fit.criterionOf(records[wordOf(root) + at.tree], largest);
  const isSplit = (record: number) => record !== NONE && records[wordOf(record) + at.isSplit] === 1;
  const order = [root];
  for (const record of order) {
    const children = wordOf(record) + at.children;
    if (isSplit(record)) order.push(records[children], records[children + 1]);
  }

  const width = fit.shape.classCount || 1;
  const tree = emptyNodes(order.length, width);
  tree.feature.fill(LEAF);
  const [left, right] = [new Float64Array(channels), new Float64Array(channels)];
  /** Subtracts word by word, so that a small right side keeps its digits beside a total above 2⁵³. */
  function read(sums: Sums, first: number, less?: number): void {
    for (let word = 0; word < 2 * channels; word += 2) {
      const low = records[first + word] - (less === undefined ? 0 : records[less + word]);
      const high = records[first + word + 1] - (less === undefined ? 0 : records[less + word + 1]);
      sums[word / 2] = (high | 0) * 2 ** 32 + low;
    }
  }
  const { mean } = criterion;
  // The device's bounds are float32. These make the order of the values exact.
  const bounds = [mean?.bounds ?? UNBOUNDED];
  function describe(node: number, sums: Sums): void {
    criterion.putValue(sums, tree.value, node, bounds[node]);
    tree.cover[node] = sums[channels - 1];
  }

  read(left, wordOf(root) + at.total);
  describe(0, left);
  let [next, sets] = [1, 0];
  order.forEach((record, node) => {
    if (!isSplit(record)) return;
    const first = wordOf(record);
    const feature = records[first + at.feature];
    const { categorical, monotone = 0 } = features[feature];
    tree.feature[node] = feature;
    tree.left[node] = next;
    tree.split[node] = categorical ? sets++ : records[first + at.split];
    tree.missingLeft[node] = records[first + at.missingLeft];
    for (let word = 0; categorical && word < SET_WORDS; word++)
      tree.leftSets[SET_WORDS * (sets - 1) + word] = records[first + at.leftSet + word];
    read(left, first + at.left);
    read(right, first + at.total, first + at.left);
    const own = bounds[node];
    const direction = monotone * (mean?.sense ?? 0);
    const middle = direction && mean ? middleOf(mean.of(left), mean.of(right), own) : 0;
    bounds.push(sideBounds(own, direction, middle, true), sideBounds(own, direction, middle, false));
    describe(next++, left);
    describe(next++, right);
    tree.gain[node] = criterion.gain(left, right, own);
  });

  const { stepUnit } = fit;
  if (stepUnit) {
    const floats = new Float32Array(records.buffer);
    // A leaf with a record of its own comes after its parent, which has no step for it.
    order.forEach((record, node) => {
      if (record === NONE) return;
      const steps = wordOf(record) + at.steps;
      tree.value[isSplit(record) ? tree.left[node] : node] = floats[steps] / stepUnit;
      if (isSplit(record)) tree.value[tree.left[node] + 1] = floats[steps + 1] / stepUnit;
    });
    settleLeaves(tree, order.length, features);
  }
  return { ...tree, leftSets: tree.leftSets.slice(0, SET_WORDS * sets) };
}
