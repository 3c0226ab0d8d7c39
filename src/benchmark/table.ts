/** A race's results as text. The page runs this file, so it imports nothing of the engine. */
import { count } from "../base/words.ts";
import type { Comparison, Lap } from "./race.ts";

export interface Machine {
  threads: number;
  /** Null where there is none. */
  adapter: { name: string; software: boolean } | null;
}

export const SOFTWARE_WARNING =
  "This adapter is software: it imitates a GPU on the CPU. Its answers count, but its times say nothing about GPUs.";

export function markdownTable([head, ...rows]: readonly (readonly string[])[]): string {
  const widths = head.map((title, column) =>
    Math.max(3, title.length, ...rows.map((row) => row[column].length)),
  );
  const line = (cells: readonly string[]) =>
    `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |`;
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

export const threeDigits = (value: number) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

const NOT_RUN = "–";
const timeOf = (lap?: Lap) =>
  lap ? `${threeDigits(lap.seconds)} s (${threeDigits(lap.fitSeconds)} s)` : NOT_RUN;

const COLUMNS: [title: string, cellOf: (result: Comparison) => string, needsGpu?: true][] = [
  ["Work", ({ name }) => name],
  ["Size", ({ detail }) => detail],
  ["CPU time (fitting)", ({ cpu }) => timeOf(cpu)],
  ["GPU time (fitting)", ({ gpu }) => timeOf(gpu), true],
  ["GPU speed-up", ({ cpu, gpu }) => (gpu ? `${threeDigits(cpu.seconds / gpu.seconds)}×` : NOT_RUN), true],
  ["CPU AUC", ({ cpu }) => cpu.auc.toFixed(4)],
  ["GPU AUC", ({ gpu }) => (gpu ? `${gpu.auc.toFixed(4)}${gpu.agrees ? "" : " (differs)"}` : NOT_RUN), true],
];

/** The titles, then a row for each result. */
export function comparisonCells(results: readonly Comparison[], { adapter }: Machine): string[][] {
  const columns = COLUMNS.filter(([, , needsGpu]) => adapter || !needsGpu);
  return [
    columns.map(([title]) => title),
    ...results.map((result) => columns.map(([, cellOf]) => cellOf(result))),
  ];
}

export function describeMachine({ threads, adapter }: Machine): string {
  return `CPU: ${count(threads, "thread")}. GPU: ${adapter?.name ?? "none"}.`;
}

export function comparisonMarkdown(results: readonly Comparison[], machine: Machine): string {
  const warning = machine.adapter?.software ? ` ${SOFTWARE_WARNING}` : "";
  return `${markdownTable(comparisonCells(results, machine))}\n\n${describeMachine(machine)}${warning}\n`;
}
