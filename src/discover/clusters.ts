/** Chooses the number of groups, finds them, and describes them. */
import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { clamp } from "../base/numbers.ts";
import { inPieces } from "../base/pause.ts";
import { draw, spreadSample, Stream, streamKey } from "../base/random.ts";
import { count as counted } from "../base/words.ts";
import type { Points } from "../compute/clusters/jobs.ts";
import { nearestCentres, type Centres } from "../pipeline/finder.ts";
import { takePoints } from "./dimensions.ts";
import type { DiscoveryPlan } from "./plan.ts";
import { referencesFor } from "./reference.ts";
import type { Trial } from "./report.ts";
import { silhouettes, sizesOf } from "./silhouette.ts";
import { sentenceOf, traitsOf } from "./traits.ts";
import { areApart } from "./valleys.ts";
import { groupName } from "./words.ts";

/** For each count, the best of several starts. */
export type KMeans = (
  points: Points,
  counts: number[],
  onProgress?: (fraction: number) => void,
) => Promise<{ centres: Centres; inertia: number; sizes: number[] }[]>;

interface Control {
  /** For samples. */
  quickly: KMeans;
  /** For all the rows. */
  thoroughly: KMeans;
  signal?: AbortSignal;
  onProgress: (fraction: number) => void;
}

const MOST_TRIED = 10;
const LEAST_ROWS_A_GROUP = 3;
const LEAST_SHARE_A_GROUP = 0.01;
/** Counts are compared on at most so many rows, and so many values. */
const TRIAL = { rows: 20_000, values: 2e6 };
/** A silhouette takes rows² × dimensions. */
const JUDGED = { leastRows: 300, mostRows: 1500, work: 2e8 };
const MOST_DRAWS = 5;

async function referenceSilhouettes(judged: Points, counts: number[], plan: DiscoveryPlan, control: Control) {
  const silhouettesOf = async (points: Points) => {
    const fits = await control.quickly(points, counts);
    const groupings = fits.map(({ centres }) => nearestCentres(centres, points));
    return silhouettes(points, groupings, control.signal);
  };
  // Few rows leave more to chance.
  const draws = clamp(Math.floor(JUDGED.mostRows / 2 / judged.rowCount), 1, MOST_DRAWS);
  const means = counts.map(() => 0);
  for (const round of indices(draws)) {
    const key = draw(streamKey(plan.seed, Stream.groupReference), round);
    const found = await Promise.all(referencesFor(judged, plan.space, key).map(silhouettesOf));
    for (const at of counts.keys()) means[at] += Math.max(...found.map((own) => own[at])) / draws;
  }
  return means;
}

async function tryCounts(plan: DiscoveryPlan, points: Points, control: Control) {
  const { rowCount, width } = points;
  const asked = plan.experiment.clusters?.count;
  const most = clamp(Math.floor(rowCount / LEAST_ROWS_A_GROUP), 2, MOST_TRIED);
  const counts = Array.from(indices(most - 1), (at) => at + 2);
  if (asked !== undefined && asked > most) counts.push(asked);

  const key = streamKey(plan.seed, Stream.groupSample);
  const sample = (rows: number) =>
    rows >= rowCount ? points : takePoints(points, spreadSample(indices(rowCount), Math.floor(rows), key));
  const some = sample(clamp(TRIAL.values / width, JUDGED.mostRows, TRIAL.rows));
  const judged = sample(clamp(Math.sqrt(JUDGED.work / width), JUDGED.leastRows, JUDGED.mostRows));

  const fit = some === points ? control.thoroughly : control.quickly;
  const fits = await fit(some, counts, (fraction) => control.onProgress(0.3 * fraction));
  const groupings = fits.map(({ centres }) => nearestCentres(centres, judged));
  const own = await silhouettes(judged, groupings, control.signal);
  const reference = await referenceSilhouettes(judged, counts, plan, control);
  const tried = counts.map((count, at): Trial => {
    const inertia = (fits[at].inertia * rowCount) / some.rowCount;
    return { count, inertia, silhouette: own[at], reference: reference[at] };
  });
  const isParted = (trial: Trial) => areApart(fits[tried.indexOf(trial)].centres, judged);
  // A few wild rows are no group.
  const least = Math.max(LEAST_ROWS_A_GROUP, LEAST_SHARE_A_GROUP * some.rowCount);
  const sound = tried.filter((_, at) => Math.min(...fits[at].sizes) >= least);
  return { tried, sound, isParted, judgedRows: judged.rowCount, fits: some === points ? fits : undefined };
}

