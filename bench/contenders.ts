/** The ways to do a piece of work: Tabfit in its three homes, and the peers. */
import { resolve } from "node:path";
import type { Report } from "../src/experiment/results/report.ts";
import { visit } from "./browser.ts";
import { FOLDER } from "./files.ts";
import { measureProcess, type Sample } from "./measure.ts";
import { installPeers, PYTHON, runPeer, versionOf } from "./peers.ts";

export interface Contender {
  name: string;
  isPeer: boolean;
  /** Undefined when it is not installed. */
  sample?: () => Promise<Sample>;
  /** It takes long, so it runs once. */
  isSlow?: boolean;
}

/** "fit" is from encoding and binning to the last metric. "whole" adds reading and preparing, and a process's start. */
export type Span = "fit" | "whole";

const CLI = resolve(FOLDER, "node/cli.js");

/** The last model with a grid, or else the last: its test score, or without test rows its validation score. */
function figuresOf({ models, metric }: Report, span: Span, wholeSeconds: number) {
  const failed = models.find(({ status }) => status !== "done");
  if (failed) throw new Error(`${failed.name} did not finish: ${failed.error}`);
  const { test, validation } = models.findLast(({ cellCount }) => cellCount > 1) ?? models.at(-1)!;
  return {
    seconds: span === "fit" ? models.reduce((sum, { seconds }) => sum + seconds, 0) : wholeSeconds,
    metric: test?.[metric] ?? validation?.mean ?? undefined,
  };
}

export const onCommandLine = <Output>(...args: string[]) =>
  measureProcess<Output>(process.execPath, [CLI, ...args]);

export const runOnCommandLine = (experiment: string, data: string, ...flags: string[]) =>
  onCommandLine<Report>("run", experiment, data, "--json", "--backend", "cpu", ...flags);

export const winnerOf = ({ models, winner }: Report) => models.find(({ name }) => name === winner)!;

const tabfit = (
  inProcess: () => Promise<Sample>,
  inTab: (isolated: boolean) => Promise<Sample>,
): Contender[] => [
  { name: "Tabfit, command line", isPeer: false, sample: inProcess },
  { name: "Tabfit, isolated tab", isPeer: false, sample: () => inTab(true) },
  { name: "Tabfit, plain tab", isPeer: false, sample: () => inTab(false) },
];

export function tabfitTraining(experiment: string, data: string, span: Span): Contender[] {
  const inProcess = async () => {
    const { output, ...sample } = await runOnCommandLine(experiment, data);
    return { ...sample, ...figuresOf(output, span, sample.seconds) };
  };
  return tabfit(inProcess, async (isolated) => {
    const { report, readSeconds, trainSeconds, ...sample } = await visit(isolated, data, experiment);
    return { ...sample, ...figuresOf(report!, span, readSeconds + trainSeconds) };
  });
}

export function tabfitReading(data: string): Contender[] {
  const inProcess = () => onCommandLine("inspect", data);
  return tabfit(inProcess, async (isolated) => {
    const { readSeconds, ...sample } = await visit(isolated, data);
    return { ...sample, seconds: readSeconds };
  });
}

/** The script times its own work. With `timedBy` "process", its start and its reading count too. */
export function pythonPeer(
  label: string,
  distribution: string,
  [script, ...args]: string[],
  timedBy: "script" | "process" = "script",
  python = PYTHON,
): Contender {
  installPeers(python);
  const version = versionOf(python, distribution);
  if (!version) return { name: label, isPeer: true };
  const sample = async () => {
    const { output, ...whole } = await runPeer(python, script, args);
    return { ...whole, metric: output.metric, seconds: (timedBy === "script" ? output : whole).seconds };
  };
  return { name: `${label} ${version}`, isPeer: true, sample };
}

export function papaParse(data: string): Contender {
  return {
    name: "PapaParse, splitting only",
    isPeer: true,
    sample: () => measureProcess(process.execPath, [resolve("bench/peers/split.js"), data]),
  };
}
