import { freemem, totalmem } from "node:os";
import { type Audit, audit, auditFolds, type Count, holds } from "./audit.ts";
import { Meter } from "./meter.ts";
import { LEFT_OUT, modelledSeconds, modelTable } from "./model.ts";
import { type Comparison, race } from "../../src/benchmark/race.ts";
import { SIZES } from "../../src/benchmark/sizes.ts";
import { comparisonMarkdown, markdownTable, threeDigits } from "../../src/benchmark/table.ts";
import { type Size, WORK_KINDS, workOf } from "../../src/benchmark/works.ts";
import type { Backend } from "../../src/compute/backend.ts";
import { cpuBackend } from "../../src/compute/cpu/backend.ts";
import { gpuBackend } from "../../src/compute/webgpu/backend.ts";
import { adapterName, Gpu, isSoftware } from "../../src/compute/webgpu/gpu.ts";
import { nodeHost } from "../../src/platform/node.ts";
import { boostingShape, boostingTally } from "./trees.ts";
import { adapterSource } from "./dawn.ts";
import { parseOptions, USAGE } from "./options.ts";

const DATA_CENTRE_SIZE: Size = { rows: 10_000_000, features: 28, rounds: 100 };
const AIM_SECONDS = 3;
/** Enough rounds for the counts to settle. */
const MOST_AUDITED_ROUNDS = { boosting: 20, forest: Infinity, linear: Infinity, neural: 20 };

const { signal } = new AbortController();
const print = (...paragraphs: string[]) => console.log(`${paragraphs.join("\n\n")}\n`);
const gigabytes = (bytes: number) => `${threeDigits(bytes / 1e9)} GB`;
const amount = (value: number) =>
  value < 100 ? threeDigits(value) : Math.round(value).toLocaleString("en-US");

function warnOfMemory({ rows, features }: Size): void {
  // The float64 columns, their bins, the CPU threads' copy of those, and each row's labels, scores and indices.
  const bytes = rows * (10 * features + 100);
  if (bytes < freemem()) return;
  console.error(
    `This size needs about ${gigabytes(bytes)}, and ${gigabytes(freemem())} of ${gigabytes(totalmem())} is free. Try fewer --rows.`,
  );
}

function printBoosting({ gpu }: Comparison, { rounds }: Size): void {
  const { seconds, fitSeconds } = gpu!;
  print(
    `Boosting on the GPU: ${threeDigits(fitSeconds)} s to upload and fit (${threeDigits((1000 * fitSeconds) / rounds)} ms a round), ` +
      `and ${threeDigits(seconds - fitSeconds)} s on the host to bin the rows and score the held-out ones.`,
  );
}

function limitOf(count: Count): string {
  return count.most === undefined ? "" : `at most ${amount(count.most)}: ${holds(count) ? "holds" : "FAILS"}`;
}

function printFolds(audits: { name: string; counts: Count[] }[]): void {
  const cellOf = (count: Count) =>
    amount(count.value) + (count.most === undefined ? "" : ` (${limitOf(count)})`);
  const rows = audits.map(({ name, counts }) => [name, ...counts.map(cellOf)]);
  print(
    "## Five folds beside one",
    markdownTable([["Trees", ...audits[0].counts.map(({ name }) => name)], ...rows]),
  );
}

function printAim(): void {
  const { rows, features, rounds } = DATA_CENTRE_SIZE;
  const tally = boostingTally(boostingShape(DATA_CENTRE_SIZE, 6));
  const verdict = modelledSeconds(tally) <= AIM_SECONDS ? "is within" : "misses";
  print(
    `## Modelled: boosting ${amount(rows)} × ${features}, ${rounds} rounds, depth 6`,
    "Nothing ran at this size for this table. Its counts follow from the layout, for full trees of even splits.",
    markdownTable(modelTable(tally)),
    `The model ${verdict} the aim of ${AIM_SECONDS} s. ${LEFT_OUT}`,
  );
}

