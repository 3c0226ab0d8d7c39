/** How much a column of free text adds to a job. */
import { memoised } from "../../base/memoise.ts";
import { LIMITS } from "../../base/limits.ts";
import { isText, type Dataset, type Feature } from "../feature.ts";

/** Those that are read, in all rows. 0 for a column that is not free text. */
export const charactersIn = memoised((feature: Feature) => {
  if (!isText(feature)) return 0;
  const lengthOf = (code: number) => Math.min(feature.levels[code].length, LIMITS.readCharacters);
  return feature.codes.reduce((sum, code) => (code < 0 ? sum : sum + lengthOf(code)), 0);
});

/** English has a word or a pair for about every third character. */
const CHARACTERS_A_CELL = 3;

export const textCells = ({ features }: Dataset) =>
  features.reduce((sum, feature) => sum + charactersIn(feature), 0) / CHARACTERS_A_CELL;
