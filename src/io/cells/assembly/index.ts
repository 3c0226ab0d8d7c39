/** The reader's hot loops. A cell is a span of UTF-8: its start and its end, and a column's spans lie `stride` bytes apart. */
export { readDates } from "./dates";
export { readDecimals } from "./decimals";
export { codeCells } from "./levels";
export { breaks, copyBeyondAscii, split } from "./split";
