/** Times and peak memory of processes. Memory is read from /proc, so it is known on Linux only. */
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { max, median, sum } from "d3-array";

export interface Sample {
  seconds: number;
  peakBytes?: number;
  metric?: number;
  /** Browser only: the page's longest task. 50 ms is the least that Chromium reports, and 0 means none. */
  longestTaskMs?: number;
}

const POLL_MS = 100;

function fromProc<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function descendantsOf(pid: number): number[] {
  const lists = fromProc(() =>
    readdirSync(`/proc/${pid}/task`).map((task) =>
      fromProc(() => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8")),
    ),
  );
  const children = (lists?.join(" ").match(/\d+/g) ?? []).map(Number);
  return children.flatMap((child) => [child, ...descendantsOf(child)]);
}

export function commandLineOf(pid: number): string {
  return fromProc(() => readFileSync(`/proc/${pid}/cmdline`, "utf8")) ?? "";
}

export function peakBytesOf(pid: number): number | undefined {
  const status = fromProc(() => readFileSync(`/proc/${pid}/status`, "utf8")) ?? "";
  return 1024 * Number(/VmHWM:\s+(\d+)/.exec(status)?.[1]) || undefined;
}

/** Of the child processes that have ended, on all their threads. Linux counts it in hundredths. */
export function childProcessorSeconds(): number {
  const fields =
    fromProc(() => readFileSync("/proc/self/stat", "utf8"))
      ?.split(") ")[1]
      .split(" ") ?? [];
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

/** Runs a command whose output may end in JSON. The peak is the sum of its own and its children's. */
export function measureProcess<Output>(
  command: string,
  args: string[],
  env = process.env,
): Promise<Sample & { output: Output }> {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const child = spawn(command, args, { env, stdio: ["ignore", "pipe", "pipe"] });
    const peaks = new Map<number, number>();
    const notePeaks = () => {
      for (const pid of [child.pid!, ...descendantsOf(child.pid!)]) {
        // A child that has not yet started its own program still shows its parent's memory.
        if (pid === child.pid || commandLineOf(pid) !== commandLineOf(child.pid!))
          peaks.set(pid, peakBytesOf(pid) ?? peaks.get(pid) ?? 0);
      }
    };
    const poll = setInterval(notePeaks, POLL_MS);
    let [output, errors] = ["", ""];
    child.stdout.setEncoding("utf8").on("data", (text) => ((output += text), notePeaks()));
    child.stderr.setEncoding("utf8").on("data", (text) => (errors += text));
    child.on("error", reject).on("close", (status) => {
      const seconds = (performance.now() - start) / 1000;
      clearInterval(poll);
      if (status !== 0)
        return reject(new Error(`${command} ${args.join(" ")} failed:\n${errors.slice(-2000)}`));
      const peakBytes = sum(peaks.values()) || undefined;
      resolve({ seconds, peakBytes, output: JSON.parse(/^\{[^]*/m.exec(output)?.[0] ?? "{}") });
    });
  });
}

/** The median of each figure, except that the longest task is the worst one seen. */
export const summarise = (samples: readonly Sample[]): Sample => ({
  seconds: median(samples, ({ seconds }) => seconds)!,
  peakBytes: median(samples, ({ peakBytes }) => peakBytes),
  metric: median(samples, ({ metric }) => metric),
  longestTaskMs: max(samples, ({ longestTaskMs }) => longestTaskMs),
});
