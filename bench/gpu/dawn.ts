import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, messageOf } from "../../src/base/errors.ts";
import { type Dawn, dawnAdapter } from "../../src/platform/node.ts";

/** Dawn would round timestamps to 65 µs, which is longer than most kernels take. */
const FLAGS = ["disable-dawn-features=timestamp_quantization"];

async function loadDawn(bundle: URL, named?: string): Promise<Dawn> {
  const binary = named === undefined ? fileURLToPath(new URL("dawn.node", bundle)) : resolve(named);
  try {
    return named !== undefined || existsSync(binary) ? createRequire(bundle)(binary) : await import("webgpu");
  } catch (error) {
    throw new InputError(
      `Dawn could not be loaded: ${messageOf(error).split("\n")[0]}\n` +
        "Run `npm install webgpu` in this file's folder, put dawn.node beside it, or name one with --dawn.",
    );
  }
}

/** Returns a function that gives a new adapter each time, because an adapter opens only one device. */
export async function adapterSource(bundle: URL, named?: string): Promise<() => Promise<GPUAdapter>> {
  const dawn = await loadDawn(bundle, named);
  return async () => {
    const adapter = await dawnAdapter(dawn, { allowSoftware: true, flags: FLAGS });
    if (adapter) return adapter;
    throw new InputError(
      "Dawn found no adapter. On Linux it needs the Vulkan loader (libvulkan1), and VK_DRIVER_FILES can name a driver.",
    );
  };
}
