import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { parentPort, Worker } from "node:worker_threads";
import type { Host } from "./host.ts";
import { answer, Pool, type AnyPoolTask, type SpawnThread, type TaskRequest } from "./pool.ts";

export function nodeThreads(script: URL): SpawnThread {
  return (onReply, onDeath) => {
    // The caller's flags, such as --input-type or a loader, are not meant for this script.
    const worker = new Worker(script, { execArgv: [] }).on("message", onReply).on("error", onDeath);
    worker.on("exit", () => onDeath(new Error("A worker thread ended early.")));
    return {
      send: (request, transfer) => worker.postMessage(request, transfer),
      end: () => void worker.terminate(),
    };
  };
}

export function serveNodeThread(tasks: readonly AnyPoolTask[]): void {
  parentPort?.on("message", (request: TaskRequest) =>
    answer(tasks, request, (reply, transfer) => parentPort?.postMessage(reply, transfer)),
  );
}

const CHROMIUM_SOFTWARE_DRIVERS = [
  "/usr/lib/chromium/vk_swiftshader_icd.json",
  "/opt/google/chrome/vk_swiftshader_icd.json",
];

// Dawn frees its devices when their instance is collected, so instances are kept.
const dawnInstances: GPU[] = [];

export type Dawn = Pick<typeof import("webgpu"), "create" | "globals">;

const PROBE = `
  const instance = (await import(process.argv[1])).create([]);
  const adapter = await instance.requestAdapter({ powerPreference: "high-performance" });
  process.exit(adapter && !adapter.info.isFallbackAdapter ? 0 : 1);`;

/** Rejects unless there is a hardware adapter. In another process, as nothing else stops Dawn's warnings about drivers. */
async function probeForHardware(): Promise<void> {
  const dawn = pathToFileURL(createRequire(import.meta.url).resolve("webgpu")).href;
  await promisify(execFile)(process.execPath, ["--input-type=module", "--eval", PROBE, dawn], {
    timeout: 10_000,
  });
}

let hasHardware: Promise<boolean> | undefined;

/** An adapter from the optional `webgpu` package. */
async function nodeAdapter(options: { allowSoftware: boolean }): Promise<GPUAdapter | null> {
  if (
    !options.allowSoftware &&
    !(await (hasHardware ??= probeForHardware().then(
      () => true,
      () => false,
    )))
  )
    return null;
  const dawn = await import("webgpu").catch(() => null);
  return dawn && dawnAdapter(dawn, options);
}

/** With `allowSoftware`, Chromium's SwiftShader will do. */
export async function dawnAdapter(
  dawn: Dawn,
  { allowSoftware, flags = [] }: { allowSoftware: boolean; flags?: string[] },
): Promise<GPUAdapter | null> {
  Object.assign(globalThis, dawn.globals);
  const request = () => {
    const instance = dawn.create(flags);
    dawnInstances.push(instance);
    return instance.requestAdapter({ powerPreference: "high-performance" });
  };
  const adapter = await request();
  const driver = CHROMIUM_SOFTWARE_DRIVERS.find(existsSync);
  if (adapter || !allowSoftware || !driver || process.env.VK_ICD_FILENAMES) return adapter;
  process.env.VK_ICD_FILENAMES = driver;
  return request();
}

/** `threadScript` is the built `worker/pool-thread-node.ts`. */
export function nodeHost(threads: number, threadScript: URL): Host {
  const pool = new Pool(threads, nodeThreads(threadScript));
  return { pool, requestAdapter: nodeAdapter, adapterIsSlowToFind: true };
}
