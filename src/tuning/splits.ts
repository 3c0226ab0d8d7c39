/** Seeded ways to divide rows. Rows go in and come out ascending; classes keep their shares. */
import { gather, groupBy, indices } from "../base/arrays.ts";
import { shuffleInPlace } from "../base/random.ts";
import type { Fold, Target } from "../features/feature.ts";
import { partition } from "../features/partition.ts";

/** Places in `rows`, class by class, and at random within a class. A regression has one stratum. */
function strata(rows: Int32Array, { task, classes, labels }: Target, key: number): Int32Array[] {
  const stratumOf = (place: number) => (task === "regression" ? 0 : labels[rows[place]]);
  const sizes = new Int32Array(Math.max(1, classes.length));
  for (let place = 0; place < rows.length; place++) sizes[stratumOf(place)]++;
  const all = Array.from(sizes, (size) => new Int32Array(size));
  const order = shuffleInPlace(
    rows.map((_, place) => place),
    key,
  );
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

/** Each group's places in `rows`, in a random order of groups. A row with no group (a code of −1) is one of its own. */
function shuffledGroups(rows: Int32Array, codes: Int32Array, key: number): number[][] {
  const groups = groupBy([...rows.keys()], (place) =>
    String(codes[rows[place]] < 0 ? -1 - place : codes[rows[place]]),
  );
  return Array.from(shuffleInPlace(indices(groups.length), key), (index) => groups[index]);
}

export function groupCount(rows: Int32Array, codes: Int32Array): number {
  return shuffledGroups(rows, codes, 0).length;
}

/** Holds out whole groups, as near to `share` of the rows as they allow, and never all of them. */
export function holdOutGroups(rows: Int32Array, codes: Int32Array, share: number, key: number): Fold {
  const isHeld = new Uint8Array(rows.length);
  let lacking = Math.round(share * rows.length);
  let held = 0;
  for (const group of shuffledGroups(rows, codes, key).slice(1)) {
    if (lacking <= 0 || (held > 0 && group.length > 2 * lacking)) continue;
    for (const place of group) isHeld[place] = 1;
    lacking -= group.length;
    held++;
  }
  return partition(rows, (place) => isHeld[place] === 1);
}

/** No group is on both sides of a fold. The largest groups are dealt first, each to the fold with the fewest rows. */
export function groupFolds(rows: Int32Array, codes: Int32Array, foldCount: number, key: number): Fold[] {
  const foldOf = new Int32Array(rows.length);
  const sizes = new Array<number>(foldCount).fill(0);
  for (const group of shuffledGroups(rows, codes, key).sort((a, b) => b.length - a.length)) {
    const fold = sizes.indexOf(Math.min(...sizes));
    sizes[fold] += group.length;
    for (const place of group) foldOf[place] = fold;
  }
  return foldsFrom(rows, foldOf, foldCount);
}

/** For each share of the rows, the time before which about that share lies. Rows of one time stay together. */
function timeCuts(rows: Int32Array, times: Float64Array, shares: number[]): number[] {
  const sorted = gather(times, rows).sort();
  return shares.map((share) => sorted[Math.round(share * rows.length)] ?? Infinity);
}

export function holdOutLatest(rows: Int32Array, times: Float64Array, share: number): Fold {
  const [cut] = timeCuts(rows, times, [1 - share]);
  return partition(rows, (place) => times[rows[place]] >= cut);
}

/** Cuts time into foldCount + 1 spans. Each fold trains on the spans before its own. */
export function timeFolds(rows: Int32Array, times: Float64Array, foldCount: number): Fold[] {
  const cuts = timeCuts(
    rows,
    times,
    Array.from({ length: foldCount + 1 }, (_, span) => (span + 1) / (foldCount + 1)),
  );
  return cuts.slice(1).map((end, fold) => ({
    train: rows.filter((row) => times[row] < cuts[fold]),
    holdout: rows.filter((row) => times[row] >= cuts[fold] && times[row] < end),
  }));
}
