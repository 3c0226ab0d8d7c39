import { openSource } from "./open-source.ts";
import type { ColumnReading, Dialect } from "./reading.ts";
import type { ChosenContents } from "./source.ts";

/** The encodings that a file shows by itself. Any other was chosen for the training file, and holds again. */
const DETECTED_ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "windows-1252"];

/** A file of any format as text to score, with the model's way of reading fitted to that text. */
export async function openForScoring(
  file: Blob,
  readings: readonly ColumnReading[],
  trained: Dialect,
  { signal, chosen }: { signal?: AbortSignal; chosen?: ChosenContents },
) {
  const encoding = DETECTED_ENCODINGS.includes(trained.encoding) ? undefined : trained.encoding;
  const options = { ...chosen, encoding, header: trained.header || undefined, quotes: trained.quotes };
  const source = await openSource(file, { options, needed: readings.map(({ name }) => name), signal });
  const asItIs = (reading: ColumnReading) => reading;
  if (!source.settled) return { source, encoding, fitted: asItIs, dialect: trained };

  const { delimiter, decimal, header = trained.header } = source.settled;
  const dialect: Dialect = { ...trained, header, quotes: undefined };
  if (typeof decimal !== "string") return { source, encoding: "utf-8", fitted: asItIs, dialect };
  // Stored numbers have this mark, whichever the training file had.
  return {
    source,
    encoding: "utf-8",
    fitted: (reading: ColumnReading) => (reading.decimal ? { ...reading, decimal } : reading),
    dialect: { ...dialect, delimiter: delimiter!, decimal },
  };
}
