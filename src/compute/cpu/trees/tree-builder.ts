import { LEAF, emptyNodes, SET_WORDS, type Tree } from "../../trees/tree.ts";

const FIRST_CAPACITY = 256;

const ARRAYS = ["feature", "left", "split", "missingLeft", "leftSets", "value", "cover", "gain"] as const;

/** Collects nodes as they are grown, in arrays that serve one tree after another. */
export class TreeBuilder {
  /** Adding a node may replace it. */
  nodes: Tree;
  size = 0;
  private sets = 0;

  constructor(width: number) {
    this.nodes = emptyNodes(FIRST_CAPACITY, width);
  }

  /** The caller sets the leaf's value. */
  addLeaf(cover: number): number {
    if (this.size === this.nodes.cover.length) {
      const larger = emptyNodes(2 * this.size, this.nodes.width);
      for (const name of ARRAYS) larger[name].set(this.nodes[name]);
      this.nodes = larger;
    }
    const { nodes } = this;
    const index = this.size++;
    nodes.feature[index] = LEAF;
    nodes.left[index] = nodes.split[index] = nodes.missingLeft[index] = nodes.gain[index] = 0;
    nodes.cover[index] = cover;
    return index;
  }

  /** Copies a category split's words, and returns the index of the set. */
  addSet(words: Int32Array, first: number): number {
    for (let word = 0; word < SET_WORDS; word++)
      this.nodes.leftSets[this.sets * SET_WORDS + word] = words[first + word];
    return this.sets++;
  }

  clear(): void {
    this.size = this.sets = 0;
  }

  copy(): Tree {
    const { nodes, size, sets } = this;
    return {
      feature: nodes.feature.slice(0, size),
      left: nodes.left.slice(0, size),
      split: nodes.split.slice(0, size),
      missingLeft: nodes.missingLeft.slice(0, size),
      leftSets: nodes.leftSets.slice(0, sets * SET_WORDS),
      width: nodes.width,
      value: nodes.value.slice(0, size * nodes.width),
      cover: nodes.cover.slice(0, size),
      gain: nodes.gain.slice(0, size),
    };
  }
}
