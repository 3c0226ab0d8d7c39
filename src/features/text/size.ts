/** How much a column of free text adds to a job. */
import { gather, total } from "../../base/arrays.ts";
import { memoised } from "../../base/memoise.ts";
import { LIMITS } from "../../base/limits.ts";
import { canShareMemory } from "../../platform/memory.ts";
import { isText, type CategoryFeature, type Dataset } from "../feature.ts";

/** Those that are read. */
const charactersOf = (levels: readonly string[], codes: Int32Array) =>
  codes.reduce(
    (sum, code) => (code < 0 ? sum : sum + Math.min(levels[code].length, LIMITS.readCharacters)),
    0,
  );

const charactersIn = memoised(({ levels, codes }: CategoryFeature) => charactersOf(levels, codes));

export const textCharacters = ({ features }: Dataset) =>
  total(features.filter(isText).map((feature) => charactersIn(feature)));

/** English has a word or a pair for about every third character. */
const CHARACTERS_A_CELL = 3;

export const textCells = (data: Dataset) => textCharacters(data) / CHARACTERS_A_CELL;

export const textCellsIn = ({ features }: Dataset, rows: Int32Array) =>
  total(features.filter(isText).map(({ levels, codes }) => charactersOf(levels, gather(codes, rows)))) /
  CHARACTERS_A_CELL;

/** Measured on English reviews: the texts, their corpus and the scores' weights. */
const KEPT_A_CHARACTER = 16;
/** A slot and a value. */
const CELL_BYTES = 8;
/** A fold's, its parts' or its trials'. */
const MOST_FITS_AT_ONCE = 20;

/** Every learner fits linear models of the words, and each thread that does so copies the sparse slots. */
export function textBytes(data: Dataset, threads: number): { kept: number; fitting: number } {
  const copies = 1 + Math.min(threads, MOST_FITS_AT_ONCE) * (canShareMemory ? 1 : 2);
  return { kept: KEPT_A_CHARACTER * textCharacters(data), fitting: copies * CELL_BYTES * textCells(data) };
}
