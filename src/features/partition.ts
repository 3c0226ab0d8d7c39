import type { Fold } from "./feature.ts";

export function partition(rows: Int32Array, isHeldOut: (place: number) => boolean): Fold {
  const both = new Int32Array(rows.length);
  let front = 0;
  let back = rows.length;
  for (let place = 0; place < rows.length; place++) {
    // Written at both ends and kept at one, since a branch on a random split cannot be predicted.
    both[front] = both[back - 1] = rows[place];
    const heldOut = Number(isHeldOut(place));
    front += 1 - heldOut;
    back -= heldOut;
  }
  return { train: both.slice(0, front), holdout: both.slice(front).reverse() };
}
