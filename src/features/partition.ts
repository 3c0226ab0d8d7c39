import { gather, indicesWhere } from "../base/arrays.ts";
import type { Fold } from "./feature.ts";

export function partition(rows: Int32Array, isHeldOut: (place: number) => boolean): Fold {
  const side = (heldOut: boolean) =>
    gather(
      rows,
      indicesWhere(rows.length, (place) => isHeldOut(place) === heldOut),
    );
  return { train: side(false), holdout: side(true) };
}
