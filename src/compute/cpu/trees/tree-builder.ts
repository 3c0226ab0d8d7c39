import { LEAF, type Tree } from "../../trees/tree.ts";

/** Collects a tree's nodes as they are grown. */
export class TreeBuilder {
  readonly feature: number[] = [];
  readonly left: number[] = [];
  readonly split: number[] = [];
  readonly missingLeft: number[] = [];
  readonly leftSets: number[] = [];
  readonly value: number[] = [];
  readonly cover: number[] = [];
  readonly gain: number[] = [];

  /** The caller adds the leaf's value. */
  addLeaf(cover: number): number {
    this.feature.push(LEAF);
    this.left.push(0);
    this.split.push(0);
    this.missingLeft.push(0);
    this.gain.push(0);
    return this.cover.push(cover) - 1;
  }

  build(width: number): Tree {
    return {
      feature: new Int32Array(this.feature),
      left: new Int32Array(this.left),
      split: new Int32Array(this.split),
      missingLeft: new Uint8Array(this.missingLeft),
      leftSets: new Uint32Array(this.leftSets),
      width,
      value: new Float64Array(this.value),
      cover: new Float64Array(this.cover),
      gain: new Float64Array(this.gain),
    };
  }
}
