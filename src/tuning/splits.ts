/** Seeded ways to divide rows. Rows go in and come out ascending; classes keep their shares. */
import { gather, indicesWhere } from "../base/arrays.ts";
import { shuffleInPlace } from "../base/random.ts";
import type { Fold, Target } from "../features/feature.ts";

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

export function partition(rows: Int32Array, isHeldOut: (place: number) => boolean): Fold {
  const side = (heldOut: boolean) =>
    gather(
      rows,
      indicesWhere(rows.length, (place) => isHeldOut(place) === heldOut),
    );
  return { train: side(false), holdout: side(true) };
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
