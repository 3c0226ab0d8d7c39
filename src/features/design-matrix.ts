/**
 * The design matrix, which every fold and trial of a search reads. Nothing in it is fitted: a fold's imputing,
 * scaling and one-hot encoding are a linear map over its columns, called slots (see `terms.ts`).
 */
import { gather } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { TASKS } from "../base/task.ts";
import { shareableBuffer } from "../platform/memory.ts";
import { isText, type CategoryFeature, type Dataset } from "./feature.ts";
import { kindOf } from "./from-table.ts";
import { countLevels } from "./levels.ts";
import { packText, type SparseRows, type TextSlots } from "./text/slots.ts";

export const TILE_ROWS = 256;
/** The slot that is 1 in every row. */
export const CONSTANT_SLOT = 0;

/**
 * A row is a vector of `slotCount` slots. The first `denseCount` are stored as numbers. The others are
 * indicators, stored as the one slot that is 1 for each category, and then the words of free text. Rows are padded to whole tiles.
 */
export interface DesignMatrix {
  tileCount: number;
  slotCount: number;
  denseCount: number;
  categoryCount: number;
  /** Of each category. */
  firstSlots: number[];
  /** Tile × dense slot × row, each from −2 to 2. */
  dense: Float64Array;
  /** Tile × category × row. A later category has later slots. */
  indicators: Int32Array;
  /** For each column of free text. */
  sparse: SparseRows[];
  /** Each row's class, or its amount over `labelUnit`. For losses of the residual, an amount is a dense slot too. */
  labels: Float64Array;
  /** Brings amounts near 1, for float32. */
  labelUnit: number;
  /** The largest is 1, so that unweighted rows are counted exactly. */
  weights: Float64Array;
  /** Each row's number in the data, which keys its draws whatever other rows the table holds. */
  rowIds: Int32Array;
}

/** The slot holds (value − shift) / unit, so that float32 still tells 1700000000 from 1700000060. */
export interface NumberSlots {
  kind: "number";
  values: Float64Array;
  slot: number;
  shift: number;
  unit: number;
  /** Is 1 where the value is present, and both slots are 0 elsewhere. CONSTANT_SLOT when none is missing. */
  presentSlot: number;
}

export interface CategorySlots {
  kind: "category";
  feature: CategoryFeature;
  /** Every row has one of these. Missing values and the levels that no row has share the first. */
  slots: number[];
  slotOfCode: Int32Array;
}

export interface DesignLayout {
  features: (NumberSlots | CategorySlots | TextSlots)[];
  /** Of a regression. */
  target?: NumberSlots;
}

const MEDIAN_SAMPLE = 255;

/** The shift is a median, which an outlier in one fold cannot drag away from the other folds' values. */
function placeNumber(values: Float64Array, rows: Int32Array, slot: number): NumberSlots {
  let least = Infinity;
  let most = -Infinity;
  let present = 0;
  const sample: number[] = [];
  const stride = Math.ceil(rows.length / MEDIAN_SAMPLE);
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index]];
    if (Number.isNaN(value)) continue;
    if (value < least) least = value;
    if (value > most) most = value;
    if (present++ === sample.length * stride) sample.push(value);
  }
  const shift = sample.sort((a, b) => a - b)[sample.length >> 1] ?? 0;
  const reach = Math.max(most - shift, shift - least);
  const unit = reach > 0 ? 2 ** Math.min(Math.floor(Math.log2(reach)), 1023) : 1;
  const presentSlot = present < rows.length ? slot + 1 : CONSTANT_SLOT;
  return { kind: "number", values, slot, shift, unit, presentSlot };
}

/** Where `row` of the first of `width` columns is stored; each further column is TILE_ROWS on. */
export function tiled(row: number, width: number): number {
  const inTile = row % TILE_ROWS;
  return (row - inTile) * width + inTile;
}

function writeNumber({ dense, denseCount }: DesignMatrix, column: NumberSlots, rows: Int32Array): void {
  const { values, slot, shift, unit, presentSlot } = column;
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index]];
    if (Number.isNaN(value)) continue;
    const first = tiled(index, denseCount);
    dense[first + slot * TILE_ROWS] = (value - shift) / unit;
    dense[first + presentSlot * TILE_ROWS] = 1;
  }
}

