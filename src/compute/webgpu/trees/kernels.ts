/** Puts the WGSL files together, behind the constants that they share with the host. */
import type { Loss } from "../../../losses/loss.ts";
import { LEVEL_BITS, VALUE_LIMIT, WEIGHT_LIMIT } from "../../trees/quantise.ts";
import { MOST_REPEATS } from "../../trees/sampling.ts";
import type { Gpu } from "../gpu.ts";
import { type Kernel, kernelOf } from "../kernel.ts";
import random from "../random.wgsl?raw";
import { tuningOf } from "./tuning.ts";

export const NONE = 0xffffffff;
export const ROW_BITS = 28;

/** Stands for −∞, which WGSL lacks. It is below the logarithm of any ratio of float64s. */
export const LOG_OF_ZERO = -2000;

/** In a group. */
export const MOST_JOBS = 64;

const CONSTANTS = {
  NONE,
  ROW_BITS,
  MOST_JOBS,
  MOST_REPEATS,
  LEVEL_BITS,
  VALUE_BITS: Math.log2(VALUE_LIMIT),
  WEIGHT_BITS: Math.log2(WEIGHT_LIMIT),
};

/** What score.wgsl asks of a loss. losses.wgsl has what the bodies may call. */
export const lossSource = ({ boosting: { wgsl } }: Loss) => /* wgsl */ `
  const LOG_OF_ZERO = ${LOG_OF_ZERO}.0;
  // The logarithm of a class's share, up to a constant. A loss of one output has no shares.
  fn logShare(score: f32) -> f32 { ${wgsl.logShare ?? "return 0.0;"} }
  // \`score\` is that of the first output.
  fn lossOf(row: u32, score: f32, label: f32, shares: Shares) -> f32 { ${wgsl.loss} }
  // The gradient and the Hessian.
  fn slopesOf(score: f32, label: f32, output: u32, shares: Shares, firstRound: bool) -> vec2f { ${wgsl.slopes} }`;

const FILES = import.meta.glob<string>("./wgsl/*.wgsl", { query: "?raw", import: "default", eager: true });

/** Each kernel has a file of its name. These are the files that it calls, beside integers and structs. */
const includesFor = (classCount: number) => ({
  plant: ["together", "subsets"],
  sample: ["repeats"],
  advance: [],
  open: ["together", "subsets", "chunks"],
  histogram: [],
  search: ["together", classCount > 0 ? "gain-classes" : "gain-values"],
  choose: ["together", "children", "chunks"],
  partition: ["route"],
  tally: ["route", "repeats", "selections"],
  narrow: ["selections"],
  settle: ["selections"],
  close: [],
  score: ["route", "losses"],
});

export type KernelName = keyof ReturnType<typeof includesFor>;

/** Sums in a bin. */
export function channelCount(classCount: number): number {
  return classCount > 0 ? classCount + 1 : 3;
}

function tileConstants(gpu: Gpu, tileWords: number) {
  const tuning = tuningOf(gpu);
  const { maxComputeInvocationsPerWorkgroup, maxComputeWorkgroupSizeX } = gpu.device.limits;
  const wanted = (tuning.histogramThreads * tileWords) / tuning.tileWords;
  return {
    TILE_WORDS: tileWords,
    HISTOGRAM_THREADS: Math.min(wanted, maxComputeInvocationsPerWorkgroup, maxComputeWorkgroupSizeX),
  };
}

export function treeKernel(
  gpu: Gpu,
  name: KernelName,
  classCount: number,
  tileWords: number,
  more = "",
): Promise<Kernel> {
  const { threads, chunkRows } = tuningOf(gpu);
  const constants = Object.entries({
    ...CONSTANTS,
    THREADS: threads,
    CHUNK_ROWS: chunkRows,
    ...(name === "histogram" ? tileConstants(gpu, tileWords) : {}),
    CLASSES: classCount,
    CHANNELS: channelCount(classCount),
  });
  const header = constants.map(([constant, value]) => `const ${constant} = ${value}u;`);
  const files = ["integers", "structs", ...includesFor(classCount)[name], name];
  const code = [...header, random, ...files.map((file) => FILES[`./wgsl/${file}.wgsl`]), more].join("\n");
  return kernelOf(gpu, `trees ${name}`, code);
}
