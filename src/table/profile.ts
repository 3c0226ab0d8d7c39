import type { ColumnType } from "./column.ts";

/** What a column's header shows. Small, whatever the column's size. */
export interface ColumnProfile {
  name: string;
  type: ColumnType;
  missing: number;
  distinct: number;
  /** Of integer, number and datetime columns that have a value. */
  statistics?: {
    min: number;
    max: number;
    mean: number;
    deviation: number;
    quartiles: [number, number, number];
  };
  distribution:
    | { kind: "histogram"; /** One more than the counts. */ edges: number[]; counts: number[] }
    | { kind: "levels"; /** The commonest first. */ top: { label: string; count: number }[]; other: number };
}
