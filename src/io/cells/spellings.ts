/** More values than this are not taken for labels. */
const MOST_VALUES = 32;
/** Saves most look-ups in a map. */
const recent = new Float64Array(64);

/** How a number column of few values first spelt each, such as `+1` or `1.0`, for when they are class labels. */
export class Spellings {
  /** Nothing once there are too many. */
  byValue: Map<number, string> | undefined = new Map();

  /** Most columns prove to have too many values before any cell is asked for. */
  noteRows(values: Float64Array, cellOf: (row: number) => string): void {
    const { byValue } = this;
    if (!byValue) return;
    const firstRows: number[] = [];
    recent.fill(NaN);
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      const slot = (value * 101) & 63;
      if (recent[slot] === value || Number.isNaN(value)) continue;
      recent[slot] = value;
      if (byValue.has(value) || firstRows.some((first) => values[first] === value)) continue;
      if (firstRows.push(row) + byValue.size > MOST_VALUES) return void (this.byValue = undefined);
    }
    for (const row of firstRows) this.note(values[row], cellOf(row));
  }

  /** Adds what was met in later rows. */
  join(later: Spellings["byValue"]): void {
    if (!later) this.byValue = undefined;
    later?.forEach((cell, value) => this.note(value, cell));
  }

  note(value: number, cell: string): void {
    if (!this.byValue || Number.isNaN(value) || this.byValue.has(value)) return;
    if (this.byValue.set(value, cell.trim()).size > MOST_VALUES) this.byValue = undefined;
  }
}

/** For spreading into a column: the spellings, unless they are all the clean ones. */
export function asWritten(byValue: Spellings["byValue"]): { written?: Map<number, string> } {
  const isClean = [...(byValue ?? [])].every(([value, cell]) => cell === String(value));
  return isClean ? {} : { written: byValue };
}
