// Lets the engine write `import bytes from "./assembly/index.ts?wasm"` (or `?wasm-shared`).
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const CACHE = fileURLToPath(new URL("../node_modules/.cache/tabfit", import.meta.url));
const COMMON_FLAGS = ["-O3", "--noAssert", "--runtime", "stub", "--importMemory", "--maximumMemory", "65536"];
const FLAGS = {
  wasm: [...COMMON_FLAGS, "--enable", "simd"],
  "wasm-shared": [...COMMON_FLAGS, "--sharedMemory", "--enable", "threads,simd"],
};

async function compile(entry, flags) {
  const { main } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await main([entry, "--outFile", "kernels.wasm", ...flags], {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`AssemblyScript could not compile ${entry}:\n${stderr}`);
  return binary;
}

async function cachedCompile(entry, sources, flags) {
  const hash = createHash("sha256").update(JSON.stringify([entry, flags]));
  for (const source of sources) hash.update(readFileSync(source));
  const file = join(CACHE, `${hash.digest("hex").slice(0, 24)}.wasm`);
  if (!existsSync(file)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, await compile(entry, flags));
    renameSync(`${file}.${process.pid}`, file);
  }
  return readFileSync(file);
}

export function assemblyScript() {
  return {
    name: "assemblyscript",
    enforce: "pre",
    async load(id) {
      const [, entry, build] = /^(.*\.ts)\?(?:.*&)?(wasm(?:-shared)?)(?:&|$)/.exec(id) ?? [];
      if (!entry) return null;
      const sources = readdirSync(dirname(entry)).map((name) => join(dirname(entry), name));
      for (const source of sources) this.addWatchFile(source);
      const binary = await cachedCompile(entry, sources, FLAGS[build]);
      return `export default ${JSON.stringify(binary.toString("base64"))};`;
    },
  };
}
