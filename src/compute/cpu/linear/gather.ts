/** Packs a mini-batch's rows into tiles of their own, so that the kernels' work falls with its size. */
import { TILE_ROWS, tiled, type DesignMatrix } from "../../../features/design-matrix.ts";

/** Row weights, labels, dense slots, indicators. Places past the last row weigh nothing. Returns the total weight. */
export function gatherTile(
  table: DesignMatrix,
  weights: Float64Array,
  rows: Int32Array,
  tile: Float64Array,
): number {
  const { labels, dense, denseCount, indicators, categoryCount } = table;
  const slotsAt = tile.byteOffset + (2 + denseCount) * TILE_ROWS * 8;
  const slots = new Int32Array(tile.buffer, slotsAt, categoryCount * TILE_ROWS);
  tile.fill(0, 0, TILE_ROWS);
  let totalWeight = 0;
  for (let place = 0; place < rows.length; place++) {
    const row = rows[place];
    totalWeight += tile[place] = weights[row];
    if (weights[row] === 0) continue;
    tile[TILE_ROWS + place] = labels[row];
    const firstValue = tiled(row, denseCount);
    const firstSlot = tiled(row, categoryCount);
    for (let at = 0; at < denseCount * TILE_ROWS; at += TILE_ROWS)
      tile[2 * TILE_ROWS + at + place] = dense[firstValue + at];
    for (let at = 0; at < slots.length; at += TILE_ROWS) slots[at + place] = indicators[firstSlot + at];
  }
  return totalWeight;
}
