/** Runs the works and prints a Markdown table. Progress goes to standard error. */
import { availableParallelism, cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { EFFORTS } from "../src/experiment/automatic/effort.ts";
import { accuracyTable } from "./accuracy.ts";
import { firstLoadBytes } from "./browser.ts";
import type { Contender } from "./contenders.ts";
import { summarise, type Sample } from "./measure.ts";
import { installPeers } from "./peers.ts";
import { SCALING, WORKS } from "./works.ts";

type Result = Contender & { figures?: Sample };

const { values: options } = parseArgs({
  options: {
    only: { type: "string", default: "" },
    who: { type: "string", default: "" },
    repeats: { type: "string", default: "3" },
    effort: { type: "string", default: "normal" },
  },
});

/** The contenders take turns, so that a slow spell of the machine falls on all of them. */
async function race(work: string, contenders: Contender[]): Promise<Result[]> {
  const samples = contenders.map((): Sample[] => []);
  for (let repeat = 0; repeat < Number(options.repeats); repeat++) {
    for (const [index, { name, sample, isSlow }] of contenders.entries()) {
      if (!sample || (isSlow && repeat > 0)) continue;
      samples[index].push(await sample());
      console.error(`${work}: ${name}, ${samples[index][repeat].seconds.toFixed(2)} s`);
    }
  }
  return contenders.map((contender, index) => ({
    ...contender,
    figures: contender.sample && summarise(samples[index]),
  }));
}

const printRow = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);
const figure = (value: number | undefined, digits: number) => value?.toFixed(digits) ?? "";

function printResults(work: string, results: Result[]): void {
  const fastestPeer = Math.min(
    ...results.flatMap(({ isPeer, figures }) => (isPeer && figures ? figures.seconds : [])),
  );
  const ratioOf = ({ seconds }: Sample) =>
    fastestPeer / seconds >= 2
      ? `${(fastestPeer / seconds).toFixed(1)}× faster`
      : `${(seconds / fastestPeer).toFixed(2)}× the time`;
  results.forEach(({ name: who, isPeer, isSlow, figures }, index) => {
    const name = isSlow ? `${who} (one run)` : who;
    const label = index === 0 ? work : "";
    if (!figures) return printRow(label, name, "absent", "", "", "", "");
    const { seconds, peakBytes, metric, longestTaskMs } = figures;
    const ratio = isPeer || fastestPeer === Infinity ? "" : ratioOf(figures);
    const task = longestTaskMs === 0 ? "< 50" : figure(longestTaskMs, 0);
    printRow(
      label,
      name,
      figure(seconds, 2),
      figure(peakBytes && peakBytes / 1e6, 0),
      figure(metric, 4),
      ratio,
      task,
    );
  });
}

function printScaling(small: Result[] = [], large: Result[] = []): void {
  large.forEach(({ name, figures: after }, index) => {
    const before = small[index]?.figures;
    if (!before || !after) return;
    const memory = figure(after.peakBytes && before.peakBytes && after.peakBytes / before.peakBytes, 1);
    console.log(
      `- 10× the rows (${name}): ${figure(after.seconds / before.seconds, 1)}× the time, ${memory}× the memory.`,
    );
  });
}

const effort = EFFORTS.find((name) => name === options.effort);
if (!effort) throw new Error(`--effort must be one of ${EFFORTS.join(", ")}.`);
const isWanted = (name: string) => new RegExp(options.only).test(name);
const works = WORKS.filter(({ name }) => isWanted(name));

if (works.length > 0) installPeers();
const machine = `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${machine}; Node ${process.versions.node}; medians of ${options.repeats}.\n`);
if (works.length > 0) {
  printRow(
    "Work",
    "Who",
    "Seconds",
    "Peak MB",
    "Metric",
    "Against the fastest peer",
    "Longest page task, ms",
  );
  printRow("---", "---", "--:", "--:", "--:", "--:", "--:");
}

const results = new Map<string, Result[]>();
for (const { name, contenders } of works) {
  const wanted = contenders()?.filter((contender) => new RegExp(options.who, "i").test(contender.name));
  if (!wanted) printRow(name, "Skipped: the public data is absent (set TABFIT_SHARED)", "", "", "", "", "");
  else printResults(name, results.set(name, await race(name, wanted)).get(name)!);
}
console.log();
printScaling(results.get(SCALING.small), results.get(SCALING.large));
console.log(`- First load: ${Math.round((await firstLoadBytes()) / 1000)} kB of gzipped JavaScript.\n`);
if (isWanted("accuracy")) for await (const line of accuracyTable(effort)) console.log(line);
