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
  function describe(node: number, sums: Sums, first: number, less?: number): void {
    for (let word = 0; word < 2 * channels; word += 2) {
      const low = records[first + word] - (less === undefined ? 0 : records[less + word]);
      const high = records[first + word + 1] - (less === undefined ? 0 : records[less + word + 1]);
      sums[word / 2] = (high | 0) * 2 ** 32 + low;
    }
    criterion.putValue(sums, tree.value, node);
    tree.cover[node] = sums[channels - 1];
  }

  describe(0, left, wordOf(root) + at.total);
  let [next, sets] = [1, 0];
  order.forEach((record, node) => {
    if (!isSplit(record)) return;
    const first = wordOf(record);
    const feature = records[first + at.feature];
    const { categorical } = features[feature];
    tree.feature[node] = feature;
    tree.left[node] = next;
    tree.split[node] = categorical ? sets++ : records[first + at.split];
    tree.missingLeft[node] = records[first + at.missingLeft];
    for (let word = 0; categorical && word < SET_WORDS; word++)
      tree.leftSets[SET_WORDS * (sets - 1) + word] = records[first + at.leftSet + word];
    describe(next++, left, first + at.left);
    describe(next++, right, first + at.total, first + at.left);
    tree.gain[node] = criterion.gain(left, right);
  });
  return { ...tree, leftSets: tree.leftSets.slice(0, SET_WORDS * sets) };
}
