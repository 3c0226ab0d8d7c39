import { availableParallelism } from "node:os";
import type { Host } from "../src/platform/host.ts";
import { nodeHost } from "../src/platform/node.ts";
import { isWhole, type Arguments, type Flag } from "./command.ts";

const MOST_THREADS = 256;
const DEFAULT_THREADS = Math.min(availableParallelism(), MOST_THREADS);

/** Its threads start only when there is work for them. */
export function hostWith(threads = DEFAULT_THREADS): Host {
  return nodeHost(threads, new URL("pool-thread.js", import.meta.url));
}

export const THREADS_FLAG: Flag = { value: "N", help: "CPU threads (default: one for each core)" };

export const hostFor = ({ number }: Arguments) =>
  hostWith(number("threads", `a whole number from 1 to ${MOST_THREADS}`, isWhole(1, MOST_THREADS)));
