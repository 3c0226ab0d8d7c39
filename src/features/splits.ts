/** Seeded ways to divide rows. Rows go in and come out ascending; classes keep their shares. */
import { gather, indices } from "../base/arrays.ts";
import { draw, shuffleInPlace } from "../base/random.ts";
import { countBelow } from "../base/sort.ts";
import { TASKS } from "../base/task.ts";
import { isMostlyZero, type Dependence, type Fold, type Target } from "./feature.ts";
import { partition } from "./partition.ts";

/** Places in `rows`, class by class, and at random within a class. A regression has one stratum, or two if it is mostly 0. */
function strata(rows: Int32Array, { task, classes, labels }: Target, key: number): Int32Array[] {
  const { hasClasses } = TASKS[task];
  const isRare = !hasClasses && isMostlyZero(gather(labels, rows));
  const stratumOf = (place: number) =>
    hasClasses ? labels[rows[place]] : Number(isRare && labels[rows[place]] !== 0);
  const sizes = new Int32Array(isRare ? 2 : Math.max(1, classes.length));
  for (let place = 0; place < rows.length; place++) sizes[stratumOf(place)]++;
  const all = Array.from(sizes, (size) => new Int32Array(size));
  const order = shuffleInPlace(indices(rows.length), key);
  for (const place of order) all[stratumOf(place)][--sizes[stratumOf(place)]] = place;
  return all;
}

/** Holds out about `share` of each class, but never a class's last row. */
export function holdOut(rows: Int32Array, target: Target, share: number, key: number): Fold {
  const isHeld = new Uint8Array(rows.length);
  let seen = 0;
  let held = 0;
  for (const stratum of strata(rows, target, key)) {
    seen += stratum.length;
    // Rounding the running total keeps the whole at its share, however many classes there are.
    const size = Math.max(0, Math.min(stratum.length - 1, Math.round(seen * share) - held));
    for (const place of stratum.subarray(0, size)) isHeld[place] = 1;
    held += size;
  }
  return partition(rows, (place) => isHeld[place] === 1);
}

/** One fold for each number from 0 to foldCount − 1 that `foldOf` gives a place in `rows`. */
export function foldsFrom(rows: Int32Array, foldOf: Int32Array, foldCount: number): Fold[] {
  return Array.from({ length: foldCount }, (_, fold) => partition(rows, (place) => foldOf[place] === fold));
}

export function kFolds(rows: Int32Array, target: Target, foldCount: number, key: number): Fold[] {
  const foldOf = new Int32Array(rows.length);
  let dealt = 0;
  for (const stratum of strata(rows, target, key))
    for (const place of stratum) foldOf[place] = dealt++ % foldCount;
  return foldsFrom(rows, foldOf, foldCount);
}

/** Numbers the groups of `rows` from 0. A row with no group (a code of −1) is one of its own. */
function groupsOf(rows: Int32Array, codes: Int32Array): { groupOf: Int32Array; count: number } {
  const numbers = new Map<number, number>();
  let count = 0;
  const groupOf = rows.map((row) => {
    if (codes[row] < 0) return count++;
    if (!numbers.has(codes[row])) numbers.set(codes[row], count++);
    return numbers.get(codes[row])!;
  });
  return { groupOf, count };
}

export const groupCount = (rows: Int32Array, codes: Int32Array) => groupsOf(rows, codes).count;

/** Groups are shuffled among this many neighbours for each part, so that a seed matters and parts stay alike. */
const SHUFFLED_NEIGHBOURS = 2;

/**
 * Gives each place in `rows` a part, with whole groups in each and about its share of the rows. Groups are dealt in
 * order of their mean label, so that a few of them still give every part low ones and high ones.
 */
export function dealGroups(
  rows: Int32Array,
  codes: Int32Array,
  labels: Float64Array,
  shares: readonly number[],
  key: number,
): Int32Array {
  const { groupOf, count } = groupsOf(rows, codes);
  const [sizes, sums] = [new Int32Array(count), new Float64Array(count)];
  groupOf.forEach((group, place) => {
    sizes[group]++;
    sums[group] += labels[rows[place]];
  });
  const order = shuffleInPlace(indices(count), key).sort((a, b) => sums[a] / sizes[a] - sums[b] / sizes[b]);
  const stretch = SHUFFLED_NEIGHBOURS * shares.length;
  for (let first = 0; first < count; first += stretch)
    shuffleInPlace(order.subarray(first, first + stretch), draw(key, first));
  // A group that would fill a part must be placed before the small ones, which can then even the parts out.
  const isLarge = (group: number) =>
    sizes[group] > Math.max(3 / count, Math.min(...shares) / 4) * rows.length;
  const large = order.filter(isLarge).sort((a, b) => sizes[b] - sizes[a]);

  const filled = shares.map(() => 0);
  const partOf = new Int32Array(count);
  [...large, ...order.filter((group) => !isLarge(group))].forEach((group, dealt) => {
    const mustFill = count - dealt <= filled.filter((size) => size === 0).length;
    const fullness = filled.map((size, part) =>
      mustFill && size > 0 ? Infinity : (size + sizes[group] / 2) / shares[part],
    );
    partOf[group] = fullness.indexOf(Math.min(...fullness));
    filled[partOf[group]] += sizes[group];
  });
  return gather(partOf, groupOf);
}

const equalShares = (count: number) => new Array<number>(count).fill(1 / count);

/** For each share of the rows, the time before which about that share lies. Rows of one time stay together. */
export function timeCuts(rows: Int32Array, times: Float64Array, shares: number[]): number[] {
  const sorted = gather(times, rows).sort();
  return shares.map((share) => sorted[Math.round(share * rows.length)] ?? Infinity);
}

/** Parts that keep a group, or a stretch of time, together. */
export function dependentParts(
  rows: Int32Array,
  { labels }: Target,
  dependence: Dependence,
  partCount: number,
  key: number,
): Int32Array {
  const shares = equalShares(partCount);
  if ("groups" in dependence) return dealGroups(rows, dependence.groups, labels, shares, key);
  const starts = shares.slice(1).map((share, part) => share * (part + 1));
  const cuts = Float64Array.from(timeCuts(rows, dependence.times, starts));
  return rows.map((row) => countBelow(cuts, dependence.times[row], true));
}

/** About `share` of the rows: whole groups, the latest rows, or else a stratified sample. */
export function holdOutShare(
  rows: Int32Array,
  target: Target,
  dependence: Dependence | undefined,
  share: number,
  key: number,
): Fold {
  if (!dependence || share === 0) return holdOut(rows, target, share, key);
  if ("groups" in dependence) {
    const parts = dealGroups(rows, dependence.groups, target.labels, [1 - share, share], key);
    return partition(rows, (place) => parts[place] === 1);
  }
  const [cut] = timeCuts(rows, dependence.times, [1 - share]);
  return partition(rows, (place) => dependence.times[rows[place]] >= cut);
}

/** Each span is a pair of shares of the rows in time. Its fold trains on all the rows before it. */
export function timeFolds(rows: Int32Array, times: Float64Array, spans: [number, number][]): Fold[] {
  const cuts = timeCuts(rows, times, spans.flat());
  return spans.map((_, span) => {
    const [start, end] = cuts.slice(2 * span);
    return {
      train: rows.filter((row) => times[row] < start),
      holdout: rows.filter((row) => times[row] >= start && (times[row] < end || times[row] === start)),
    };
  });
}
