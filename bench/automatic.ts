/** Automatic mode in processor time, beside an earlier commit. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { spawnSync } from "node:child_process";
import { mean } from "d3-array";
import type { Report } from "../src/experiment/results/report.ts";
import { arenaMatches, experimentFor, testError, type Match } from "./accuracy.ts";
import { runOnCommandLine, type Contender } from "./contenders.ts";
import { numbersFile, sharedPath } from "./files.ts";
import { childProcessorSeconds, measureProcess } from "./measure.ts";
import type { Work } from "./works.ts";

/** The metric is the geometric mean of the test errors, each over its peer's. */
function contender(name: string, isPeer: boolean, run: typeof runOnCommandLine, matches: Match[]): Contender {
  const sample = async () => {
    const before = childProcessorSeconds();
    const [ratios, peaks] = [[] as number[], [] as number[]];
    for (const match of matches) {
      const { output, peakBytes } = await run(experimentFor(match), match.path);
      ratios.push(testError(output) / match.peerError);
      peaks.push(peakBytes ?? NaN);
    }
    const seconds = childProcessorSeconds() - before;
    return { seconds, peakBytes: Math.max(...peaks), metric: Math.exp(mean(ratios, Math.log)!) };
  };
  return { name, isPeer, sample, isSlow: true };
}

function earlier(checkout: string | undefined, matches: Match[]): Contender {
  if (!checkout) return { name: "An earlier commit", isPeer: true };
  // Any command builds it.
  spawnSync(process.execPath, ["scripts/tabfit.js", "--help"], { cwd: checkout });
  const commit = spawnSync("git", ["rev-parse", "--short", "HEAD"], { cwd: checkout, encoding: "utf8" });
  const command = [resolve(checkout, "build/cli.js"), "run", "--json", "--backend", "cpu"];
  const run = (...inputs: string[]) => measureProcess<Report>(process.execPath, [...command, ...inputs]);
  return contender(`Commit ${commit.stdout.trim()}`, true, run, matches);
}

const generated = (rows: number, features: number, classes: number): Match[] => [
  {
    name: "synthetic",
    path: numbersFile(0.8 * rows, 0.2 * rows, features, classes),
    keys: { target: "label", metric: classes > 2 ? "logLoss" : "areaUnderROC" },
    testColumn: "test",
    peerError: 1,
    peerNote: "",
  },
];

export function automaticWorks(checkout?: string): Work[] {
  const work = (name: string, matchesOf: () => Match[] | false): Work => ({
    name: `automatic-${name}`,
    contenders() {
      const matches = matchesOf();
      if (!matches) return undefined;
      return [
        earlier(checkout, matches),
        contender("Tabfit, command line", false, runOnCommandLine, matches),
      ];
    },
  });
  // The commit that the aims are set against refuses free text.
  const arena = () => arenaMatches().filter(({ name }) => name !== "food-reviews");
  return [
    work("arena", () => existsSync(sharedPath("arena")) && arena()),
    work("wide", () => generated(200, 4000, 2)),
    work("classes", () => generated(3000, 10, 30)),
  ];
}
