/** Points by row, and by dimension. */
import { indices } from "../base/arrays.ts";
import type { Points } from "../compute/clusters/jobs.ts";

export const columnsOf = ({ rowCount, width, values }: Points): Float64Array[] =>
  Array.from(indices(width), (at) => new Float64Array(rowCount).map((_, row) => values[row * width + at]));

export function fromColumns(columns: readonly Float64Array[]): Points {
  const [rowCount, width] = [columns[0].length, columns.length];
  const values = new Float32Array(rowCount * width).map(
    (_, at) => columns[at % width][Math.floor(at / width)],
  );
  return { rowCount, width, values };
}

export function takePoints({ width, values }: Points, rows: Int32Array): Points {
  const taken = new Float32Array(rows.length * width);
  rows.forEach((row, at) => taken.set(values.subarray(row * width, (row + 1) * width), at * width));
  return { rowCount: rows.length, width, values: taken };
}
