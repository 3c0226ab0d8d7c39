/** The sparse part of a design matrix: a slot for each word and pair of a text column. */
import { pause } from "../../base/pause.ts";
import { shareableBuffer } from "../../platform/memory.ts";
import type { CategoryFeature } from "../feature.ts";
import { corpusOf, frequencyOf, termOf, unitOf } from "./corpus.ts";

/** Row i is entries `starts[i]` to `starts[i + 1]`. The rows that pad the last tile weigh nothing, and are never read. */
export interface SparseRows {
  starts: Int32Array;
  slots: Int32Array;
  values: Float32Array;
}

export interface TextSlots {
  kind: "text";
  feature: CategoryFeature;
  firstSlot: number;
  /** The corpus's term in each slot from the first on. */
  terms: Int32Array;
}

/** A term in fewer rows has no weight. */
export const LEAST_ROWS = 2;

export const ROWS_A_PAUSE = 500;

const NO_ENTRIES = new Uint32Array();

/** Slots follow the rows' own order, so that no other row's text can change a fit. */
export async function packText(
  feature: CategoryFeature,
  rows: Int32Array,
  firstSlot: number,
  signal?: AbortSignal,
): Promise<{ sparse: SparseRows; layout: TextSlots }> {
  const corpus = corpusOf(feature.levels);
  const texts: Uint32Array[] = [];
  for (const row of rows) {
    if (texts.length % ROWS_A_PAUSE === 0) await pause(signal);
    texts.push(feature.codes[row] < 0 ? NO_ENTRIES : corpus.entriesOf(feature.codes[row]));
  }
  const rowCounts = new Int32Array(corpus.terms.length);
  for (const entries of texts) for (let at = 0; at < entries.length; at++) rowCounts[termOf(entries[at])]++;
  // A rare word still has pieces that are not.
  const keptCounts = rowCounts.map((count, term) => (count >= LEAST_ROWS || corpus.pieces[term] ? count : 0));
  const bytes = 4 * keptCounts.reduce((sum, count) => sum + count, 0);
  const starts = new Int32Array(shareableBuffer(4 * (rows.length + 1)));
  const [slots, values] = [new Int32Array(shareableBuffer(bytes)), new Float32Array(shareableBuffer(bytes))];
  const slotOf = new Int32Array(rowCounts.length);
  const terms: number[] = [];
  function write(entries: Uint32Array, end: number): number {
    const unit = unitOf(entries);
    for (let at = 0; at < entries.length; at++) {
      const term = termOf(entries[at]);
      if (keptCounts[term] === 0) continue;
      slots[end] = slotOf[term] ||= firstSlot + terms.push(term) - 1;
      values[end++] = frequencyOf(entries[at], unit);
    }
    return end;
  }
  for (const [place, entries] of texts.entries()) {
    if (place % ROWS_A_PAUSE === 0) await pause(signal);
    starts[place + 1] = write(entries, starts[place]);
  }
  const layout: TextSlots = { kind: "text", feature, firstSlot, terms: Int32Array.from(terms) };
  return { sparse: { starts, slots, values }, layout };
}
