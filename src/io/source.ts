/**
 * Every format reaches the one reader as delimited text, made as it is needed. So types, missing values, limits,
 * sampling and scoring work alike for all, and the same table reads the same from any of them.
 */
import type { Notice } from "../base/notice.ts";
import type { Content } from "./bytes.ts";
import type { ReadOptions } from "./read-options.ts";
import type { ReadControl } from "./reading.ts";

/** The tables that a file holds, where it has several. */
export interface Contents {
  /** The reading option that chooses among them. */
  option: "sheet" | "file";
  names: string[];
  read: string[];
}

export type ChosenContents = Pick<ReadOptions, Contents["option"]>;

export interface Source {
  content: Content;
  /** Absent where any of the rows come from a text file. */
  format?: "parquet" | "excel";
  /** What the format settles, whatever the options say. Absent for the user's own text. */
  settled?: Pick<ReadOptions, "delimiter" | "decimal" | "encoding" | "quotes" | "titleLines" | "header">;
  /** A row of missing cells is a row, not a gap in the layout. */
  keepEmptyRows?: boolean;
  contents?: Contents[];
  /** Complete once the content has been read. */
  notices(): Notice[];
}

export interface SourceRequest extends Pick<ReadControl, "signal"> {
  options: ReadOptions;
  /** When scoring, the columns that the model needs. They choose among sheets and files. */
  needed?: readonly string[];
}
