/** Which rows a step of SGD sees. Each row is drawn on its own, so every back end and thread finds the same ones. */
import { draw } from "../../base/random.ts";

/** The rows whose `draw(key, row id)` is at most `limit`. */
export interface MiniBatch {
  key: number;
  limit: number;
}

export const EVERY_ROW: MiniBatch = { key: 0, limit: 2 ** 32 - 1 };

export function miniBatchOf(key: number, iteration: number, fraction: number): MiniBatch {
  return { key: draw(key, iteration), limit: Math.ceil(fraction * 2 ** 32) - 1 };
}
