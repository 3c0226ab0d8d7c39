import { indices } from "../../base/arrays.ts";
import { draw, Stream, streamKey, uniform } from "../../base/random.ts";
import type { Points } from "../../compute/clusters/jobs.ts";
import { LEAF } from "../../compute/trees/tree.ts";
import { depthLimit } from "./depth.ts";
import type { IsolationForest, IsolationTree } from "./model.ts";

export interface IsolationSettings {
  /** At most `MOST_TREES`. */
  trees: number;
  /** At most `MOST_SAMPLE_SIZE`. A smaller table gives every tree all its rows. */
  sampleSize: number;
  seed: number;
}

/** Floyd's algorithm. */
function distinctRows(rowCount: number, size: number, key: number): number[] {
  const rows = new Set<number>();
  for (let last = rowCount - size; last < rowCount; last++) {
    const row = Math.floor(uniform(key, last) * (last + 1));
    rows.add(rows.has(row) ? last : row);
  }
  return [...rows];
}

function growTree({ width, values }: Points, sample: number[], key: number): IsolationTree {
  const tree: IsolationTree = { feature: [], value: [] };
  const features = indices(width);
  let draws = 0;

  /** At a uniform place, in a dimension drawn from those in which the rows differ. */
  function drawSplit(rows: number[]) {
    for (let untried = width; untried > 0; untried--) {
      const place = Math.floor(uniform(key, draws++) * untried);
      const feature = features[place];
      features[place] = features[untried - 1];
      features[untried - 1] = feature;
      let [least, most] = [Infinity, -Infinity];
      for (const row of rows) {
        least = Math.min(least, values[row * width + feature]);
        most = Math.max(most, values[row * width + feature]);
      }
      if (least === most) continue;
      const threshold = Math.fround(least + uniform(key, draws++) * (most - least));
      return { feature, threshold: threshold < most ? threshold : least };
    }
    return undefined;
  }

  function grow(rows: number[], levelsLeft: number): void {
    const split = levelsLeft > 0 && rows.length > 1 ? drawSplit(rows) : undefined;
    tree.feature.push(split?.feature ?? LEAF);
    tree.value.push(split?.threshold ?? rows.length);
    if (!split) return;
    const sides: number[][] = [[], []];
    for (const row of rows) sides[Number(values[row * width + split.feature] > split.threshold)].push(row);
    for (const side of sides) grow(side, levelsLeft - 1);
  }

  grow(sample, depthLimit(sample.length));
  return tree;
}

function rangesOf({ rowCount, width, values }: Points): IsolationForest["ranges"] {
  const [least, most] = [values.slice(0, width), values.slice(0, width)];
  for (let row = 0, at = 0; row < rowCount; row++) {
    for (let column = 0; column < width; column++, at++) {
      if (values[at] < least[column]) least[column] = values[at];
      if (values[at] > most[column]) most[column] = values[at];
    }
  }
  return Array.from(least, (value, column) => [value, most[column]]);
}

/** There must be at least one row. */
export function growIsolationForest(points: Points, settings: IsolationSettings): IsolationForest {
  const sampleSize = Math.min(settings.sampleSize, points.rowCount);
  const trees = Array.from({ length: settings.trees }, (_, tree) => {
    const key = draw(streamKey(settings.seed, Stream.isolation), tree);
    return growTree(points, distinctRows(points.rowCount, sampleSize, draw(key, 0)), draw(key, 1));
  });
  return { sampleSize, ranges: rangesOf(points), trees };
}
