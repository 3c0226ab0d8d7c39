/** The part of k-means that both back ends share: restarts on a sample, and the best of them finished on all rows. */
import { total } from "../../base/arrays.ts";
import { draw, Stream, streamKey } from "../../base/random.ts";
import type { ClusterCompute, ClusterControl, Grouping, KMeansJob, KMeansSteps, Points } from "./jobs.ts";
import { sampleRows, weightedSample } from "./sample.ts";

/** Closer inertias are a tie, which rounding must not decide. */
const TIE = 1e-5;

/** Usual numbers of iterations, and the terms of distances that cost what one unit of a learner's work does. */
const USUAL = { restartIterations: 30, finalIterations: 8, termsPerWork: 8 };

const needsSample = ({ rowCount, width }: Points) => rowCount > 2 * sampleRows(width);

/** In the units of a learner's `work`. */
export function kMeansWork({ points, counts, restarts }: KMeansJob): number {
  const { rowCount, width } = points;
  const [tried, finished] = needsSample(points) ? [sampleRows(width), rowCount] : [rowCount, 0];
  const visits = tried * restarts * USUAL.restartIterations + finished * USUAL.finalIterations;
  return (visits * width * total(counts)) / USUAL.termsPerWork;
}

function bestOf(groupings: Grouping[]): Grouping {
  const least = Math.min(...groupings.map(({ inertia }) => inertia));
  return groupings.find(({ inertia }) => inertia <= least * (1 + TIE))!;
}

function largestFirst({ centres, inertia, sizes }: Grouping): Grouping {
  const width = centres.length / sizes.length;
  const order = [...sizes.keys()].filter((group) => sizes[group] > 0).sort((a, b) => sizes[b] - sizes[a]);
  return {
    centres: Float64Array.from(
      order.flatMap((group) => [...centres.subarray(group * width, (group + 1) * width)]),
    ),
    inertia,
    sizes: order.map((group) => sizes[group]),
  };
}

async function kMeans(steps: KMeansSteps, job: KMeansJob, { signal, onProgress }: ClusterControl) {
  const { points, counts, restarts, maxIter } = job;
  const stage = (from: number, to: number): ClusterControl => ({
    signal,
    onProgress: (share) => onProgress?.(from + share * (to - from)),
  });
  const key = streamKey(job.seed, Stream.clusters);
  const isLarge = needsSample(points);
  const sample = isLarge ? await weightedSample(points, draw(key, 0), signal) : points;
  const runs = counts.flatMap((count) =>
    Array.from({ length: restarts }, (_, restart) => ({ count, key: draw(draw(key, count), restart) })),
  );
  const starts = await steps.starts(sample, runs, stage(0, 0.125));
  const tried = await steps.lloyd(sample, starts, maxIter, stage(0.125, isLarge ? 0.5 : 1));
  const best = counts.map((_, at) => bestOf(tried.slice(at * restarts, (at + 1) * restarts)));
  if (!isLarge) return best.map(largestFirst);
  const found = best.map(({ centres }) => Float32Array.from(centres));
  return (await steps.lloyd(points, found, maxIter, stage(0.5, 1))).map(largestFirst);
}

export const withKMeans = (steps: KMeansSteps): ClusterCompute => ({
  ...steps,
  kMeans: (job, control) => kMeans(steps, job, control),
});
