import type { Remedy } from "../base/notice.ts";
import type { ReadOptions } from "./read-options.ts";

/** Where an option is set, in words that hold in the app and on the command line. */
export function whereToSet(option: keyof ReadOptions): string {
  return `in the reading options (read.${option} in an experiment file)`;
}

/** The same for a workbook's sheet or an archive's file. */
export function whereToChoose(option: "sheet" | "file"): string {
  return `above the table (read.${option} in an experiment file)`;
}

/** The one-click way to set it. */
export function readingRemedy(label: string, read: ReadOptions): Remedy {
  return { label, read };
}
