/** Automatic mode's test error on public data, against AutoGluon's and against the best of four libraries' at their defaults. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { least, mean } from "d3-array";
import Papa from "papaparse";
import type { Report } from "../src/experiment/results/report.ts";
import type { Experiment } from "../src/experiment/spec/schema.ts";
import { runOnCommandLine, winnerOf } from "./contenders.ts";
import { dataPath, experimentFile, sharedPath } from "./files.ts";
import { childProcessorSeconds } from "./measure.ts";

type Effort = Experiment["effort"];

const ERRORS = { areaUnderROC: "1 − AUC", logLoss: "Log loss", rmse: "RMSE" };
type Metric = keyof typeof ERRORS;

interface AccuracySet {
  data: string;
  target: string;
  metric: Metric;
  delimiter?: string;
  exclude?: string[];
  peers: Record<string, number>;
}

const TEST_COLUMN = "is_test_row";

/** As the peers had it: without unnamed columns, and with every fourth row, from the first, as a test row. */
function withTestColumn({ data, delimiter = "," }: AccuracySet): string {
  const stored = readFileSync(sharedPath(`data/${data}`));
  const text = (data.endsWith(".gz") ? gunzipSync(stored) : stored).toString();
  const [header, ...rows] = Papa.parse<string[]>(text, { delimiter, skipEmptyLines: true }).data;
  const named = (cells: string[]) => cells.filter((_, place) => header[place].trim() !== "");
  const path = dataPath(`accuracy-${basename(data, ".gz")}`);
  const marked = rows.map((cells, row) => [...named(cells), Number(row % 4 === 0)]);
  writeFileSync(path, Papa.unparse([[...named(header), TEST_COLUMN], ...marked]));
  return path;
}

/** A data set, with the error to compare with. */
export interface Match {
  name: string;
  path: string;
  keys: { target: string; metric: Metric; exclude?: string[] };
  /** It is 1 in the test rows. */
  testColumn: string;
  peerError: number;
  /** For the table's column about the peer. */
  peerNote: string;
}

const errorOf = (metric: Metric, score: number) => (metric === "areaUnderROC" ? 1 - score : score);

export function experimentFor({ keys, testColumn }: Match, effort?: Effort): string {
  return experimentFile("accuracy", {
    ...keys,
    effort,
    task: keys.metric === "rmse" ? "regression" : undefined,
    exclude: [...(keys.exclude ?? []), testColumn],
    split: { testWhere: `${testColumn} = 1` },
  });
}

export const testError = (report: Report) =>
  errorOf(report.metric as Metric, winnerOf(report).test![report.metric]!);

async function* table(
  matches: Match[],
  peer: string,
  peerNote: string,
  effort: Effort,
): AsyncGenerator<string> {
  yield `| Data | Training rows | Error | ${peer} | Tabfit's | Ratio | Winner | Seconds | First model, s | Processor seconds | ${peerNote} |`;
  yield "| --- | --: | --- | --: | --: | --: | --- | --: | --: | --: | --: |";
  const ratios: number[] = [];
  for (const match of matches) {
    const { name, path, keys, peerError, peerNote: note } = match;
    const before = childProcessorSeconds();
    const { output: report, seconds } = await runOnCommandLine(experimentFor(match, effort), path);
    const own = testError(report);
    ratios.push(own / peerError);
    const cells = [
      name,
      report.rows.train.toLocaleString("en-US"),
      ERRORS[keys.metric],
      ...[peerError, own].map((error) => error.toLocaleString("en-US", { maximumSignificantDigits: 4 })),
      ratios.at(-1)!.toFixed(3),
      report.winner,
      ...[seconds, report.models[0].seconds, childProcessorSeconds() - before].map((time) => time.toFixed(1)),
      note,
    ];
    yield `| ${cells.join(" | ")} |`;
  }
  const geometricMean = Math.exp(mean(ratios, Math.log)!);
  yield `\nThe geometric mean of the ratios is ${geometricMean.toFixed(3)}; the worst is ${Math.max(...ratios).toFixed(3)}.\n`;
}

const setsIn = <Set>(file: string): Set[] => JSON.parse(readFileSync(sharedPath(file), "utf8")).sets;

export function arenaMatches(): Match[] {
  type ArenaSet = { name: string; metric: Metric; autogluon: { error: number; cpuSeconds: number } };
  return setsIn<ArenaSet>("arena/sets.json").map(({ name, metric, autogluon }) => ({
    name,
    path: sharedPath(`arena/${name}.csv.gz`),
    keys: { target: "target", metric },
    testColumn: "holdout",
    peerError: autogluon.error,
    peerNote: autogluon.cpuSeconds.toFixed(1),
  }));
}

/** Markdown lines. */
export async function* accuracyTables(effort: Effort): AsyncGenerator<string> {
  if (!existsSync(sharedPath("arena")))
    return yield "Accuracy is skipped: the public data is absent (set TABFIT_SHARED).";
  yield* table(arenaMatches(), "AutoGluon's", "AutoGluon's", effort);

  const libraries = setsIn<AccuracySet>("reference/accuracy.json").map((set) => {
    const { data: name, target, metric, exclude, peers } = set;
    const [peerNote, score] = least(Object.entries(peers), ([, own]) => errorOf(metric, own))!;
    const keys = { target, metric, exclude };
    return {
      name,
      path: withTestColumn(set),
      keys,
      testColumn: TEST_COLUMN,
      peerError: errorOf(metric, score),
      peerNote,
    };
  });
  yield* table(libraries, "Best peer's", "Best peer", effort);
}