function printAudit({ counts, kernels, tally }: Audit): void {
  const countRows = counts.map((count) => [count.name, amount(count.value), limitOf(count)]);
  const total = kernels.reduce((sum, { milliseconds = 0 }) => sum + milliseconds, 0);
  const kernelRows = kernels.map(({ label, dispatches, milliseconds }) => [
    label,
    amount(dispatches),
    ...(milliseconds === undefined
      ? ["–", "–"]
      : [`${amount(milliseconds)} ms`, `${((100 * milliseconds) / total).toFixed(1)}%`]),
  ]);
  print(
    markdownTable([["Count", "Measured", "Limit"], ...countRows]),
    markdownTable([["Kernel", "Dispatches", "Time", "Share"], ...kernelRows]),
  );
  if (tally) print(markdownTable(modelTable(tally)), LEFT_OUT);
}

async function timeAll(size: Size, adapter: GPUAdapter, cpu: Backend): Promise<boolean> {
  const gpu = await Gpu.open(adapter);
  let last = "";
  const results = await race(size, { cpu, gpu: gpuBackend(gpu, cpu) }, signal, ({ doing }) => {
    if (doing !== last) console.error(`${(last = doing)}…`);
  });
  gpu.close();
  const machine = {
    threads: cpu.concurrency,
    adapter: { name: adapterName(adapter), software: isSoftware(adapter) },
  };
  const agrees = results.every((result) => result.gpu?.agrees);
  print("## Times", comparisonMarkdown(results, machine).trimEnd());
  printBoosting(results[0], size);
  print(agrees ? "Every cell's log loss agrees with the CPU's." : "The GPU's answers DIFFER from the CPU's.");
  return agrees;
}

/** On a device of its own, which starts with no buffers or pipelines. */
async function auditAll(size: Size, adapter: GPUAdapter, cpu: Backend): Promise<boolean> {
  const gpu = await Gpu.open(adapter, { timestamps: true });
  const meter = new Meter(gpu.device);
  if (!gpu.device.features.has("timestamp-query")) {
    print("This adapter has no timestamp queries, so the kernels are counted but not timed.");
  }
  let allHold = true;
  for (const kind of WORK_KINDS) {
    const work = await workOf(kind, { ...size, rounds: Math.min(size.rounds, MOST_AUDITED_ROUNDS[kind]) });
    const found = await audit(work, gpuBackend(gpu, cpu), meter, signal);
    print(`## ${work.name}: ${work.detail}`);
    printAudit(found);
    allHold &&= found.counts.every(holds);
  }
  const folds = await auditFolds(size, gpuBackend(gpu, cpu), meter, signal);
  printFolds(folds);
  gpu.close();
  return allHold && folds.every(({ counts }) => counts.every(holds));
}

/** True when the answers agree and every limit holds. `bundle` is the file that this runs from. */
export async function main(args: string[], bundle: URL): Promise<boolean> {
  const options = parseOptions(args);
  if (options.help) {
    console.log(USAGE);
    return true;
  }
  const nextAdapter = await adapterSource(bundle, options.dawn);
  const adapter = await nextAdapter();
  const usual = isSoftware(adapter) ? SIZES.tiny : DATA_CENTRE_SIZE;
  const { rows = usual.rows, features = usual.features, rounds = usual.rounds } = options;
  const size = { rows, features, rounds };
  if (isSoftware(adapter)) console.error("The only adapter here is software, so the default size is tiny.");
  warnOfMemory(size);

  const cpu = cpuBackend(nodeHost(options.threads, bundle).pool);
  const agrees = await timeAll(size, adapter, cpu);
  const allHold = await auditAll(size, await nextAdapter(), cpu);
  printAim();
  print(`Peak memory of the process: ${gigabytes(1024 * process.resourceUsage().maxRSS)}.`);
  return agrees && allHold;
}
