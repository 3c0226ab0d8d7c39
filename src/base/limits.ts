/** Every fixed limit on what users bring, and the words of a refusal. docs/reference/limits.md repeats them. */
import { InputError } from "./errors.ts";
import { byteSize, count } from "./words.ts";

export const LIMITS = {
  fileBytes: 500e9,
  /** Of a gzip or zip file's content. What must be held whole is also checked against memory. */
  unzippedBytes: 500e9,
  /** Row numbers have 32 bits. */
  rows: 2_000_000_000,
  columns: 1_000_000,
  /** Also of a whole row. Half of V8's longest string, since an unfinished row is retried at twice its length. */
  cellCharacters: 250_000_000,
  /** In one column. V8's Map, in which levels are looked up, holds no more. */
  distinctTexts: 2 ** 24 - 1,
  /** These three keep the parser and the evaluator far from the stack's end. */
  expressionNesting: 100,
  expressionDepth: 1000,
  expressionCharacters: 200_000,
  formulaNesting: 50,
  formulaTerms: 2000,
  /** Of free text: what is read of each cell, and what a run may then have in all. */
  readCharacters: 50_000,
  textCharacters: 300_000_000,
  /** Of either table of a join, or of one that is grouped; and those rows × the columns that the step makes. */
  joinedRows: 50_000_000,
  joinedCells: 1_000_000_000,
  classes: 256,
  /** With no target: the groups, the encoded columns, and rows × those columns. */
  groups: 100,
  dimensions: 5000,
  pointValues: 400_000_000,
  networkFeatures: 10_000,
  /** Of one model's networks together. Its file takes 20 characters for each. */
  networkWeights: 20_000_000,
  /** For each model. */
  gridCells: 10_000,
  /** Folds × rows: each fold keeps its own list of rows. */
  foldRows: 200_000_000,
  columnFolds: 100,
  leaveOneOutRows: 2000,
  /** Of scored rows that are held to be sorted, filtered or ranked. */
  heldCells: 20_000_000,
  /** Rows × classes. Exact curves need every prediction at once. */
  comparedPredictions: 50_000_000,
  /** Of a forecast: the periods ahead, series × periods ahead, and series × periods of history. */
  horizon: 10_000,
  forecastValues: 1_000_000,
  historyValues: 100_000_000,
  /** In periods. The work of finding a pattern grows with its square. */
  season: 2100,
} as const;

/** Enough to learn from, and quick to train on. */
const USUAL_SAMPLE_ROWS = 1_000_000;

const SPARK_ADVICE = "train on every row in Spark (tabfit export spark)";

/** A refusal that a sample gets past. `rowsThatFit` is how many rows would leave room to train. */
export function tooLarge(cause: string, rowsThatFit = USUAL_SAMPLE_ROWS): InputError {
  const most = Math.max(1, Math.min(rowsThatFit, USUAL_SAMPLE_ROWS));
  const unit = 10 ** Math.floor(Math.log10(most));
  const rows = Math.floor(most / unit) * unit;
  const error = new InputError(
    `${cause} Read a sample of ${count(rows, "row")} (--sample on the command line), or ${SPARK_ADVICE}.`,
  );
  error.remedies = [{ label: "Read a sample", read: { sample: { rows, fraction: undefined } } }];
  return error;
}

type Size = Partial<Record<"fileBytes" | "unzippedBytes" | "rows" | "columns" | "cellCharacters", number>>;

/** Refuses a file of which any given measure is past its limit. */
export function requireWithinLimits(size: Size): void {
  const isPast = (measure: keyof Size) => (size[measure] ?? 0) > LIMITS[measure];
  const refuse = (cause: string, most: string, wayOn = `Split the file, or ${SPARK_ADVICE}.`) => {
    throw new InputError(`${cause}, and Tabfit reads at most ${most}. ${wayOn}`);
  };
  if (isPast("fileBytes")) refuse(`The file has ${byteSize(size.fileBytes!)}`, byteSize(LIMITS.fileBytes));
  if (isPast("unzippedBytes")) {
    refuse(`The file unzips to ${byteSize(size.unzippedBytes!)} or more`, byteSize(LIMITS.unzippedBytes));
  }
  if (isPast("rows")) refuse(`The file has ${count(size.rows!, "row")} or more`, count(LIMITS.rows, "row"));
  if (isPast("columns")) {
    const wayOn = "Check its delimiter and its line ends.";
    refuse(`The file has ${count(size.columns!, "column")}`, count(LIMITS.columns, "column"), wayOn);
  }
  if (isPast("cellCharacters")) {
    const wayOn = 'Look for a quote (") that is never closed, or for missing line ends.';
    refuse("A cell or a row is too long", count(LIMITS.cellCharacters, "character"), wayOn);
  }
}
