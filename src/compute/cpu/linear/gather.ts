/** Packs a mini-batch's rows into tiles of their own, so that the kernels' work falls with its size. */
import { draw } from "../../../base/random.ts";
import { TILE_ROWS, tiled, type SlotTable } from "../../../features/slots.ts";
import type { MiniBatch } from "../../linear/batches.ts";

/** Row weights, classes, dense slots, indicators. Places past the last row weigh nothing. */
function fillTile(table: SlotTable, rows: Int32Array, tile: Float64Array): number {
  const { weights, classes, dense, denseCount, indicators, categoryCount } = table;
  const slotsAt = tile.byteOffset + (2 + denseCount) * TILE_ROWS * 8;
  const slots = new Int32Array(tile.buffer, slotsAt, categoryCount * TILE_ROWS);
  if (rows.length < TILE_ROWS) tile.fill(0);
  let totalWeight = 0;
  for (let place = 0; place < rows.length; place++) {
    const row = rows[place];
    totalWeight += tile[place] = weights[row];
    tile[TILE_ROWS + place] = classes[row];
    const [firstValue, firstSlot] = [tiled(row, denseCount), tiled(row, categoryCount)];
    for (let at = 0; at < denseCount * TILE_ROWS; at += TILE_ROWS)
      tile[2 * TILE_ROWS + at + place] = dense[firstValue + at];
    for (let at = 0; at < slots.length; at += TILE_ROWS) slots[at + place] = indicators[firstSlot + at];
  }
  return totalWeight;
}

/** Calls `onFilled` each time that `tile` holds further rows. Returns the batch's total weight. */
export function gatherBatch(
  table: SlotTable,
  rows: Int32Array,
  { key, limit }: MiniBatch,
  tile: Float64Array,
  onFilled: () => void,
): number {
  const { rowIds } = table;
  const drawn = new Int32Array(TILE_ROWS);
  let totalWeight = 0;
  for (let index = 0; index < rows.length;) {
    let count = 0;
    for (; index < rows.length && count < TILE_ROWS; index++) {
      drawn[count] = rows[index];
      count += +(draw(key, rowIds[rows[index]]) <= limit);
    }
    totalWeight += fillTile(table, drawn.subarray(0, count), tile);
    onFilled();
  }
  return totalWeight;
}