const leadOf = ({ silhouette, reference }: Trial) => silhouette - reference;

/** By more than rows with no groups differ from their reference. */
const standsOut = (trial: Trial, rows: number) =>
  leadOf(trial) > 0.03 + trial.reference * (0.06 + 1 / Math.sqrt(rows));

const bestBy = (trials: Trial[], measure: (trial: Trial) => number) =>
  trials.reduce((best, trial) => (measure(trial) > measure(best) + 1e-9 ? trial : best));

function clearest(real: Trial[], isParted: (trial: Trial) => boolean): Trial {
  const furthest = bestBy(real, leadOf);
  // A lead that still grows at the last count comes from cutting ever finer, as along categories.
  const best = furthest.count < MOST_TRIED ? furthest : bestBy(real, ({ silhouette }) => silhouette);
  return real.findLast((trial) => trial.count > best.count && isParted(trial)) ?? best;
}

/** Each row's group, with the groups in order of falling size and none empty. */
async function bySize(found: Centres, points: Points, signal?: AbortSignal) {
  const { rowCount, width, values } = points;
  const nearest = new Int32Array(rowCount);
  await inPieces(rowCount, signal, (start, end) => {
    const piece = { rowCount: end - start, width, values: values.subarray(start * width, end * width) };
    nearest.set(nearestCentres(found, piece), start);
  });
  const sizes = sizesOf(nearest);
  const order = [...sizes.keys()].filter((group) => sizes[group] > 0).sort((a, b) => sizes[b] - sizes[a]);
  const places = sizes.map((_, group) => order.indexOf(group));
  return {
    centres: order.map((group) => found[group]),
    groups: nearest.map((group) => places[group]),
    sizes: order.map((group) => sizes[group]),
  };
}

function verdictOn(count: number, best: Trial | undefined): string {
  const groups = counted(count, "group");
  if (!best)
    return `These rows fall into no real groups. The ${groups} here are only a way to divide them, and another would do as well.`;
  if (best.count !== count)
    return `The rows are divided into ${groups}, as asked. They fall most clearly into ${best.count}.`;
  return best.silhouette >= 0.5
    ? `The rows fall into ${count} clear groups.`
    : `The rows fall into ${groups}, which overlap at their edges.`;
}

export async function findClusters(plan: DiscoveryPlan, points: Points, control: Control) {
  const { signal, onProgress } = control;
  const { count: asked, names } = plan.experiment.clusters ?? {};
  const { tried, sound, isParted, judgedRows, fits } = await tryCounts(plan, points, control);
  const real = sound.filter((trial) => standsOut(trial, judgedRows));
  const best = real.length > 0 ? clearest(real, isParted) : undefined;
  const wanted =
    asked ?? (best ?? bestBy(sound.length > 0 ? sound : tried, ({ silhouette }) => silhouette)).count;
  onProgress(0.4);

  const place = tried.findIndex(({ count }) => count === wanted);
  const fit =
    fits?.[place] ??
    (await control.thoroughly(points, [wanted], (fraction) => onProgress(0.4 + 0.5 * fraction)))[0];
  tried[place].inertia = fit.inertia;
  const { centres, ...membership } = await bySize(fit.centres, points, signal);
  const count = centres.length;
  if (count < (asked ?? 2)) {
    throw new InputError(
      `The rows are of only ${counted(count, "kind")} in these columns, too few for ${counted(asked ?? 2, "group")}.`,
    );
  }
  const groups = (await traitsOf(plan, membership, signal)).map((traits, group) => ({
    name: groupName(names, group),
    size: membership.sizes[group],
    sentence: sentenceOf(traits),
    traits,
  }));
  return {
    centres,
    verdict: verdictOn(count, best),
    clusters: { count, hasGroups: real.length > 0, tried, groups },
  };
}