/** Gives the category the next free slots of the table. */
function addCategory(table: DesignMatrix, place: number, feature: CategoryFeature, rows: Int32Array) {
  const spare = table.slotCount++;
  table.firstSlots.push(spare);
  const slotOfCode = countLevels(feature, rows).map((count) => (count > 0 ? table.slotCount++ : spare));
  const { indicators, categoryCount, tileCount } = table;
  const { codes } = feature;
  for (let index = 0; index < tileCount * TILE_ROWS; index++) {
    const code = index < rows.length ? codes[rows[index]] : -1;
    indicators[tiled(index, categoryCount) + place * TILE_ROWS] = code < 0 ? spare : slotOfCode[code];
  }
  const slots = Array.from({ length: table.slotCount - spare }, (_, index) => spare + index);
  return { kind: "category" as const, feature, slots, slotOfCode };
}

function emptyTable(rowCount: number, denseCount: number, categoryCount: number): DesignMatrix {
  const tileCount = Math.ceil(rowCount / TILE_ROWS);
  const columns = (count: number, bytes: number) => shareableBuffer(tileCount * TILE_ROWS * count * bytes);
  return {
    tileCount,
    slotCount: denseCount,
    denseCount,
    categoryCount,
    firstSlots: [],
    sparse: [],
    dense: new Float64Array(columns(denseCount, 8)),
    indicators: new Int32Array(columns(categoryCount, 4)),
    labels: new Float64Array(columns(1, 8)),
    labelUnit: 1,
    weights: new Float64Array(columns(1, 8)),
    rowIds: new Int32Array(columns(1, 4)),
  };
}

/** Row i of the table is `rows[i]` of the data. */
export async function packDesignMatrix(
  data: Dataset,
  rows: Int32Array,
  signal?: AbortSignal,
): Promise<{ table: DesignMatrix; layout: DesignLayout }> {
  const numbers: NumberSlots[] = [];
  let denseCount = CONSTANT_SLOT + 1;
  const sources = data.features.flatMap((feature) => (feature.kind === "number" ? [feature.values] : []));
  const categoryCount = data.features.filter((feature) => kindOf(feature) === "category").length;
  const isRegression = TASKS[data.target.task].isAmount;
  for (const values of isRegression ? [...sources, data.target.labels] : sources) {
    const column = placeNumber(values, rows, denseCount);
    denseCount = Math.max(column.slot, column.presentSlot) + 1;
    numbers.push(column);
    await pause(signal);
  }

  const table = emptyTable(rows.length, denseCount, categoryCount);
  table.rowIds.set(rows);
  const { labels } = data.target;
  if (isRegression)
    table.labelUnit = rows.reduce((sum, row) => sum + Math.abs(labels[row]) / rows.length, 0) || 1;
  const heaviest = data.weights
    ? gather(data.weights, rows).reduce((most, weight) => Math.max(most, weight), 0)
    : 1;
  for (let index = 0; index < rows.length; index++) {
    table.dense[tiled(index, denseCount) + CONSTANT_SLOT * TILE_ROWS] = 1;
    table.weights[index] = data.weights ? data.weights[rows[index]] / heaviest : 1;
    table.labels[index] = labels[rows[index]] / table.labelUnit;
  }
  for (const column of numbers) {
    await pause(signal);
    writeNumber(table, column, rows);
  }

  const features: DesignLayout["features"] = [];
  let [numbered, categories] = [0, 0];
  for (const [index, feature] of data.features.entries()) {
    await pause(signal);
    if (feature.kind === "number") features[index] = numbers[numbered++];
    else if (!feature.isText) features[index] = addCategory(table, categories++, feature, rows);
  }
  for (const [index, feature] of data.features.entries()) {
    if (!isText(feature)) continue;
    const { sparse, layout } = await packText(feature, rows, table.slotCount, signal);
    table.sparse.push(sparse);
    table.slotCount += layout.terms.length;
    features[index] = layout;
  }
  return { table, layout: { features, target: isRegression ? numbers.at(-1) : undefined } };
}
