import { draw, uniform } from "../../../base/random.ts";
import type { AnyPoolTask, PoolTask } from "../../../platform/pool.ts";
import { TOLERANCE, type Grouping, type Restart, type WeightedPoints } from "../../clusters/jobs.ts";
import { Passes, type Assignment } from "./passes.ts";

const rowOf = ({ values, width }: WeightedPoints, row: number) =>
  values.subarray(row * width, (row + 1) * width);

/** The row in which the running sum of weight × distance passes the target. */
function rowAt(weights: Float32Array, distances: Float32Array, target: number): number {
  let row = 0;
  while (row < weights.length - 1 && (target -= weights[row] * distances[row]) >= 0) row++;
  return row;
}

/** Lowers each distance to the one known before, and returns the inertia that leaves. */
function keepNearer(weights: Float32Array, distances: Float32Array, before: Float32Array): number {
  let inertia = 0;
  for (let row = 0; row < weights.length; row++) {
    distances[row] = Math.min(distances[row], before[row]);
    inertia += weights[row] * distances[row];
  }
  return inertia;
}

/** Greedy k-means++ (Arthur and Vassilvitskii, 2007): each centre is the best of a few rows drawn by their squared distances. */
export const startTask: PoolTask<Restart & { points: WeightedPoints }, Float32Array> = {
  name: "clusters.start",
  run({ points, count, key }) {
    const { rowCount, width } = points;
    const passes = new Passes(points, 1);
    const ones = new Float32Array(rowCount).fill(1);
    const weights = points.weights ?? ones;
    const centres = new Float32Array(count * width);
    // The first centre is drawn by weight alone.
    let known = { row: 0, distances: ones, inertia: keepNearer(weights, ones, ones) };
    for (let group = 0; group < count; group++) {
      const tries = group === 0 ? 1 : 2 + Math.floor(Math.log(count));
      const candidates = Array.from({ length: tries }, (_, attempt) => {
        const row = rowAt(weights, known.distances, uniform(draw(key, group), attempt) * known.inertia);
        const distances = new Float32Array(rowCount);
        passes.measure(rowOf(points, row), distances);
        return {
          row,
          distances,
          inertia: keepNearer(weights, distances, group === 0 ? distances : known.distances),
        };
      });
      known = candidates.reduce((best, other) => (other.inertia < best.inertia ? other : best));
      centres.set(rowOf(points, known.row), group * width);
    }
    return centres;
  },
};

/** Moves each centre to its group's mean, and returns the inertia that this saves. */
function moveCentres(centres: Float32Array, { sizes, sums }: Assignment): number {
  let saved = 0;
  for (const [group, size] of sizes.entries()) {
    if (size === 0) continue;
    sums[group].forEach((sum, column, { length }) => {
      const mean = Math.fround(sum / size);
      saved += size * (mean - centres[group * length + column]) ** 2;
      centres[group * length + column] = mean;
    });
  }
  return saved;
}

export const lloydTask: PoolTask<{ points: WeightedPoints; start: Float32Array; maxIter: number }, Grouping> =
  {
    name: "clusters.lloyd",
    run({ points, start, maxIter }) {
      const centres = start.slice();
      const passes = new Passes(points, centres.length / points.width);
      let assignment = passes.assign(centres);
      for (let iteration = 0, isSettled = false; iteration < maxIter && !isSettled; iteration++) {
        const { sizes, farthest, inertia } = assignment;
        const saved = moveCentres(centres, assignment);
        const empty = sizes.indexOf(0);
        if (empty >= 0 && farthest !== undefined) centres.set(rowOf(points, farthest), empty * points.width);
        else if (saved === 0) break;
        else isSettled = saved <= TOLERANCE * inertia;
        assignment = passes.assign(centres);
      }
      return { centres: Float64Array.from(centres), inertia: assignment.inertia, sizes: assignment.sizes };
    },
  };

export const clusterTasks: AnyPoolTask[] = [startTask, lloydTask];
