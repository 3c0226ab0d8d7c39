/** Lloyd's algorithm for all of a job's runs in shared dispatches. The device ends each run by itself. */
import {
  TOLERANCE,
  type ClusterCompute,
  type ClusterControl,
  type Grouping,
  type WeightedPoints,
} from "../../clusters/jobs.ts";
import { withKMeans } from "../../clusters/k-means.ts";
import type { Gpu } from "../gpu.ts";
import { kernelOf } from "../kernel.ts";
import { Session } from "../session.ts";
import { tuningOf } from "../trees/tuning.ts";
import assignSource from "./assign.wgsl?raw";
import { FIELDS, Layout } from "./layout.ts";
import moveSource from "./move.wgsl?raw";
import sharedSource from "./shared.wgsl?raw";

/** The host asks which runs have ended after so many passes, and submits as many more before it hears. */
const STRETCH = 8;
/** Those of `Run` in shared.wgsl. The last is `passes`. */
const RUN_WORDS = 3;

function kernelsOn(gpu: Gpu) {
  const constants = `const THREADS = ${tuningOf(gpu).threads}u; const FIELDS = ${FIELDS}u; const TOLERANCE = ${TOLERANCE};`;
  const compile = (label: string, source: string) =>
    kernelOf(gpu, label, [constants, sharedSource, source].join("\n"));
  return Promise.all([compile("assign", assignSource), compile("move", moveSource)]);
}

const uniformOf = (session: Session, label: string, ...words: number[]) =>
  session.bufferOf(label, Uint32Array.from(words), GPUBufferUsage.UNIFORM);

function uploadChunks(
  session: Session,
  { rowCount, width, values, weights }: WeightedPoints,
  chunkRows: number,
) {
  return Array.from({ length: Math.ceil(rowCount / chunkRows) }, (_, chunk) => {
    const [first, end] = [chunk * chunkRows, Math.min(rowCount, (chunk + 1) * chunkRows)];
    return {
      chunk: uniformOf(session, "chunk", first, end - first, Number(weights !== undefined)),
      values: session.bufferOf("points", values.subarray(first * width, end * width)),
      weights: session.bufferOf("point weights", weights?.subarray(first, end) ?? new Float32Array()),
    };
  });
}

async function lloyd(
  session: Session,
  points: WeightedPoints,
  layout: Layout,
  maxIter: number,
  onProgress: ClusterControl["onProgress"],
): Promise<Grouping[]> {
  const { counts, firstLines, lines, lineFloats, blocks, chunkRows } = layout;
  const [assign, move] = await kernelsOn(session.gpu);
  const runs = Uint32Array.from(counts.flatMap((count, run) => [firstLines[run], count, maxIter + 1]));
  const buffers = {
    job: uniformOf(session, "k-means job", points.width, lines, blocks),
    runs: session.bufferOf("runs", runs),
    centres: session.bufferOf("centres", layout.firstCentres()),
    partials: session.uncleared("partial sums", 4 * blocks * lines * lineFloats),
  };
  const assigns = uploadChunks(session, points, chunkRows).map((chunk) =>
    session.bind(assign, { ...buffers, ...chunk }),
  );
  const moves = session.bind(move, buffers);

  let heard: Uint32Array = runs;
  for (let pass = 1; pass <= maxIter + 1; pass++) {
    session.clear(buffers.partials);
    for (const chunk of assigns)
      await session.dispatch(chunk, [blocks, counts.length], chunkRows * layout.rowWork);
    await session.dispatch(moves, [counts.length], blocks * layout.rowWork);
    if (pass % STRETCH !== 0) continue;
    const asked = await session.read(buffers.runs, runs.length);
    await session.send();
    const ended = counts.filter((_, run) => heard[RUN_WORDS * (run + 1) - 1] === 0).length;
    if (ended === counts.length) break;
    onProgress?.(ended / counts.length);
    heard = asked;
  }
  const centres = await session.read(buffers.centres, lines * lineFloats);
  await session.settle();
  onProgress?.(1);
  return layout.groupingsIn(new Float32Array(centres.buffer));
}

/** The CPU draws the starts, so they are the same on both back ends. It also takes what the device has no room for. */
export function gpuClusters(gpu: Gpu, cpu: ClusterCompute): ClusterCompute {
  return withKMeans({
    starts: cpu.starts,
    lloyd(points, starts, maxIter, control) {
      const layout = new Layout(gpu, points, starts);
      if (!layout.fits) return cpu.lloyd(points, starts, maxIter, control);
      return Session.run(gpu, control.signal, (session) =>
        lloyd(session, points, layout, maxIter, control.onProgress),
      );
    },
  });
}
